"""The context analyser: what earlier sentences settle about this one."""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from shalt.knowledge.membership import Membership
from shalt.knowledge.view import ConceptView
from shalt.structures.dependency import CORE_ROLES, form_of, is_predicate, read_form, root_shape
from shalt.structures.derivation import Derivation
from shalt.structures.graph import Instance, Sense, Statement
from shalt.transfer.pinning import pin_concept

WINDOW = 4
"""Sentences within which a noun is the same thing again."""
MAX_TERMS = 500
OTHER_SENSE = 2.0
"""If the cases prefer another word by this much, the noun has another sense here."""

IT, THEY = "*it", "*they"
ANAPHOR, ACTOR, USER_ACTION = "*anaphor", "*actor", "*user-action"


class Mention(NamedTuple):
    node: Instance
    plural: bool
    """In the source, or as it was translated."""
    generic: bool
    """It was said as a bare plural, which introduces nothing."""


class Sentence(NamedTuple):
    root: Instance
    mentions: list[Mention]
    ends_text: bool


class Context:
    """The working space of one document. It belongs to one call, and so to one thread."""

    def __init__(self, ours: ConceptView, theirs: ConceptView) -> None:
        self._view, self._theirs, self._graph = ours, theirs, Membership(ours.knowledge)
        self._sentences: deque[Sentence] = deque(maxlen=WINDOW)
        self._terms: dict[str, str] = {}
        rules = ours.knowledge.rules
        source_omits, self._target_omits = (
            any(not rule.word for rule in rules.words(each.language, IT)) for each in (ours, theirs)
        )
        self._restores_subjects = source_omits and not self._target_omits
        self._infers_identity = not rules.carried(ours.language, "N", "DEF=def")

    def resolve(self, root: Instance, aside: bool = False) -> list[str]:
        """Changes and pins the graph, and says what it did. An aside shares only the terms."""
        notes: list[str] = []
        if self._sentences and not aside:
            previous = self._sentences[-1]
            notes += self._pronouns(root, previous)
            notes += self._scope(root, previous)
            if self._restores_subjects and not previous.ends_text:
                notes += self._omitted_subject(root, previous)
            if self._infers_identity:
                notes += self._identities(root)
        for node in root.walk():
            if (term := self._terms.get(node.word)) and _is_term(node):
                node.senses = _keeping(term, node.senses)
                notes.append(f"context: {node.text} keeps the term {term}")
        return notes

    def remember(self, derivation: Derivation, statement: Statement) -> None:
        mentions = []
        best = (derivation.ranked[root][0].phrase for root in statement.roots)
        # A variant's instances are copies, which stand in the same places.
        places = {(each.at, each.word): each for root in statement.roots for each in root.walk()}
        for part in (each for phrase in best for each in phrase.walk()):
            sense = part.frame.head.sense
            if sense and (node := places.get((sense.instances[0].at, sense.instances[0].word))):
                if _refers(node):
                    said = read_form(part.frame.form.value)
                    plural = "NUM" in node.features or part.agreement == "pl" or _is_set(node)
                    bare = "DEF" not in said and not any(
                        d.role == "MODIFIER" for d in node.dependents
                    )
                    mentions.append(Mention(node, plural, plural and bare))
                words = sense.expression.words
                is_term = len(sense.instances) == 1 and _is_term(node) and words.startswith("N:")
                if is_term and not statement.recalled and not sense.variables:
                    self._terms[node.word] = self._terms.pop(node.word, words)
        while len(self._terms) > MAX_TERMS:
            del self._terms[next(iter(self._terms))]
        if statement.roots and statement in (statements := derivation.graph.statements):
            self._sentences.append(
                Sentence(statement.roots[-1], mentions, statement is statements[-1])
            )

    def _identities(self, root: Instance) -> Iterator[str]:
        """A bare noun that was introduced before is that thing again."""
        earlier = {_name(m.node): m for each in self._sentences for m in each.mentions}
        for node in root.walk():
            bare = all(each.role == "COMPOUND" for each in node.dependents)
            mention = earlier.get(_name(node)) if bare and _refers(node) else None
            if mention and not mention.generic and root_shape(root) == "main":
                node.pin(
                    {"DEF": "def", "NUM": "pl" * (mention.plural and not _is_set(mention.node))},
                )
                yield f"context: {node.text} is the one mentioned before"

    def _pronouns(self, root: Instance, previous: Sentence) -> Iterator[str]:
        nodes = list(root.walk())
        for node in nodes:
            if node.category != "PRON" or node.dependents or not self._graph.is_a(node, ANAPHOR):
                continue
            if any(each.category == "N" and each.at < node.at for each in nodes):
                continue  # The antecedent may be in this sentence.
            if (mention := self._antecedent(node, previous)) is None:
                continue
            if not self._target_omits:
                pin_concept(node, THEY if mention.plural else IT, self._theirs)
            elif node.role == "MODIFIER" or not _repeat(mention.node, node):
                continue
            yield f"context: the pronoun stands for {mention.node.text}"

    def _antecedent(self, pronoun: Instance, previous: Sentence) -> Mention | None:
        """The one argument of the previous sentence that agrees and suits the pronoun's head."""
        view, head = self._view, pronoun.head
        if head is None or (is_predicate(head) and head.category != "V"):
            return None
        plural, marks_number = (
            self._graph.feature(pronoun, "NUM") == "pl",
            not self._infers_identity,
        )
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

    def _omitted_subject(self, root: Instance, previous: Sentence) -> Iterator[str]:
        """A topic that can act goes on acting, unless the verb is something that readers do."""
        view = self._view
        if (
            root.category != "V"
            or root_shape(root) != "main"
            or self._graph.is_a(root, USER_ACTION)
        ):
            return
        if root.features.keys() & {"MOOD", "MODAL", "VOICE", "QUESTION"} or any(
            each.role == "SUBJECT" or "TOPIC" in each.link or ":purpose" in each.slots
            for each in root.dependents
        ):
            return
        for mention in previous.mentions:
            topic = mention.node
            is_topic = topic.head is previous.root and topic.link.startswith("SUBJECT+TOPIC")
            if is_topic and self._graph.is_a(topic, ACTOR) and (words := view.words(IT, "PRON")):
                at = min(node.at for node in root.walk())
                pronoun = Instance(words[0], "SUBJECT+TOPIC", text=topic.text, at=at, to=at)
                root.attach(pronoun)
                pronoun.slots, pronoun.setting = view.slots(pronoun), root.setting
                pin_concept(pronoun, THEY if mention.plural else IT, self._theirs)
                yield f"context: the omitted subject is {topic.text}"
                return

    def _scope(self, root: Instance, previous: Sentence) -> Iterator[str]:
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
            new[0].release()
            yield f"context: {focus} covers {new[0].text}"


def _keeping(term: str, senses: list[Sense]) -> list[Sense]:
    worth = {s.expression.words: s.score for s in senses if len(s.instances) == 1}
    if term not in worth or worth[term] < max(worth.values()) - OTHER_SENSE:
        return senses
    return [s for s in senses if s.instances[1:] or s.expression.words == term]


def _repeat(noun: Instance, pronoun: Instance) -> bool:
    """Puts the noun, with its compounds, in the pronoun's place."""
    compounds = list(_compounds(noun))
    if _is_set(noun) or any(each.protected or each.dependents for each in compounds):
        return False
    pronoun.release()
    pronoun.form = form_of({**pronoun.features, "DEF": "def"})
    copies = {noun: pronoun}
    for each in compounds:
        copies[each] = Instance("", each.link, at=pronoun.at, to=pronoun.at, slots=each.slots)
        pronoun.attach(copies[each])
    for each, copy in copies.items():
        copy.word, copy.text, copy.term = each.word, each.text, each.term
        copy.concepts, copy.genus, copy.setting = each.concepts, each.genus, pronoun.setting
        copy.senses = [
            replace(sense, instances=tuple(copies[one] for one in sense.instances))
            for sense in each.senses
            if copies.keys() >= {*sense.instances} and not sense.variables
        ]
    return True


def _compounds(node: Instance) -> Iterable[Instance]:
    return (each for each in node.dependents if each.role == "COMPOUND")


def _name(node: Instance) -> str:
    return " ".join([*map(_name, _compounds(node)), node.word])


def _refers(node: Instance) -> bool:
    return node.kind == "N" and node.role != "COMPOUND" and node.head is not None


def _is_set(node: Instance) -> bool:
    return any(each.role == "COORD" for each in node.dependents)


def _is_term(node: Instance) -> bool:
    """In a compound a noun is part of another term."""
    return node.category == "N" and node.role != "COMPOUND" and not any(_compounds(node))
