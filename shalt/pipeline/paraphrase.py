"""Says a text in other words: the `equiv` rules, then the language's own generation grammar."""

import functools
from collections.abc import Sequence

from shalt.generation.surface import Writer
from shalt.languages import adapter
from shalt.pipeline.stages import Pipeline
from shalt.structures.concepts import COPY, Expression, Member, Sense
from shalt.structures.dependency import Node, root_shape, traits
from shalt.structures.packed import Cover, Filling, Head, Option, Phrase, Slot
from shalt.transfer.paraphrasing import Paraphraser


def paraphrases(pipeline: Pipeline, back: Pipeline, text: str) -> list[str]:
    """`pipeline` reads the text's language, and `back` writes it. Each changes one sentence."""
    passage = pipeline.analyser.analyse([text])[0]
    paraphraser = Paraphraser(pipeline.source, pipeline.knowledge)
    for root in passage.roots():
        pipeline.disambiguator.settle(root, {})

    def say(root: Node) -> Phrase:
        return back.search.phrases(_cover(root), root_shape(root))[0]

    phrases, found = {root: say(root) for root in passage.roots()}, []
    for unit in passage.units:
        others = {u: passage.text[u.at : u.to] for u in passage.units if u is not unit}
        for root in unit.roots:
            for equivalent in paraphraser.equivalents(root):
                said = {**phrases, equivalent: say(equivalent)}
                original, unit.roots = (
                    unit.roots,
                    [equivalent if r is root else r for r in unit.roots],
                )
                pieces = Writer(adapter(pipeline.source), {}, said, others).write(passage)
                found.append("".join(piece.text for piece in pieces))
                unit.roots = original
    return [each for each in dict.fromkeys(found) if each != passage.text]


def _cover(node: Node) -> Cover:
    """The DS as a packed one with nothing left to choose."""
    is_name = node.category == "N" and node.text[:1].isupper() and not node.form
    word = COPY if is_name else node.word
    sense = Sense((node,), Expression((Member(word),)), {}, 0.0, "written")
    slots = [
        Slot([Filling(0.0, Option(0.0, each.link, {}), _cover(each))], each)
        for each in node.dependents
    ]
    head = Head(word, functools.partial(_only, node.form), slots, (node,), sense)
    links = [each.link for each in node.dependents]
    return Cover(node.kind, [head], traits(node.kind, node.form, links))


def _only(form: str, shape: str) -> Sequence[Option]:
    return (Option(0.0, form, {}),)
