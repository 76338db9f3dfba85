"""Reads the paper's notation, and its short form, into definitions."""

from collections.abc import Callable, Iterator
from pathlib import Path

from shalt.formats.decoding import read_text
from shalt.knowledge.definitions import (
    Affix,
    Class,
    Definitions,
    Derivation,
    Facets,
    LexicalRule,
    Likeness,
    SenseOrder,
    SlotMapping,
    StructuralRule,
    VirtualClass,
)
from shalt.knowledge.equivalences import read_equivalence
from shalt.knowledge.expressions import SExpression, read_expressions
from shalt.runtime.cache import cached, digest
from shalt.structures.dependency import CATEGORIES, FEATURES, ROLES, form_of
from shalt.structures.errors import NotationError

UNSAID = "-"
_LEXICAL_ARROWS = ("<=l=>", "<=1=>", "<=i=>")  # the scan prints the letter l in three ways


def read_folder(folder: Path, skip: str = "") -> Definitions:
    """All `.kb` files in and below it, but for those in the sub-folder `skip`."""
    files = sorted(f for f in folder.rglob("*.kb") if f.relative_to(folder).parts[0] != skip)

    def read() -> Definitions:
        definitions = Definitions()
        for file in files:
            definitions.extend(read_definitions(read_text(file), str(file)))
        return definitions

    code = sorted(Path(__file__).parent.glob("*.py"))
    return cached("definitions", digest([str(folder), *map(str, files), *files, *code]), read)


def read_definitions(text: str, file: str) -> Definitions:
    reader = _Reader()
    for expression in read_expressions(text, file):
        try:
            reader.read(expression)
        except NotationError as error:
            raise NotationError(error.cause, file, error.line, error.column, text) from None
    return reader.definitions


class _Reader:
    def __init__(self) -> None:
        self.definitions = Definitions()
        self._language = ""

    def read(self, expression: SExpression) -> None:
        readers: dict[str, Callable[[SExpression], None]] = {
            "defclass": self._class,
            "defvclass": self._virtual_class,
            "emap": self._mapping_rule,
            "entry": self._entry,
            "equiv": self._paraphrasing_rule,
            "language": self._set_language,
            "senses": self._sense_order,
            "strict": lambda found: self.definitions.strict.extend(found.atoms[1:]),
            "alike": self._likeness,
            "derive": self._derivation,
            "affix": self._affix,
        }
        if expression.keyword not in readers:
            raise expression.fault(f"expected one of {', '.join(readers)} after the bracket")
        readers[expression.keyword](expression)

    def _set_language(self, expression: SExpression) -> None:
        if len(expression.items) != 2 or expression.lists:
            raise expression.fault("expected a language code, as in (language en)")
        self._language = expression.atoms[1]

    def _class(self, expression: SExpression) -> None:
        slots = {}
        for slot in expression.lists:
            if not slot.keyword.startswith(":") and slot.keyword not in ("is-a", "part-of"):
                raise slot.fault("expected is-a, part-of or a slot name such as :agent")
            if slot.keyword in slots:
                raise slot.fault(f"{slot.keyword} is given twice")
            if len(slot.atoms) > 1:
                raise slot.fault("fillers belong in a (value ...) or (sem ...) facet")
            for facet in slot.lists:
                if facet.keyword not in Facets._fields:
                    raise facet.fault("expected a (value ...) or (sem ...) facet")
            slots[slot.keyword] = Facets(**{f.keyword: tuple(f.atoms[1:]) for f in slot.lists})
        is_a, part_of = slots.pop("is-a", Facets()).value, slots.pop("part-of", Facets()).value
        defined = Class(_name(expression), is_a, part_of, slots, expression.place)
        self.definitions.classes.append(defined)

    def _virtual_class(self, expression: SExpression) -> None:
        bodies = [body for part in expression.lists if part.keyword == "def" for body in part.lists]
        if len(bodies) != 1 or (bodies[0].keyword == "equal" and len(bodies[0].atoms) != 3):
            raise expression.fault("expected (def (*class ...)) or (def (equal :slot *filler))")
        atoms, name = bodies[0].atoms, _name(expression)
        if bodies[0].keyword == "equal":
            defined = VirtualClass(name, (), (atoms[1], atoms[2]), expression.place)
        else:
            defined = VirtualClass(name, tuple(atoms), None, expression.place)
        self.definitions.virtual_classes.append(defined)

    def _mapping_rule(self, expression: SExpression) -> None:
        concept, atoms, parts = _name(expression), expression.atoms, expression.lists
        if atoms[2:] == ["<=s=>"]:
            slots = tuple(mapping for part in parts for mapping in _slot_mappings(part))
            rule = StructuralRule(concept, self._language, slots, expression.place)
            self.definitions.structural_rules.append(rule)
            return
        if len(atoms) != 4 or atoms[2] not in _LEXICAL_ARROWS or not parts or parts[0].atoms:
            raise expression.fault("expected <=s=>, or <=l=> with a word and ((CAT ...))")
        features = _features(parts[0])
        roles = [part for part in parts[1:] if part.keyword == "role"]
        role = next((name for part in roles for inner in part.lists for name in inner.atoms), "")
        slots = tuple(m for part in parts[1:] if part not in roles for m in _slot_mappings(part))
        word = _word(features.get("CAT", ""), atoms[3], parts[0])
        language = self._language or ("en" if atoms[3].isascii() else "ja")
        self.definitions.lexical_rules.append(
            LexicalRule(concept, language, word, form_of(features), role, slots, expression.place)
        )

    def _entry(self, expression: SExpression) -> None:
        """(entry *concept *superclass... (language category word... :slot marker...)...)"""
        concept, place = _name(expression), expression.place
        restrictions = {}
        for part in expression.lists:
            if part.keyword.startswith(":"):
                restrictions[part.keyword] = Facets(sem=tuple(part.atoms[1:]))
                continue
            if len(part.atoms) < 3 or part.lists:
                raise part.fault("expected a language, a category and words, as in (en n drive)")
            language, category, *rest = part.atoms
            cut = next((i for i, atom in enumerate(rest) if atom.startswith(":")), len(rest))
            implied = dict(atom.split("=", 1) for atom in rest[:cut] if _is_feature(atom))
            slots = tuple(_short_slot_mappings(rest[cut:]))
            for lexeme in rest[:cut]:
                if not _is_feature(lexeme):
                    word = _word(category, lexeme, part)
                    rule = LexicalRule(concept, language, word, form_of(implied), "", slots, place)
                    self.definitions.lexical_rules.append(rule)
        if is_a := tuple(expression.atoms[2:]):
            self.definitions.classes.append(Class(concept, is_a, (), restrictions, place))
        elif restrictions:
            raise expression.fault("an entry with slots needs a superclass after its name")

    def _paraphrasing_rule(self, expression: SExpression) -> None:
        read_equivalence(expression)  # A faulty rule is refused with its file.
        self.definitions.paraphrasing_rules.append(expression)

    def _sense_order(self, expression: SExpression) -> None:
        concepts = expression.atoms[3:]
        if expression.lists or not concepts or not all(name[:1] == "*" for name in concepts):
            raise expression.fault("expected (senses language word *concept...)")
        _, language, lexeme = expression.atoms[:3]
        self.definitions.sense_orders.append(SenseOrder(language, lexeme, tuple(concepts)))

    def _likeness(self, expression: SExpression) -> None:
        parts = expression.lists
        if len(parts) != 2 or parts[1].keyword not in ("if", "unless") or len(parts[1].atoms) != 2:
            raise expression.fault("expected (alike (FEATURE value ...) (if|unless FEATURE))")
        (test, condition), values = parts[1].atoms, tuple(parts[0].atoms[1:])
        likeness = Likeness(parts[0].keyword, values, condition, test == "if", expression.place)
        self.definitions.likenesses.append(likeness)

    def _derivation(self, expression: SExpression) -> None:
        if len(expression.atoms) != 4:
            raise expression.fault("expected (derive language category ending)")
        _, language, category, ending = expression.atoms
        self.definitions.derivations.append(Derivation(language, category.upper(), ending))

    def _affix(self, expression: SExpression) -> None:
        spellings = {}
        for part in expression.lists:
            if len(part.atoms) != 3 or part.atoms[2].count("{}") != 1:
                raise part.fault("expected a language, a category and a shape, as in (en v re{})")
            spellings[part.atoms[0]] = _word(part.atoms[1], part.atoms[2], part)
        self.definitions.affixes.append(Affix(spellings, expression.place))


def _name(expression: SExpression) -> str:
    name = expression.items[1] if len(expression.items) > 1 else None
    if not isinstance(name, str) or not name.startswith("*"):
        raise expression.fault(f"expected a class name such as *drive after {expression.keyword}")
    return name


def _word(category: str, lexeme: str, place: SExpression) -> str:
    if category.upper() not in CATEGORIES:
        choices = ", ".join(CATEGORIES).lower()
        raise place.fault(f"{category!r} is not a category: choose from {choices}")
    if not lexeme.strip() or "|" in lexeme:
        raise place.fault(f"{lexeme!r} cannot be a word")
    return "" if lexeme == UNSAID else f"{category.upper()}:{lexeme}"


def _is_feature(atom: str) -> bool:
    return "=" in atom and atom.partition("=")[0] in FEATURES


def _features(expression: SExpression) -> dict[str, str]:
    for pair in expression.lists:
        if len(pair.atoms) != 2:
            raise pair.fault("expected a feature and its value, as in (CAT v)")
    return {pair.atoms[0]: pair.atoms[1] for pair in expression.lists}


def _slot_mappings(expression: SExpression) -> Iterator[SlotMapping]:
    """(:slot =syn (ROLE marker... ((PREP marker) (CAT n)))...)"""
    slot = expression.keyword
    if not slot.startswith(":") or expression.atoms[1:] != ["=syn"] or not expression.lists:
        raise expression.fault("expected (:slot =syn (ROLE ...))")
    for way in expression.lists:
        if way.keyword.partition("+")[0] not in (*ROLES, *FEATURES):
            raise way.fault(f"{way.keyword!r} is neither a role nor a feature")
        features = _features(way.lists[0]) if way.lists else {}
        marked = [features[name] for name in ("PREP", "MARKER") if name in features]
        role, plus, flags = way.keyword.partition("+")
        for marker in [*way.atoms[1:], *marked] or [""]:
            link = (f"{role}:{marker}" if marker else role) + plus + flags
            yield SlotMapping(slot, link, features.get("CAT", "").upper())


def _short_slot_mappings(atoms: list[str]) -> Iterator[SlotMapping]:
    """A bare marker is that of a PPADJUNCT; any other link is spelled out."""
    slot = ""
    for atom in atoms:
        if atom.startswith(":"):
            slot = atom
        else:
            spelled_out = atom.partition(":")[0].partition("+")[0] in ROLES
            yield SlotMapping(slot, atom if spelled_out else f"PPADJUNCT:{atom}")
