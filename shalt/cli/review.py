"""`shalt review`: a bootstrapping session at the terminal."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import shalt
from shalt.cli import options as o
from shalt.structures.errors import PairError

if TYPE_CHECKING:
    from shalt.curation.review import ReviewItem

_PROMPT = "Enter: accept | NUMBER: take that choice | t: type the translation | s: skip | q: quit"
_SENSES_SHOWN = 3


def review(
    file: Annotated[
        Path, typer.Argument(help="A catalog, a document, a folder, or one sentence a line.")
    ],
    to: o.To,
    kb: o.Kb = None,
    domain: o.Domain = None,
    encoding: o.Encoding = None,
    format: o.Format = None,
    db: o.Db = None,
) -> None:
    """Accept or correct translations, least certain first. Each answer is learned at once."""
    from shalt.documents.pairing import texts_in
    from shalt.languages import language_code, other_language

    source = other_language(language_code(to))
    found = list(texts_in(file, source, report=o.skipped, encoding=encoding, format=format))
    texts, contexts = ([each[side] for each in found] for side in (0, 1))
    session = shalt.CaseBase(db, kb=kb, domain=domain).review(texts, to, contexts)
    o.say(f"{o.counted(len(session), 'sentence')} to review; {session.done} already in the memory.")
    for number, item in enumerate(session, 1):
        print(f"\n[{number}/{len(session)}] {item.text}")
        if not _review(item):
            o.say("Stopped. Run the same command to go on.")
            return
    o.say("Done.")


def _review(item: "ReviewItem") -> bool:
    """Returns whether to go on to the next sentence."""
    while True:
        try:
            return _answered(item)
        except PairError as refusal:
            o.say(f"Not learned: {refusal}")


def _answered(item: "ReviewItem") -> bool:
    while True:
        choices = _show(item)
        answer = _ask(_PROMPT)
        if answer in (None, "q", "quit"):
            return False
        if answer in ("", "a", "y", "accept"):
            item.accept()
        elif answer in choices:
            choices[answer]()
            continue
        elif answer == "t":
            if not (typed := _ask("Translation")):
                continue
            item.correct(typed)
        elif answer not in ("s", "skip"):
            if not answer or (answer.isascii() and " " not in answer):
                o.say(f"{answer!r} is not one of the choices.")
                continue
            item.correct(answer)
        return True


def _show(item: "ReviewItem") -> dict[str, Callable[[], object]]:
    choices: dict[str, Callable[[], object]] = {}

    def offer(label: str, action: Callable[[], object]) -> str:
        choices[str(len(choices) + 1)] = action
        return f"{len(choices)}) {label}"

    for unit in item.explain()["units"]:
        print(f"  {unit['dependency_structure']}")
        for word in unit["words"]:
            heads = [each for each in word["attachments"] if not each["chosen"]]
            senses = [
                each for each in word["senses"] if not each["chosen"] and len(each["covers"]) == 1
            ]
            offers = [
                offer(f"attach to {h['text']}", partial(item.attach, word["at"], h["head"]))
                for h in heads
            ]
            offers += [
                offer(sense["translation"], partial(item.choose, word["at"], sense["expression"]))
                for sense in senses[:_SENSES_SHOWN]
            ]
            if offers:
                print(f"    {word['text']}: {'  '.join(offers)}")
    print(
        f"  => {item.translation.text}  (confidence {item.translation.confidence:.2f})", flush=True
    )
    return choices


def _ask(prompt: str) -> str | None:
    """None at the end of the input."""
    from shalt.formats.decoding import decode

    print(f"{prompt}\n> ", end="", file=sys.stderr, flush=True)
    line = sys.stdin.buffer.readline()
    return decode(line, "standard input").strip() if line else None
