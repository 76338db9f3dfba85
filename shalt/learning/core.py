"""Reads the written core of the case base, which bootstrapping starts from."""

from collections.abc import Iterator
from pathlib import Path

from shalt.analysis.analyser import analyser_for
from shalt.analysis.attachments import possible_heads
from shalt.formats.decoding import read_text
from shalt.languages import LANGUAGES
from shalt.structures.errors import ShaltError
from shalt.structures.passage import Passage


def core_cases(path: Path) -> Iterator[tuple[Passage, Passage]]:
    """Both sides of each case, analysed, and the first attached as the case says."""
    analysers = [analyser_for(language) for language in LANGUAGES]
    for number, line in enumerate(read_text(path).splitlines(), 1):
        if line and not line.startswith("#"):
            english, japanese, *arcs = line.split("\t")
            first, second = (
                a.analyse([text])[0] for a, text in zip(analysers, (english, japanese), strict=True)
            )
            for arc in " ".join(arcs).split():
                if not _attach(first, *arc.split(">")):
                    raise ShaltError(f"{path}:{number}: the analysis does not allow {arc}")
            yield first, second


def _attach(passage: Passage, word: str, head: str) -> bool:
    for root in passage.roots():
        packed = possible_heads(root)
        for node in root.walk():
            for candidate in packed.get(node, [node.head]) if node.text == word else ():
                if candidate is not None and candidate.text == head:
                    candidate.attach(node)
                    return True
    return False
