"""What the names in a rule or a dictionary entry stand for."""

import dataclasses
from collections import Counter
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from shalt.rewriting import syntax as s

GAP = "..."
SELF = ""  # the owner of a property that is tested in brackets

_REPETITIONS = {"optional": (0, 1), "any": (0, None), "some": (1, None), "node": (1, 1)}


class Written(NamedTuple):
    """An item of a pattern, before the definitions of its name are known."""

    names: tuple[str, ...]
    place: s.Place
    conditions: tuple[s.Condition, ...] = ()
    daughters: tuple["Written | s.Edge", ...] | None = None
    meaning: "Meaning | None" = None
    """GWL says beside each name what GRADE says in a definition."""


Pattern = tuple[Written | s.Edge, ...]


@dataclass
class Meaning:
    place: s.Place
    repetition: str | None = None
    alternatives: list[str | Pattern] = field(default_factory=list)


def substitute(syntax: Any, replace: Any) -> Any:
    """The syntax with each piece for which `replace` gives something put in its stead."""
    if not isinstance(syntax, tuple) or isinstance(syntax, s.Place):
        return syntax
    if (replaced := replace(syntax)) is not None:
        return replaced
    pieces = [substitute(piece, replace) for piece in syntax]
    return tuple(pieces) if type(syntax) is tuple else type(syntax)(*pieces)


class Names:
    """Gives each item of one rule a name of its own: the second `N` is `N#2`."""

    def __init__(self) -> None:
        self.meanings: dict[str, Meaning] = {}
        self.disorders: list[tuple[list[str], s.Place]] = []
        self.aliases: dict[str, str] = {}
        self.matched: Counter[str] = Counter()
        self._used: set[str] = set()
        self._open: list[str] = []

    def define(
        self, names: list[str], place: s.Place, repetition: str | None, choices: list[str | Pattern]
    ) -> None:
        if repetition == "disorder":
            self.disorders.append((names, place))
            return
        for name in names:
            meaning = self.meanings.setdefault(name, Meaning(place))
            if meaning.repetition != "optional" or repetition != "node":
                meaning.repetition = repetition or meaning.repetition
            meaning.alternatives += choices or ([""] if repetition == "node" else [])

    def pattern(self, written: Pattern, suffix: str = "") -> tuple[s.Item, ...]:
        items = [item if isinstance(item, s.Edge) else self._item(item, suffix) for item in written]
        names: list[str] = [item.names[0] if isinstance(item, Written) else "" for item in written]
        for disorder in [each for each in self.disorders if set(each[0]) <= set(names)]:
            self.disorders.remove(disorder)
            positions = [names.index(name) for name in disorder[0]]
            span = slice(min(positions), max(positions) + 1)
            if len(items[span]) > 10:
                raise disorder[1].error("more than the limit of 10 items in disorder")
            items[span], names[span] = [s.Disorder(tuple(items[span]))], [""]
        return tuple(items)

    def resolve(self, syntax: Any) -> Any:
        """Conditions, operations or a creation, with the names that the pattern gave."""
        return substitute(syntax, self._resolve)

    def check(self) -> None:
        for names, place in self.disorders:
            raise place.error(f"{' and '.join(names)} are not sisters in the pattern")
        for name, meaning in self.meanings.items():
            if name not in self._used:
                raise meaning.place.error(f"{name} is defined, but is not in the pattern")

    def _resolve(self, syntax: Any) -> Any:
        if isinstance(syntax, s.Has):
            return s.Has(syntax.owner, self.pattern(syntax.pattern, "#has"))  # type: ignore[arg-type]
        if isinstance(syntax, s.Trees):
            return s.Trees(self._terms(syntax.terms, Counter()))
        if isinstance(syntax, s.Property) and self.matched[syntax.owner] > 1:
            name = syntax.owner
            raise syntax.place.error(
                f"the pattern has several {name}: number them to tell them apart"
            )
        return None

    def _terms(self, terms: tuple[s.Term, ...], seen: Counter[str]) -> tuple[s.Term, ...]:
        numbered = []
        for term in terms:
            name = term.name
            if not term.splice and (name == GAP or self.matched[name] > 1):
                seen[name] += 1
                if seen[name] > self.matched[name]:
                    raise term.place.error(f"the pattern has only {self.matched[name]} of {name}")
                name = _numbered(name, seen[name])
            daughters = term.daughters and self._terms(term.daughters, seen)
            numbered.append(term._replace(name=name, daughters=daughters))
        return tuple(numbered)

    def _item(self, written: Written, suffix: str) -> s.Item:
        spelled = written.names[0]
        self._used.add(spelled)
        self.matched[spelled + suffix] += 1
        name = _numbered(spelled + suffix, self.matched[spelled + suffix])
        if spelled == GAP:
            return s.Node(name, None, least=0, most=None, shortest=True)
        # Within its own definition, a name is just a category.
        meaning = self.meanings.get(spelled) if spelled not in self._open else None
        meaning = written.meaning or meaning or Meaning(written.place)
        least, most = _REPETITIONS[meaning.repetition or "node"]
        if all(isinstance(choice, str) for choice in meaning.alternatives):
            categories = {str(choice) for choice in meaning.alternatives}
            if not categories and (most == 1 or len(written.names) > 1):
                categories = set(map(s.category_of, written.names))
            known = frozenset(categories) if categories and "" not in categories else None
            return self._finish(s.Node(name, known, least=least, most=most), written, suffix)

        self._open.append(spelled)
        alternatives = tuple(
            self.pattern(
                (Written((choice,), written.place),) if isinstance(choice, str) else choice, suffix
            )
            for choice in meaning.alternatives
        )
        self._open.pop()
        match alternatives:
            case ((s.Node(least=1, most=1) as node,),):
                if node.name.partition("#")[0] == spelled:
                    self.matched[spelled + suffix] -= 1
                self.aliases[name] = node.name
                return self._finish(node._replace(least=least, most=most), written, suffix)
        if written.conditions or written.daughters is not None:
            raise written.place.error(f"{spelled} is several nodes: give each its own tests")
        return s.Group(name, alternatives, least, most)

    def _finish(self, node: s.Node, written: Written, suffix: str) -> s.Node:
        def own(syntax: Any) -> s.Property | None:
            is_own = isinstance(syntax, s.Property) and syntax.owner == SELF
            return syntax._replace(owner=node.name) if is_own else None

        if written.daughters is not None:
            node = node._replace(daughters=self.pattern(written.daughters, suffix))
        return node._replace(conditions=node.conditions + substitute(written.conditions, own))


def _numbered(name: str, number: int) -> str:
    return name if number == 1 else f"{name}#{number}"


def dictionary_entry(word: str, definitions: list[s.Definition]) -> list[s.Definition]:
    """The definitions, renamed so that those of different words cannot clash."""
    local = {each.name for each in definitions if each.last_line}

    def localise(part: Any) -> Any:
        if isinstance(part, s.Name) and part.name in local:
            return part._replace(name=s.dictionary_key(word, part.name))
        return part if isinstance(part, s.Goto) else None

    for each in definitions:
        if isinstance(each, s.Subgrammar) and each.last_line:
            each.members = substitute(each.members, localise)
        elif isinstance(each, s.Network):
            each.statements = substitute(each.statements, localise)
    return [
        dataclasses.replace(each, name=s.dictionary_key(word, each.name)) for each in definitions
    ]
