"""Turns a derivation into what the caller gets: text, confidence, warnings and alternatives."""

from collections.abc import Iterator, Mapping

from rapidfuzz.distance import Indel

from shalt.generation.surface import Writer
from shalt.languages import adapter
from shalt.pipeline.confidence import confidence
from shalt.pipeline.stages import Pipeline
from shalt.structures.derivation import Derivation
from shalt.structures.graph import Instance, Sense
from shalt.structures.packed import Phrase
from shalt.structures.passage import Piece
from shalt.structures.records import Span, Translation

MAX_ALTERNATIVES = 3


def outcome(
    pipeline: Pipeline,
    derivation: Derivation,
    analysed: str = "",
    given: str = "",
    preferred: str = "",
) -> Translation:
    """The source serves the alignment alone: `given` as it was written, `analysed` normalised.

    With `preferred`, the wordings that come before that one are left out.
    """
    graph, generated = derivation.graph, derivation.generated()

    def write(phrases: Mapping[Instance, Phrase]) -> list[Piece]:
        return Writer(adapter(pipeline.target), derivation.style, phrases).write(graph)

    pieces = write(derivation.best())
    wordings = [pieces, *map(write, _runners_up(derivation))]
    if graph.repaired:
        wordings.insert(0, pieces := [Piece(graph.repaired, ((0, len(analysed)),))])
    if preferred:
        texts = ["".join(piece.text for piece in each) for each in wordings]
        pieces, *_ = wordings = wordings[texts.index(preferred) :]
    text, *others = dict.fromkeys("".join(piece.text for piece in each) for each in wordings)
    phrases = [phrase for ranked in generated.values() for phrase in ranked[0].phrase.walk()]
    senses = [sense for phrase in phrases if (sense := phrase.frame.head.sense)]
    unknown = list(dict.fromkeys(sense.instances[0].text for sense in senses if _is_unknown(sense)))
    statements = [each for _, each in graph.parts() if not each.recalled]
    if graph.repaired:
        statements, unknown = [], [word for word in unknown if word in text]
    warnings = [f"unknown word: {word}" for word in unknown]
    warnings += [f"lossy transfer: {step.loss}" for step in derivation.steps() if step.loss]
    for each in statements:
        if each.roots[1:] or any(n.link == "PIECE" for root in each.roots for n in root.walk()):
            warnings.append(
                f"translated in pieces: {analysed[each.at : each.to][:60]}".removesuffix(": ")
            )
    if any(phrase.template.faulty for phrase in phrases):
        warnings.append("the generation grammar failed on a phrase, whose words stand in a row")
    return Translation(
        text,
        confidence(derivation, pipeline.confidence_weights),
        warnings,
        others[:MAX_ALTERNATIVES],
        bool(graph.statements) and not statements and not graph.repaired,
        unknown,
        list(_alignment(pieces, analysed, given)) if given else [],
    )


def _is_unknown(sense: Sense) -> bool:
    """An acronym or a capitalised name is expected to pass through."""
    text = sense.instances[0].text
    return sense.origin == "unknown" and not (text.isascii() and text.isupper())


def _runners_up(derivation: Derivation) -> Iterator[dict[Instance, Phrase]]:
    """The best phrases with one changed, least loss first."""
    changes = [
        (ranked[0].score - other.score, root, other.phrase)
        for root, ranked in derivation.generated().items()
        for other in ranked[1:]
    ]
    changes.sort(key=lambda change: change[0])
    for _, root, phrase in changes[:MAX_ALTERNATIVES]:
        yield {**derivation.best(), root: phrase}


def _alignment(pieces: list[Piece], analysed: str, given: str) -> Iterator[tuple[Span, Span]]:
    places = list(range(len(analysed) + 1))
    if analysed != given:
        # Inside a stretch that was respelled, every place maps to its start.
        at = place = 0
        for same in Indel.editops(analysed, given).as_matching_blocks():
            places[at : same.a] = [place] * (same.a - at)
            at, place = same.a + same.size, same.b + same.size
            places[same.a : at] = range(same.b, place)
        places[-1] = len(given)
    done = 0
    for piece in pieces:
        for at, to in piece.spans:
            yield (places[at], places[to]), (done, done + len(piece.text))
        done += len(piece.text)
