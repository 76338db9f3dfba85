"""Makes a printed or hand-written concept graph ready for generation."""

from collections.abc import Callable
from dataclasses import replace

from shalt.analysis.catalogue import Catalogue, expression_of
from shalt.formats.placeholders import PLACEHOLDER
from shalt.knowledge.graphs import NUMBER
from shalt.knowledge.graphs.reading import Claim, GraphReader, nearest
from shalt.knowledge.graphs.writing import concepts_of
from shalt.knowledge.naming import AS_WRITTEN, name_of, parts_of
from shalt.languages import LANGUAGES, other_language
from shalt.pipeline.stages import Pipeline
from shalt.structures import dependency
from shalt.structures.dependency import CLAUSAL_ROLES, ROOT, is_predicate, lexeme_of, read_link
from shalt.structures.errors import NotationError
from shalt.structures.expressions import COPY, Concept, Expression, Member
from shalt.structures.graph import Graph, Instance, Sense
from shalt.transfer.native import own_senses

Pipelines = Callable[[str], Pipeline]
"""By source language."""

_OF_PREDICATES = ("MOOD", "TENSE", "MODAL", "VOICE", "ASPECT", "QUESTION")
_ROUNDING = 0.011


def read_graph(text: str, file: str, target: str, pipelines: Pipelines) -> Graph:
    knowledge = pipelines(other_language(target)).knowledge
    reader = GraphReader(knowledge, LANGUAGES)
    try:
        graph = reader.read(text, file)
        _Resolver(graph, reader, target, pipelines).resolve()
    except NotationError as error:
        raise NotationError(error.cause, file, error.line, error.column, text) from None
    return graph


class _Resolver:
    """The names decide. A wording that does not bear its instance's name out is dropped."""

    def __init__(
        self, graph: Graph, reader: GraphReader, target: str, pipelines: Pipelines
    ) -> None:
        self._graph, self._reader, self._claims = graph, reader, reader.claims
        self._pipelines, self._is_worded = pipelines, bool(graph.language)
        graph.language = graph.language or target
        inward = pipelines(other_language(target))
        self._knowledge, self._theirs = inward.knowledge, inward.theirs
        self._ours = inward.theirs if graph.language == target else inward.ours

    def resolve(self) -> None:
        graph, instances = self._graph, self._graph.instances()
        for each in instances:
            if not each.is_worded:
                self._word(each)
            self._ours.classify(each)
        self._stop()
        for each in instances:
            self._link(each)
        if self._is_worded:
            self._pipelines(graph.language).mapper.map(graph)
        is_native = self._ours is self._theirs
        for each in instances:
            if each.is_worded and not self._narrow(each):
                self._word(each)
            if not each.is_worded:
                self._name(each)
            elif is_native:
                each.senses, each.term = [], ""
        for root in graph.roots():
            places = {each.at: each for each in root.walk()}
            for each in root.walk() if not is_native else ():
                ties = self._claims[each].tied_heads if each.head else ()
                each.rivals = tuple((places[at], loss) for at, loss in ties if at in places)
            if is_native:
                own_senses(root, graph.language)
            for each in root.walk():
                each.setting = each.setting._replace(stop=dependency.root_shape(root)[0])

    def _stop(self) -> None:
        """A clause ends as a sentence does, unless the graph says how it ends."""
        for part, statement in self._graph.parts():
            last = statement.roots[-1] if statement.roots else None
            if last and not last.is_worded:
                if (
                    statement in self._reader.unstopped
                    and part is self._graph
                    and is_predicate(last)
                ):
                    statement.stop = "?" if {"QUESTION", "WH"} & {*last.features} else "."
                    statement.gap = statement.gap or " " * (statement is not part.statements[-1])
                last.link = f"{ROOT}:{statement.stop[0]}" if statement.stop else ROOT

    def _link(self, instance: Instance) -> None:
        head, slot = instance.head, self._claims[instance].slot
        if head is None or slot is None:
            return
        if instance.is_worded and slot.keyword in (slots := self._ours.slots(instance)):
            instance.slots = tuple(dict.fromkeys((slot.keyword, *slots)))
            return
        ways = [
            way.link
            for view in (self._ours, self._theirs)
            for way in view.links(head, slot.keyword)
        ]
        if not ways:
            known = self._knowledge.rules.slot_names()
            if slot.keyword not in known:
                raise slot.fault(f"unknown slot {slot.keyword}{nearest(slot.keyword, known)}")
        link = self._ours.link(head, slot.keyword, instance)
        instance.link = link or (ways[0] if ways else "PPADJUNCT")
        instance.pinned_slot = slot.keyword

    def _narrow(self, instance: Instance) -> bool:
        """Keeps the senses that the graph names, with its scores. False if the first is not one."""
        claimed, found = self._claims[instance].concepts, concepts_of(instance)
        if instance.protected or claimed == found:
            return True
        if (first := next(iter(claimed))) not in found:
            return False
        named = [(name_of(sense.concept), sense) for sense in instance.senses]
        gains = {
            name: score - found[name] + found[first]
            for name, score in claimed.items()
            if name in found
        }
        instance.senses = [
            replace(sense, score=sense.score + gains[name])
            if abs(gains[name]) > _ROUNDING
            else sense
            for name, sense in named
            if name in gains
        ]
        return any(not sense.variables for sense in instance.senses)

    def _word(self, instance: Instance) -> None:
        """Gives it the word that its concept has in the graph's language, or else in the other."""
        instance.is_worded, claim = False, self._claims[instance]
        name = claim.place.keyword
        if instance.protected:
            instance.word = _literal(instance, name)
            return
        languages = self._graph.language, other_language(self._graph.language)
        said = next(filter(None, (self._said(instance, claim, each) for each in languages)), None)
        if name == AS_WRITTEN and not instance.text:
            raise claim.place.fault(f'{name} needs its text, as in (:value "Shalt")')
        instance.word = said.members[0].word if said else "N:" + (instance.text or name[1:])
        instance.text = instance.lexeme

    def _name(self, instance: Instance) -> None:
        """Gives an instance without wording the one sense that its name has in the target."""
        claim, language = self._claims[instance], self._graph.language
        name = claim.place.keyword
        if instance.protected:
            instance.senses = [
                Sense.certain(instance, language, Member(instance.word), "protected")
            ]
            return
        said = self._said(instance, claim, self._theirs.language)
        origin = "written" if said else "name" if name == AS_WRITTEN else "unknown"
        concept = Concept(language, instance.word, said or Expression((Member(COPY),)), name)
        instance.senses, instance.fixed = [Sense(concept, (instance,), {}, 0.0, origin)], True
        if self._is_class(name):
            instance.concepts, instance.genus = (name,), ""
        instance.release()

    def _said(self, instance: Instance, claim: Claim, language: str) -> Expression | None:
        name, knowledge = claim.place.keyword, self._knowledge
        if name == AS_WRITTEN:
            return None
        if self._is_class(name):
            rules = [rule for rule in knowledge.rules.words(language, name) if rule.word]
            wanted = self._categories(instance, claim)
            rule = min(rules, key=lambda each: not each.word.startswith(wanted), default=None)
            return rule and Expression((Member(rule.word, form=rule.implied),))
        learned = parts_of(name) and Catalogue(
            [self._pipelines(e).mapper for e in LANGUAGES]
        ).named(name)
        if not learned:
            raise claim.place.fault(f"unknown concept {name}{nearest(name, knowledge.names)}")
        if learned.concept.expression.conditions.variables or not lexeme_of(
            learned.side(language)[0].word
        ):
            raise claim.place.fault(
                f"{name} is found only in a wording: name the concept of each word"
            )
        return expression_of(learned, language)

    def _categories(self, instance: Instance, claim: Claim) -> tuple[str, ...]:
        """Those that suit its place, for a concept such as *insert that has a verb and a noun."""
        if "PRED" in instance.form:
            return "ADJ:", "N:"
        if {"DEF", "NUM"} & {*instance.features}:
            return ("N:",)
        if instance.head is None or claim.slot is None or {*_OF_PREDICATES} & {*instance.features}:
            return ("V:",)
        ways = self._ours.links(instance.head, claim.slot.keyword)
        role = read_link(ways[0].link).role if ways else ""
        if role == "COORD":
            return (instance.head.category + ":",)
        if role == "MODIFIER":
            return ("ADV:",) if instance.head.category == "V" else ("ADJ:", "DET:", "NUM:", "PRON:")
        return ("V:",) if role in CLAUSAL_ROLES else ("N:", "PRON:")

    def _is_class(self, name: str) -> bool:
        return name in self._knowledge.names or bool(self._knowledge.lexicon.superclass(name))


def _literal(instance: Instance, name: str) -> str:
    """The word that stands for it in the cases."""
    if instance.quotation:
        return dependency.QUOTATION
    is_placeholder = PLACEHOLDER.fullmatch(instance.text)
    if name == NUMBER:
        plain = dependency.ONE if instance.text == "1" else dependency.NUMBER
        return dependency.NUMBER_PLACEHOLDER if is_placeholder else plain
    return dependency.PLACEHOLDER if is_placeholder else dependency.LITERAL
