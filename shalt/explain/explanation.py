"""Shows every stage of a translation, with the rule or case behind each choice."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from shalt.cases import contexts
from shalt.explain.choices import chosen_senses, settled, shown_name
from shalt.explain.view import view
from shalt.pipeline.stages import Pipeline
from shalt.rewriting import Step
from shalt.runtime.resources import shipped
from shalt.structures.dependency import Node, category_of, lexeme_of, read_form, read_link
from shalt.structures.derivation import Derivation
from shalt.structures.graph import Instance, Sense, Statement
from shalt.structures.packed import Filling, Phrase, Slot, Word
from shalt.structures.passage import Unit
from shalt.structures.records import Translation
from shalt.structures.tree import Tree
from shalt.structures.tree_notation import write_forest

MAX_SENSES = 5

Data = dict[str, Any]


class Explanation(Data):
    """docs/explain.md describes its keys."""

    def __str__(self) -> str:
        return "\n".join(view(self))


def explain(
    pipeline: Pipeline, text: str, style: Mapping[str, str], translation: Translation
) -> Explanation:
    steps: list[Step] = []
    passage = pipeline.analyser.analyse([text], steps)[0]
    derivation = pipeline.derive(passage, style)
    statements = {(each.at, each.to): each for _, each in derivation.graph.parts()}
    return Explanation(
        source=pipeline.source,
        target=pipeline.target,
        text=passage.text,
        translation=translation.text,
        confidence=translation.confidence,
        warnings=translation.warnings,
        alternatives=translation.alternatives,
        from_memory=translation.from_memory,
        alignment=[[list(ours), list(theirs)] for ours, theirs in translation.alignment],
        analysis_rules=_rules(steps),
        notes=[*derivation.notes, *(step.note for step in derivation.steps())],
        units=[
            _Explainer(pipeline, derivation).unit(unit, statements[unit.at, unit.to], passage.text)
            for unit in passage.all_units()
            if (unit.at, unit.to) in statements
        ],
    )


class _Explainer:
    def __init__(self, pipeline: Pipeline, derivation: Derivation) -> None:
        self._pipeline, self._derivation = pipeline, derivation

    def unit(self, unit: Unit, statement: Statement, text: str) -> Data:
        derivation, search = self._derivation, self._pipeline.search
        best = [derivation.ranked[root][0] for root in statement.roots]
        phrases = [phrase for each in best for phrase in each.phrase.walk()]
        said = {
            each.at: (phrase, sense)
            for phrase in phrases
            for sense in phrase.frame.head.senses
            for each in sense.instances
        }
        filled = {
            slot.source.at: (phrase, slot, filling)
            for phrase in reversed(phrases)
            for slot, filling in zip(phrase.frame.head.slots, phrase.frame.fillings, strict=True)
            if slot.source
        }
        graphs = [
            settled(root, chosen_senses(root, each.phrase), self._pipeline.knowledge)
            for root, each in zip(statement.roots, best, strict=True)
        ]
        instances = {each.at: each for root in statement.roots for each in root.walk()}
        nodes = sorted((node for root in unit.roots for node in root.walk()), key=lambda n: n.at)
        words = [self._word(n, instances[n.at], said.get(n.at), filled.get(n.at)) for n in nodes]
        recalled = derivation.graph.repaired or statement.recalled
        return {
            "text": text[unit.at : unit.to],
            "memory": {"translation": recalled, "repaired": bool(derivation.graph.repaired)}
            if recalled
            else None,
            "dependency_structure": write_forest([root.tree() for root in unit.roots]),
            "concept_graph": " ".join(str(graph.with_sets()) for graph in graphs),
            "instances": [
                {
                    "concept": instance.concept,
                    "words": instance.words,
                    "features": instance.features,
                    "slots": [[slot, filler.words[0]] for slot, filler in instance.slots],
                }
                for graph in graphs
                for instance in graph.walk()
            ],
            "target_structure": write_forest([_target(each.phrase, "") for each in best]),
            "words": words,
            "scores": [
                {name: round(value, 2) for name, value in search.evidence(each).items()}
                for each in best
            ],
        }

    def _word(
        self,
        node: Node,
        instance: Instance,
        said: tuple[Phrase, Sense] | None,
        filled: tuple[Phrase, Slot, Filling] | None,
    ) -> Data:
        phrase, chosen = said or (None, None)
        is_root = chosen is not None and chosen.instances[0].at == node.at
        own = phrase if is_root and phrase and phrase.frame.head.sense is chosen else None
        # A variant has its own senses, which are shown beside those of the literal reading.
        senses = sorted(instance.senses, key=lambda sense: -sense.score)
        if chosen and is_root:
            senses = [chosen, *(each for each in senses if each.concept != chosen.concept)]
        senses += self._pipeline.mapper.other_senses(instance)[: max(0, MAX_SENSES - len(senses))]
        return {
            "at": node.at,
            "to": node.to,
            "text": node.text,
            "word": node.word,
            "link": node.link,
            "form": node.form,
            "head": node.head.at if node.head else None,
            "part_of": chosen.instances[0].at if chosen and not is_root else None,
            "attachments": self._attachments(node),
            "senses": [self._sense(sense, sense is chosen) for sense in senses],
            "links": self._links(*filled) if filled else [],
            "forms": self._forms(own) if own else [],
            "generation_rules": self._generation(own) if own else [],
        }

    def _attachments(self, node: Node) -> list[Data]:
        distance = self._pipeline.disambiguator.distance
        heads = sorted(
            (each.head for each in node.attachments), key=lambda head: abs(head.at - node.at)
        )
        parsed = next((each.head for each in node.attachments if each.is_parsed), None)
        keys = dict(zip(heads, distance.contexts(node, heads, parsed), strict=True))
        return [
            {
                "head": each.head.at,
                "text": each.head.text,
                "chosen": each.head is node.head,
                "distance": round(each.distance, 2),
                "case": distance.nearest_case(keys[each.head]),
            }
            for each in node.attachments
        ]

    def _sense(self, sense: Sense, chosen: bool) -> Data:
        node, concept = sense.instances[0], sense.concept
        rules = self._pipeline.knowledge.rules.words(self._pipeline.source, concept.written)
        rule = next((each for each in rules if each.word == node.word), next(iter(rules), None))
        clues = contexts.word_clues(node) if len(sense.instances) == 1 else []
        return {
            "concept": shown_name(sense),
            "covers": [each.at for each in sense.instances],
            "translation": sense.spelled,
            "expression": sense.expression.write(),
            "chosen": chosen,
            "origin": sense.origin,
            "rule": _place(rule.place.file, rule.place.line) if rule else None,
            "seen": sense.count,
            "score": round(sense.score, 2),
            "cases": self._cases(clues, sense.expression.words),
        }

    def _links(self, phrase: Phrase, slot: Slot, chosen: Filling) -> list[Data]:
        node, head = slot.source, phrase.frame.head
        assert node is not None and node.head is not None
        keys = [contexts.link_chain(node, node.head, category_of(head.word))[0]]
        keys += contexts.link_word_clues(node, head.word)
        return [
            {
                "slot": node.slots[0],
                "link": filling.link.value or "unsaid",
                "chosen": filling is chosen,
                "score": round(filling.link.score, 2),
                "cases": self._cases(keys, f"{filling.filler.kind} {filling.link.value}"),
            }
            for filling in sorted(slot.fillings, key=lambda filling: filling is not chosen)
        ]

    def _forms(self, phrase: Phrase) -> list[Data]:
        head, chosen, _, shape = phrase.frame
        options = sorted(head.forms(shape), key=lambda option: option.value != chosen.value)
        return [
            {
                "form": each.value,
                "chosen": each.value == chosen.value,
                "score": round(each.score, 2),
            }
            for each in options
        ]

    def _generation(self, phrase: Phrase) -> list[Data]:
        head, form, fillings, shape = phrase.frame
        templates, steps = self._pipeline.templates, list[Step]()
        stubs = tuple((fillings[i].link.value, fillings[i].filler.traits) for i in phrase.order)
        agreeing = phrase.template.agreeing_slot
        fillers = dict(part for part in phrase.parts if not isinstance(part, Word))
        agreement = fillers[phrase.order[agreeing]].agreement if agreeing >= 0 else ""
        templates.rewrite(
            templates.word_class(head.word), form.value, shape, stubs, agreement, steps
        )
        return _rules(steps)

    def _cases(self, keys: list[str], option: str) -> list[str]:
        cases = self._pipeline.cases
        found: list[str] = []
        for key in keys:
            own, shipped = cases.user.get(key) or {}, cases.shipped.get(key) or {}
            context, odds = contexts.described(key), {option: 1.0}
            if cases.clues:
                cases.clues.scale(odds, [key])
            if option in own:
                found.insert(0, f"{context}: {own[option]:g} of the user's {sum(own.values()):g}")
            if option in shipped:
                found.append(f"{context}: {shipped[option]:g} of {sum(shipped.values()):g}")
            elif odds[option] != 1:
                found.append(f"{context}: {odds[option]:.2g} times as likely")
        return found


def _target(phrase: Phrase, link: str) -> Tree:
    head, form, fillings, _ = phrase.frame
    lexeme = lexeme_of(head.word)
    properties = {"LEX": head.sources[0].text if lexeme.startswith("<") else lexeme}
    properties |= {**read_form(form.value), **(read_link(link).properties if link else {})}
    fillers = [part for part in phrase.parts if not isinstance(part, Word)]
    children = [_target(filler, fillings[index].link.value) for index, filler in fillers]
    return Tree(category_of(head.word), properties, children)


def _rules(steps: list[Step]) -> list[Data]:
    applied = dict.fromkeys((step.rule, _place(step.file, step.line)) for step in steps)
    return [{"rule": rule, "place": place} for rule, place in applied]


def _place(file: str, line: int) -> str:
    path, home = Path(file), shipped("")
    return f"{path.relative_to(home).as_posix() if path.is_relative_to(home) else file}:{line}"
