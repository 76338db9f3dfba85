"""Turns a derivation into what the caller gets: text, confidence, warnings and alternatives."""

from collections.abc import Iterator, Mapping

from rapidfuzz.distance import Indel

from shalt.generation.surface import Writer
from shalt.languages import adapter
from shalt.pipeline.confidence import confidence
from shalt.pipeline.stages import Pipeline
from shalt.structures.concepts import Sense
from shalt.structures.dependency import Node
from shalt.structures.derivation import Derivation
from shalt.structures.packed import Phrase
from shalt.structures.passage import Piece
from shalt.structures.records import Span, Translation

MAX_ALTERNATIVES = 3


def outcome(
    pipeline: Pipeline, derivation: Derivation, given: str, style: Mapping[str, str]
) -> Translation:
    """`given` is the source as the user wrote it, before it was normalised."""
    passage, best = derivation.passage, derivation.best()

    def write(phrases: Mapping[Node, Phrase]) -> list[Piece]:
        return Writer(adapter(pipeline.target), style, phrases, derivation.recalled).write(passage)

    pieces = write(best)
    wordings = [pieces, *map(write, _runners_up(derivation))]
    if derivation.repaired:
        wordings.insert(0, pieces := [Piece(derivation.repaired, ((0, len(passage.text)),))])
    text, *others = dict.fromkeys("".join(piece.text for piece in each) for each in wordings)
    units = [unit for unit in passage.all_units() if unit not in derivation.recalled]
    phrases = [phrase for unit in units for root in unit.roots for phrase in best[root].walk()]
    senses = [sense for phrase in phrases if (sense := phrase.frame.head.sense)]
    unknown = list(dict.fromkeys(sense.nodes[0].text for sense in senses if _is_unknown(sense)))
    if derivation.repaired:
        units, unknown = [], [word for word in unknown if word in text]
    warnings = [f"unknown word: {word}" for word in unknown] + derivation.warnings
    for unit in units:
        if len(unit.roots) > 1 or any(
            n.link == "PIECE" for root in unit.roots for n in root.walk()
        ):
            warnings.append(f"translated in pieces: {passage.text[unit.at : unit.to][:60]}")
    if any(phrase.template.faulty for phrase in phrases):
        warnings.append("the generation grammar failed on a phrase, whose words stand in a row")
    return Translation(
        text,
        confidence(pipeline.source, derivation),
        warnings,
        others[:MAX_ALTERNATIVES],
        bool(passage.units) and not units and not derivation.repaired,
        unknown,
        list(_alignment(pieces, passage.text, given)),
    )


def _is_unknown(sense: Sense) -> bool:
    """An acronym or a capitalised name is expected to pass through."""
    text = sense.nodes[0].text
    return sense.origin == "unknown" and not (text.isascii() and text.isupper())


def _runners_up(derivation: Derivation) -> Iterator[dict[Node, Phrase]]:
    """The best phrases with one changed, least loss first."""
    recalled = {root for unit in derivation.recalled for root in unit.roots}
    changes = [
        (ranked[0].score - other.score, root, other.phrase)
        for root, ranked in derivation.ranked.items()
        if root not in recalled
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
