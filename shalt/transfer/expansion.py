"""Expands a concept of several words, or a construction, into heads of the target DS."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Protocol

from shalt.structures.dependency import category_of, form_of, kind_of, read_form, traits
from shalt.structures.expressions import Member, sort_of
from shalt.structures.graph import Instance, Sense
from shalt.structures.packed import Cover, Filling, Head, Option, Slot
from shalt.transfer.pinning import Forms, only, with_features

MAX_HEADS = 2
"""Of a variable that the construction changes."""
_OWN = ("VOICE", "AGENT")
"""The features that a clause keeps when it takes the place of its head."""


class Parts(Protocol):
    """What has been mapped back below the concept."""

    def covers(self, node: Instance) -> Mapping[str, Cover]: ...
    def placeholder(self, node: Instance) -> int: ...
    def slot(self, node: Instance, head_word: str, head_kind: str) -> Slot: ...
    def forms(self, node: Instance, form: str, word: str, kind: str) -> Forms: ...


def cover_of(kind: str, heads: list[Head], is_whole: bool = False) -> Cover:
    """`heads` are best first. A whole clause shares nothing with its neighbours."""
    fillings = [slot.fillings[0] for slot in heads[0].slots]
    links = [each.link.value or "MODIFIER" for each in fillings] + ["CLAUSE"] * is_whole
    holds_clause = any(
        e.link.value.startswith("RELATIVE") or e.filler.holds_clause for e in fillings
    )
    return Cover(kind, heads, traits(kind, heads[0].form, links), holds_clause)


class Expansion:
    """Its words are slots that have no choice. A variable brings its own heads."""

    def __init__(self, parts: Parts, sense: Sense) -> None:
        self._parts, self._sense, self._members = parts, sense, sense.expression.members
        self._open = [
            (dependent, sense.expression.anchor(index, dependent.link))
            for index, covered in enumerate(sense.instances)
            for dependent in covered.dependents
            if dependent not in sense.instances and dependent not in sense.variables
        ]

    def complete(self, head: Head, kind: str, index: int = 0) -> Head | None:
        """Gives a member's head its slots. None if a variable among them cannot be said."""
        added = []
        for place, member in enumerate(self._members):
            if member.head == index:
                if (slot := self._inner(place, member)) is None:
                    return None
                added.append(slot)
        added += [self._parts.slot(each, head.word, kind) for each, at in self._open if at == index]
        head.estimate += sum([slot.fillings[0].estimate for slot in added])
        head.slots = sorted(head.slots + added, key=_place)
        return head

    def turned(self, kept: Callable[[str], str]) -> Iterator[tuple[str, list[Head]]]:
        """By kind, the heads of a construction whose root is a variable."""
        sense, top = self._sense, self._members[0]
        root, variable = sense.instances[0], sense.variables[top.variable]
        implied = read_form(kept(top.form))
        wording = {
            name: value for name, value in read_form(top.form).items() if name not in implied
        }
        for kind, heads in self._heads_of(top, 0):
            for head in heads:
                features, speaker = dict(read_form(head.form)), variable
                if sort_of(kind) == sort_of(root.kind) == "V":
                    # It now stands where the root stood, and so has its mood and time.
                    own = {name: features.get(name, "") for name in _OWN}
                    absorbed = dict.fromkeys(read_form(sense.expression.absorbed), "")
                    features = {**root.features, "WORDING": "", **absorbed, **own}
                    features.update(read_form(kept(head.form)))
                    speaker = root
                head.form = form_of({**features, **implied})
                forms = self._parts.forms(speaker, head.form, head.word, kind)
                head.forms = with_features(forms, {**wording, **root.pinned})
                head.constructions += (sense,)
                head.score += sense.score
                head.estimate += sense.score + sense.outlook
            yield kind, heads

    def _inner(self, index: int, member: Member) -> Slot | None:
        link, sense = Option(0.0, member.link, {}), self._sense
        if member.variable < 0:
            kind = kind_of(category_of(member.word), "PRED" in member.form)
            # A word inside a concept takes the pins of the concept's source word of its kind.
            pinned = next((each.pinned for each in sense.instances[1:] if each.kind == kind), {})
            forms = with_features(only(member.form), pinned)
            word = Head(member.word, forms, [], sense.instances, form=member.form)
            head = self.complete(word, kind, index)
            return Slot([Filling(head.estimate, link, cover_of(kind, [head]))]) if head else None
        variable = sense.variables[member.variable]
        if member.form or any(each.head == index for each in self._members):
            covers = [cover_of(*each) for each in self._heads_of(member, index)]
            for head in (head for cover in covers for head in cover.heads):
                head.form = form_of({**read_form(head.form), **read_form(member.form)})
                head.forms = with_features(head.forms, read_form(member.form))
        else:
            covers = list(self._covers_of(member))
        fillings = [Filling(cover.heads[0].estimate, link, cover) for cover in covers]
        fillings.sort(key=lambda filling: filling.estimate, reverse=True)
        return Slot(fillings, variable, "x", self._parts.placeholder(variable)) if covers else None

    def _covers_of(self, member: Member) -> Iterator[Cover]:
        """Those of a variable that are of the sort which the target side wants."""
        variable = self._sense.variables[member.variable]
        if not any(each.binding for each in (variable.original or variable).variants):
            for kind, cover in self._parts.covers(variable).items():
                if kind and sort_of(kind) == member.word[2]:
                    yield cover

    def _heads_of(self, member: Member, index: int) -> Iterator[tuple[str, list[Head]]]:
        """Copies of a variable's heads, with the slots that the construction adds to it."""
        for cover in self._covers_of(member):
            # Two negations or modals cannot be said by one word.
            heads = [h for h in cover.heads if not _clashes(h.form, member.form)][:MAX_HEADS]
            copies = (replace(head, valencies=None) for head in heads)
            if made := [
                head for each in copies if (head := self.complete(each, cover.kind, index))
            ]:
                yield cover.kind, made


def _clashes(own: str, added: str) -> bool:
    return any(name in own for name in ("NEG=", "MODAL=")) and bool(added)


def _place(slot: Slot) -> int:
    """A concept's own slots come first, in its order. The others are in that of the source."""
    return -1 if slot.side == "x" or slot.source is None else slot.source.at
