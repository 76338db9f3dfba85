"""Says a text in other words: the `equiv` rules, then generation into the same language."""

from shalt.pipeline.outcome import outcome
from shalt.pipeline.stages import Pipeline
from shalt.transfer.native import own_senses
from shalt.transfer.paraphrasing import Paraphraser


def paraphrases(pipeline: Pipeline, back: Pipeline, text: str) -> list[str]:
    """`pipeline` reads the text's language, and `back` writes it. Each changes one sentence."""
    passage = pipeline.analyser.analyse([text])[0]
    graph, paraphraser, found = pipeline.analyse(passage), Paraphraser(pipeline.ours), []
    for each in graph.instances():
        each.senses, each.term, each.rivals, each.fixed = [], "", (), False
    for root in graph.roots():
        own_senses(root, graph.language)
    for statement in graph.statements:
        statement.recalled = passage.text[statement.at : statement.to]
    for statement in graph.statements:
        roots, written, statement.recalled = statement.roots, statement.recalled, ""
        for root in roots:
            for equivalent in paraphraser.equivalents(root):
                own_senses(equivalent, graph.language)
                statement.roots = [equivalent if each is root else each for each in roots]
                found.append(outcome(back, back.generate(graph, {})).text)
        statement.roots, statement.recalled = roots, written
    return [each for each in dict.fromkeys(found) if each != passage.text]
