"""Shows that n two-way ambiguous words cost GWL about n, not 2^n.

Each sentence is parsed once with its readings shared, and, while that is feasible, once for each
reading. Run: python benchmarks/gwl_sharing.py
"""

import itertools
import math
import time

from shalt.rewriting import Grammar, Step
from shalt.runtime.resources import shipped
from shalt.structures.tree import Tree
from shalt.structures.tree_notation import read_forest

SENSES = ("NOUN[SENSE=1]", "NOUN[SENSE=2]")
MOST_WORDS_TO_ENUMERATE = 10


def sentence(nouns: tuple[str, ...]) -> str:
    """As in "The file in the folder on the disk grows", with these nouns."""
    return " PREP ".join(f"ART {noun}" for noun in nouns) + " VERB"


def count_readings(tree: Tree) -> int:
    counts = map(count_readings, tree.children)
    return sum(counts) if tree.category == "DUMMY" else math.prod(counts)


def seconds(grammar: Grammar, sentences: list[str], repeats: int) -> float:
    """The least CPU time in which all the sentences were parsed."""
    times = []
    for _ in range(repeats):
        forests = [read_forest(text) for text in sentences]
        start = time.process_time()
        for forest in forests:
            grammar.rewrite("Grammar", forest)
        times.append(time.process_time() - start)
    return min(times)


def main() -> None:
    grammar = Grammar(shipped("grammars/gwl"))
    print("Times are multiples of the time for one unambiguous sentence of the same length.")
    print(f"{'words':>5} {'readings':>15} {'rules applied':>14} {'shared':>7} {'one by one':>11}")
    for words in (1, 5, 10, 20, 40):
        packed = sentence((f"(DUMMY {' '.join(SENSES)})",) * words)
        steps: list[Step] = []
        (result,) = grammar.rewrite("Grammar", read_forest(packed), steps)
        unit = seconds(grammar, [sentence(SENSES[:1] * words)], 20)
        shared = seconds(grammar, [packed], 20) / unit
        apart = "-"
        if words <= MOST_WORDS_TO_ENUMERATE:
            each = [sentence(nouns) for nouns in itertools.product(SENSES, repeat=words)]
            apart = f"{seconds(grammar, each, 1) / unit:.0f}"
        print(
            f"{words:>5} {count_readings(result):>15} {len(steps):>14} {shared:>7.1f} {apart:>11}"
        )


if __name__ == "__main__":
    main()
