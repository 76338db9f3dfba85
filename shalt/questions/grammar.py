"""A question grammar: read, compiled to an attribute grammar, and checked."""

from collections import defaultdict
from pathlib import Path

from shalt.knowledge.expressions import SExpression
from shalt.questions.attributes import AttributeGrammar
from shalt.questions.circularity import Reference, find_cycle
from shalt.questions.listing import write_attributes
from shalt.questions.networks import Networks, write_productions
from shalt.questions.notation import Source
from shalt.questions.parser import left_recursion
from shalt.questions.rules import Default, Find, walk
from shalt.runtime.resources import shipped
from shalt.structures.errors import ShaltError

SHIPPED = ("knowledge", "plidis")


def grammar_files(name: str | Path) -> list[Path]:
    """The .ask files of a path, or of a shipped grammar; none if it is neither."""
    for path in (Path(name), *([shipped(f"grammars/{name}")] if str(name) in SHIPPED else [])):
        files = sorted(path.glob("[!.]*.ask")) if path.is_dir() else [path]
        if files and files[0].suffix.lower() == ".ask":
            return files
    return []


class QuestionGrammar:
    def __init__(self, name: str | Path = SHIPPED[0]) -> None:
        if not (files := grammar_files(name)):
            choices = f"{', '.join(SHIPPED)}, an .ask file or a folder of them"
            raise ShaltError(f"there is no question grammar {str(name)!r}: name {choices}")
        self.source = source = Source(files)
        if not source.networks:
            raise ShaltError(f"{name}: a question grammar needs a (network ...)")
        self.starts = source.starts or source.networks[:1]
        self.networks = Networks(source.networks, source.states)
        for network in source.networks:
            if not self.networks.productions[network]:
                raise source.declared[f"state {network}"].fault(f"{network} never reaches a ()")
        if symbol := left_recursion(self.networks.productions):
            raise ShaltError(f"{name}: {symbol} can reach itself without reading a word")
        self.attributes = AttributeGrammar(source, self.networks)
        if cycle := find_cycle(self.attributes):
            cause = f"circular TR-rules: {'; '.join(map(str, cycle))}"
            raise self._rule_behind(cycle[0]).fault(cause)

    def _rule_behind(self, reference: Reference) -> SExpression:
        """That of the production's left side if it seeks the symbol, or else that of its word."""
        left, right = reference.production
        parts = walk(self.source.rules.get(left, Default()))
        own = any(isinstance(part, Find) and reference.symbol in part.labels for part in parts)
        return self.source.declared[f"rule {left if own else right[0]}"]

    def show(self) -> str:
        """Each step from the networks to the attribute grammar."""
        classes = defaultdict(list)
        for left, right in self.attributes.val:
            if left in self.attributes.word_classes:
                classes[left].append(right)
        steps = [
            *self.networks.steps(),
            ("Word classes", write_productions(classes)),
            ("Attribute grammar", list(write_attributes(self.attributes))),
        ]
        return "\n\n".join(
            "\n".join([f"{number}. {title}", *lines])
            for number, (title, lines) in enumerate(steps, 1)
        )
