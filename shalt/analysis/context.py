"""The context analyser: what earlier sentences settle about this one."""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from shalt.knowledge.view import ConceptView, is_predicate
from shalt.structures.dependency import CORE_ROLES, Node, form_of, read_form, root_shape
from shalt.structures.derivation import Derivation
from shalt.structures.passage import Unit
from shalt.structures.pins import Pins

WINDOW = 4
"""Sentences within which a noun is the same thing again."""
MAX_TERMS = 500

IT, THEY = "*it", "*they"
ANAPHOR, ACTOR, USER_ACTION = "*anaphor", "*actor", "*user-action"


class Mention(NamedTuple):
    node: Node
    plural: bool
    """In the source, or as it was translated."""
    generic: bool
    """It was said as a bare plural, which introduces nothing."""


class Sentence(NamedTuple):
    root: Node
    mentions: list[Mention]
    ends_text: bool


class Context:
    """The working space of one document. It belongs to one call, and so to one thread."""

    def __init__(self, view: ConceptView, target: str) -> None:
        self._view, rules = view, view.knowledge.rules
        self._sentences: deque[Sentence] = deque(maxlen=WINDOW)
        self._terms: dict[str, str] = {}
        source_omits, self._target_omits = (
            any(not rule.word for rule in rules.words(each, IT)) for each in (view.language, target)
        )
        self._restores_subjects = source_omits and not self._target_omits
        self._infers_identity = not rules.carried(view.language, "N", "DEF=def")

    def resolve(self, root: Node, pins: Pins, aside: bool = False) -> list[str]:
        """Changes and pins the DS, and says what it did. An aside shares only the terms."""
        notes: list[str] = []
        if self._sentences and not aside:
            previous = self._sentences[-1]
            notes += self._pronouns(root, previous, pins)
            notes += self._scope(root, previous)
            if self._restores_subjects and not previous.ends_text:
                notes += self._omitted_subject(root, previous, pins)
            if self._infers_identity:
                notes += self._identities(root, pins)
        for node in root.walk():
            if (term := self._terms.get(node.word)) and _is_term(node):
                pins.terms[node] = term
                notes.append(f"context: {node.text} keeps the term {term}")
        return notes

    def remember(self, derivation: Derivation, unit: Unit) -> None:
        mentions = []
        for part in (p for root in unit.roots for p in derivation.ranked[root][0].phrase.walk()):
            if sense := part.frame.head.sense:
                node = sense.nodes[0]
                if _refers(node):
                    said = read_form(part.frame.form.value)
                    plural = "NUM" in node.features or part.agreement == "pl" or _is_set(node)
                    bare = "DEF" not in said and not any(
                        d.role == "MODIFIER" for d in node.dependents
                    )
                    mentions.append(Mention(node, plural, plural and bare))
                words = sense.expression.words
                is_term = len(sense.nodes) == 1 and _is_term(node) and words.startswith("N:")
                if is_term and unit not in derivation.recalled:
                    self._terms[node.word] = self._terms.pop(node.word, words)
        while len(self._terms) > MAX_TERMS:
            del self._terms[next(iter(self._terms))]
        if unit.roots and unit in derivation.passage.units:
            self._sentences.append(
                Sentence(unit.roots[-1], mentions, unit is derivation.passage.units[-1])
            )

    def _identities(self, root: Node, pins: Pins) -> Iterator[str]:
        """A bare noun that was introduced before is that thing again."""
        earlier = {_name(m.node): m for each in self._sentences for m in each.mentions}
        for node in root.walk():
            bare = all(each.role == "COMPOUND" for each in node.dependents)
            mention = earlier.get(_name(node)) if bare and _refers(node) else None
            if mention and not mention.generic and root_shape(root) == "main":
                pins.set(
                    node,
                    {"DEF": "def", "NUM": "pl" * (mention.plural and not _is_set(mention.node))},
                )
                yield f"context: {node.text} is the one mentioned before"

    def _pronouns(self, root: Node, previous: Sentence, pins: Pins) -> Iterator[str]:
        nodes = list(root.walk())
        for node in nodes:
            if node.category != "PRON" or node.dependents or not self._view.is_a(node, ANAPHOR):
                continue
            if any(each.category == "N" and each.at < node.at for each in nodes):
                continue  # The antecedent may be in this sentence.
            if (mention := self._antecedent(node, previous)) is None:
                continue
            if not self._target_omits:
                pins.concepts[node] = THEY if mention.plural else IT
            elif node.role == "MODIFIER" or not _repeat(mention.node, node):
                continue
            yield f"context: the pronoun stands for {mention.node.text}"

    def _antecedent(self, pronoun: Node, previous: Sentence) -> Mention | None:
        """The one argument of the previous sentence that agrees and suits the pronoun's head."""
        view, head = self._view, pronoun.head
        if head is None or (is_predicate(head) and head.category != "V"):
            return None
        plural, marks_number = view.feature(pronoun, "NUM") == "pl", not self._infers_identity
        candidates = [
            mention
            for mention in previous.mentions
            if mention.node.head is previous.root
            and mention.node.role in CORE_ROLES
            and (mention.plural == plural or not (marks_number or plural))
        ]
        if len(candidates) > 1:
            selects = view.knowledge.selects
            candidates = [
                each
                for each in candidates
                if selects(view.language, head.word, pronoun.relation, each.node.word) is not False
            ]
        return candidates[0] if len(candidates) == 1 else None

    def _omitted_subject(self, root: Node, previous: Sentence, pins: Pins) -> Iterator[str]:
        """A topic that can act goes on acting, unless the verb is something that readers do."""
        view = self._view
        if root.category != "V" or root_shape(root) != "main" or view.is_a(root, USER_ACTION):
            return
        if root.features.keys() & {"MOOD", "MODAL", "VOICE", "QUESTION"} or any(
            each.role == "SUBJECT" or "TOPIC" in each.link or ":purpose" in view.slots(each)
            for each in root.dependents
        ):
            return
        for mention in previous.mentions:
            topic = mention.node
            is_topic = topic.head is previous.root and topic.link.startswith("SUBJECT+TOPIC")
            if is_topic and view.is_a(topic, ACTOR) and (words := view.words(IT, "PRON")):
                at = min(node.at for node in root.walk())
                pronoun = Node(words[0], "SUBJECT+TOPIC", text=topic.text, at=at, to=at)
                root.attach(pronoun)
                pins.concepts[pronoun] = THEY if mention.plural else IT
                yield f"context: the omitted subject is {topic.text}"
                return

    def _scope(self, root: Node, previous: Sentence) -> Iterator[str]:
        """When the predicate is repeated, "also" and "only" cover the one thing that is new."""
        focus = root.features.get("FOCUS")
        if not focus or root.word != previous.root.word:
            return
        known = {node.word for node in previous.root.walk() if not node.protected}
        new = [
            each
            for each in root.dependents
            if each.role in (*CORE_ROLES, "PPADJUNCT")
            and each.category != "PRON"
            and any(node.word not in known for node in each.walk())
        ]
        if len(new) == 1 and "FOCUS" not in new[0].form:
            root.form = form_of({**root.features, "FOCUS": ""})
            new[0].form = form_of({**new[0].features, "FOCUS": focus})
            yield f"context: {focus} covers {new[0].text}"


def _repeat(noun: Node, pronoun: Node) -> bool:
    """Puts the noun, with its compounds, in the pronoun's place."""
    compounds = list(_compounds(noun))
    if _is_set(noun) or any(each.protected or each.dependents for each in compounds):
        return False
    pronoun.word, pronoun.text, pronoun.term = noun.word, noun.text, noun.term
    pronoun.form = form_of({**pronoun.features, "DEF": "def"})
    for each in compounds:
        place = pronoun.at
        pronoun.attach(Node(each.word, each.link, "", each.text, place, place, term=each.term))
    return True


def _compounds(node: Node) -> Iterable[Node]:
    return (each for each in node.dependents if each.role == "COMPOUND")


def _name(node: Node) -> str:
    return " ".join([*map(_name, _compounds(node)), node.word])


def _refers(node: Node) -> bool:
    return node.kind == "N" and node.role != "COMPOUND" and node.head is not None


def _is_set(node: Node) -> bool:
    return any(each.role == "COORD" for each in node.dependents)


def _is_term(node: Node) -> bool:
    """In a compound a noun is part of another term."""
    return node.category == "N" and node.role != "COMPOUND" and not any(_compounds(node))
