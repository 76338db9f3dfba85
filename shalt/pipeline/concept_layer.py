"""What acts between disambiguation and generation: conceptual transfer, context and style."""

from collections.abc import Callable, Mapping

from shalt.analysis.context import Context
from shalt.knowledge.base import Knowledge
from shalt.knowledge.view import ConceptView
from shalt.pipeline.style import assume_role, pin_style
from shalt.structures.dependency import Node
from shalt.structures.derivation import Derivation
from shalt.structures.passage import Unit
from shalt.structures.pins import Pins
from shalt.transfer.concept_mapper import ConceptMapper


class ConceptLayer:
    def __init__(
        self, source: str, target: str, knowledge: Knowledge, is_known: Callable[[str], object]
    ) -> None:
        self._target, self._view = target, ConceptView(source, knowledge)
        self.mapper = ConceptMapper(self._view, target, is_known)

    def context(self) -> Context:
        return Context(self._view, self._target)

    def prepare(
        self, derivation: Derivation, unit: Unit, style: Mapping[str, str], context: Context | None
    ) -> list[tuple[Node, Pins]]:
        """Replaces the unit's DSs by ones that the target can say, and gives each with its pins."""
        if unit in derivation.recalled:
            return [(root, Pins()) for root in unit.roots]
        units, prepared = derivation.passage.units, []
        aside = unit not in units
        if "role" in style and unit is units[-1]:
            assume_role(unit, style["role"])
        # A command that a sentence quotes is the name of a button or a menu item.
        is_command = any("MOOD=imp" in root.form for root in unit.roots)
        is_label = aside and is_command and not unit.stop and derivation.passage.quotes(unit)
        style = {**style, "role": "label"} if is_label else style
        for root in unit.roots:
            (root, pins), steps = self.mapper.transfer(root)
            derivation.notes += [step.note for step in steps]
            derivation.warnings += [f"lossy transfer: {step.loss}" for step in steps if step.loss]
            if context:
                derivation.notes += context.resolve(root, pins, aside)
            derivation.notes += pin_style(root, style, self._target, pins, aside and not is_label)
            prepared.append((root, pins))
        unit.roots = [root for root, _ in prepared]
        return prepared
