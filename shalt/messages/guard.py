"""Says how two messages differ in anything but their words."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from typing import Literal, NamedTuple

from shalt.formats.placeholders import without_number
from shalt.messages.message import Message
from shalt.messages.model import Kind, Mark, Part, Sort, marks_of, partners, with_held
from shalt.messages.syntaxes.icu import is_category
from shalt.messages.syntaxes.tokens import NAME as TOKEN

_NUMBER = re.compile(r"%(\d{1,9})\$")
_NAME_TO_FILL = re.compile(r"<\w[\w -]{0,80}>")
"""Such as <数値>, which in English looks like a tag."""
_TAG = r"(?:en|ja|jp)(?:[-_](?:us|gb|jp))?"
_LANGUAGE = re.compile(rf"(?i)/{_TAG}(?=/)|(?<=//){_TAG}\.|[?&](?:hl|lang|locale)={_TAG}\b")
"""In an address."""
_UNSEEN = (Kind.ESCAPE, Kind.CLOSE, Kind.CHOICE, Kind.BRANCH, Kind.END)


class Atom(NamedTuple):
    """An atom; or a pair, as its two ends with an ellipsis between them."""

    sort: Sort
    text: str


class Difference(NamedTuple):
    kind: Sort | Literal["order", "branch", "malformed"]
    message: str

    @property
    def breaks_program(self) -> bool:
        """The others may be a translator's choice, such as to leave out a stress."""
        return self.kind in ("placeholder", "order", "malformed")


def atoms(text: str, named: Collection[str] = ()) -> list[Atom]:
    """The atoms and pairs of a text, in order, those of all its branches included."""
    message = Message(text, named)
    return list(_atoms(message.parts, every_branch=True))


def differences(source: str, target: str, named: Collection[str] = ()) -> list[Difference]:
    """What a translation has lost, gained or misordered. `named` syntaxes apply to both."""
    message = Message(source, named)
    return compared(message, message.reread(target), exactly=True)


def compared(source: Message, target: Message, *, exactly: bool = False) -> list[Difference]:
    """Unless `exactly`, the target may take the liberties that a person does."""
    if target.fault and not source.fault:
        return [Difference("malformed", target.fault)]
    if source.fault or not (source.tokens or target.tokens):
        return []
    had, has = (Counter(map(_unnumbered, _atoms(each.parts, True))) for each in (source, target))
    choices, kept = _choices(source), _choices(target)
    lost, gained = had - has, has - had
    if choices or kept:
        # Words move into branches, and a language has categories of its own: counts mean nothing.
        needed = map(_unnumbered, _atoms(source.parts, every_branch=False))
        counts = {Atom("placeholder", f"{{{name}}}") for name, *_ in choices}
        lost = Counter({each: 1 for each in needed if each not in has})
        gained = Counter({each: 1 for each in has if each not in had and each not in counts})
    if gained and _NAME_TO_FILL.search(source.masked) and not source.escapes("<"):
        gained = Counter(each for each in gained if not _NAME_TO_FILL.fullmatch(each.text))
    is_free = not exactly and bool(lost or gained)
    if is_free:
        lost, gained = _without_liberties(lost, gained, source, target)
    found = [Difference(sort, f"{text} is missing") for sort, text in lost]
    found += [Difference(sort, f"{text} is not in the source") for sort, text in gained]
    for name, type, key in sorted(choices ^ kept):
        if type != "forms":
            which = f"the branch {key} of {{{name}, {type}}}"
            side = "missing" if (name, type, key) in choices else "not in the source"
            found.append(Difference("branch", f"{which} is {side}"))
    if not (found or choices or kept) and _arguments(source) != _arguments(target):
        found.append(Difference("order", "placeholders that are filled in turn have changed order"))
    if not (found or choices or kept or is_free) and _nesting(source) != _nesting(target):
        found.append(Difference("markup", "its tags nest in another way"))
    return found


def _without_liberties(
    lost: Counter[Atom], gained: Counter[Atom], source: Message, target: Message
) -> tuple[Counter[Atom], Counter[Atom]]:
    """A link may lead to a translated page, and code be quoted once more or once less."""
    lost, gained = (
        Counter({a: n for a, n in own.items() if not _is_quoted_from(a, other.text)})
        for own, other in ((lost, target), (gained, source))
    )
    pages = {_page(each): each for each in gained if each.sort != "placeholder"}
    for one in list(lost):
        if (other := pages.get(_page(one))) and _LANGUAGE.search(f"{one.text} {other.text}"):
            del lost[one], gained[other]
    if _NAME_TO_FILL.search(target.masked) and not source.escapes("<"):
        lost = Counter(each for each in lost if not _NAME_TO_FILL.fullmatch(each.text))
    return lost, gained


def _is_quoted_from(atom: Atom, text: str) -> bool:
    words = rf"(?<![\w./-]){re.escape(atom.text.strip('`'))}(?![\w/-]|\.\w)"
    is_code = atom.text.startswith("`") and atom.sort == "code"
    return is_code and atom.text.strip("`") != "" and bool(re.search(words, text, re.ASCII))


def _page(link: Atom) -> str:
    """A translated page has anchors of its own."""
    return re.sub(r"#[^\s\"')>]*", "", _LANGUAGE.sub("", link.text))


def _nesting(message: Message) -> Counter[frozenset[str]]:
    """Each pair with each that holds it. Markdown's *** does not say which is the outer."""
    found, opened = Counter[frozenset[str]](), list[str]()
    for mark in (each for each in marks_of(message.parts) if each.name != TOKEN):
        if mark.kind is Kind.OPEN:
            name = without_number(_shown(mark))
            found.update(frozenset((name, outer)) for outer in opened)
            opened.append(name)
        elif mark.kind is Kind.CLOSE:
            opened.pop()
    return found


def _atoms(parts: list[Part], every_branch: bool) -> Iterator[Atom]:
    closings = partners(parts)
    for mark in marks_of(parts):
        if mark.name == TOKEN:
            pass  # Which of them make a pair is a guess; it holds each by itself.
        elif mark in closings:
            yield Atom("markup", f"{mark.says or mark.raw}…{_shown(closings[mark])}")
        elif mark.kind not in _UNSEEN:
            yield Atom(mark.sort, _shown(mark))
        yield from (Atom("placeholder", each.raw) for each in _placeholders(mark.held))
        if mark.kind is Kind.CHOICE:
            branches = mark.branches[-1:] if mark.says == "forms" else mark.branches
            for branch in mark.branches if every_branch else branches:
                if every_branch or not is_category(mark, branch.opening.name):
                    yield from _atoms(branch.parts, every_branch)


def _shown(mark: Mark) -> str:
    """`says` has the one spelling of a mark that has several."""
    return mark.says or mark.raw


def _placeholders(marks: Collection[Mark]) -> Iterator[Mark]:
    return (mark for mark in with_held(marks) if mark.sort == "placeholder")


def _unnumbered(atom: Atom) -> Atom:
    return Atom(atom.sort, without_number(atom.text))


def _choices(message: Message) -> set[tuple[str, str, str]]:
    """The branches that every language must have."""
    return {
        (mark.name, mark.says, branch.opening.name)
        for _, _, mark in message.tokens
        for branch in mark.branches
        if not is_category(mark, branch.opening.name)
    }


def _arguments(message: Message) -> set[tuple[int, str]] | None:
    """What each argument of the program goes into. printf cannot mix the two ways to say so."""
    marks = list(with_held(marks_of(message.parts)))
    ordered = {(at, mark.raw) for at, mark in enumerate((m for m in marks if m.is_ordered), 1)}
    numbered = {
        (int(number[1]), without_number(mark.raw))
        for mark in marks
        if (number := _NUMBER.match(mark.raw))
    }
    return None if numbered and ordered else numbered | ordered
