"""Chooses, among all the constructions of a corpus, those worth shipping, and weighs them.

A first pass finds those that recur. A second counts how often the source side of each is met.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import log

from shalt.cases import contexts
from shalt.cases.clues import Fitted
from shalt.cases.constructions import Record, fillers, fits, source_side, turns_negation
from shalt.cases.counts import REST, Counts
from shalt.cases.distance import Distance
from shalt.knowledge.mapping import MappingRules
from shalt.learning.corpus import SHRINKAGE, SMALLEST, Damper
from shalt.learning.logit import Choices
from shalt.structures.dependency import Node, read_link
from shalt.structures.expressions import Conditions, Expression, bind, fragments, pattern

SIGNIFICANT = 20.0
"""The least log-likelihood ratio of a construction's two sides (Dunning, 1993)."""
MAX_RIVALS = 4
LEAST_SHARE = 0.03
USUAL = 0.1
"""A word's translation with this share needs no construction to be found."""
LIGHT = 0.2
"""A word that goes unaligned this often is one that translators leave out."""
CLUED = 8
"""A source side that is met less often gets no clues."""

Seen = tuple[int, str, str, str]
"""One construction in one pair: its root's index, its pattern, its identity and its expression."""
Rows = dict[str, dict[str, Record]]


def identity(expression: Expression, rules: MappingRules) -> str:
    """The same for expressions that differ only in what translation need not keep."""
    root, *others = expression.members
    plain = (m._replace(link=read_link(m.link).relation, form=rules.kept(m.form)) for m in others)
    root = root._replace(link=root.link and read_link(root.link).relation)
    return expression._replace(members=(root, *plain)).write()


class _Candidate:
    __slots__ = "count", "expression", "projects", "seen", "spellings"

    def __init__(self) -> None:
        self.spellings: Counter[str] = Counter()
        self.projects: set[str] = set()
        self.seen = self.count = 0
        self.expression: Expression


class _Side:
    """One source side, with its rival expressions, commonest first."""

    __slots__ = "key", "matches", "rivals", "words"

    def __init__(self, key: str) -> None:
        self.key, self.matches = key, 0
        self.rivals: list[tuple[str, _Candidate]] = []
        self.words: tuple[str, ...] = ()


class Constructions:
    def __init__(
        self, found: Iterable[tuple[str, Seen]], recurring: set[int], rules: MappingRules
    ) -> None:
        """`found` has each with its project; `recurring`, the hashes of pattern and identity."""
        self._rules, self._choices, self.damper = rules, Choices(), Damper()
        candidates: dict[tuple[str, str], _Candidate] = defaultdict(_Candidate)
        for project, (_, key, same, written) in found:
            if hash((key, same)) in recurring:
                candidate = candidates[key, same]
                candidate.spellings[written] += 1
                candidate.projects.add(project)
                candidate.seen += 1
        self._sides: dict[str, dict[Conditions, _Side]] = defaultdict(dict)
        for (key, same), candidate in sorted(candidates.items(), key=lambda item: -item[1].seen):
            said = candidate.expression = Expression.read(candidate.spellings.most_common(1)[0][0])
            side = self._sides[key].setdefault(said.conditions, _Side(source_side(key, said)))
            if len(side.rivals) < MAX_RIVALS:
                side.rivals.append((same, candidate))

    def match(self, source: Sequence[Node], seen: Iterable[Seen], distance: Distance) -> None:
        """Counts the source sides that a pair has, and which of their expressions it took."""
        taken, kept = {each[:3] for each in seen}, self._rules.kept
        for index, root in enumerate(source):
            for nodes in fragments(root):
                key = pattern(nodes, kept)
                for conditions, side in self._sides[key].items() if key in self._sides else ():
                    if (bound := bind(conditions, nodes)) is None:
                        continue
                    if not any(fits(each.expression, root, bound, kept) for _, each in side.rivals):
                        continue
                    if not self.damper.takes("x", side.key):
                        continue
                    side.matches, option = side.matches + 1, REST
                    side.words = side.words or tuple(node.word for node in nodes)
                    for rank, (same, candidate) in enumerate(side.rivals):
                        if (index, key, same) in taken:
                            candidate.count, option = candidate.count + 1, str(rank)
                    if side.rivals[0][1].seen > 3:
                        classes = fillers(nodes, distance.classes)
                        self._choices.add(
                            side, contexts.construction_clues(side.key, nodes, classes), option
                        )

    def finish(self, words: Counts) -> tuple[Rows, Fitted]:
        """`words` has the rows of single words."""
        sides = [(key, side) for key, each in self._sides.items() for side in each.values()]
        total, said = sum(side.matches for _, side in sides), Counter[str]()
        for _, side in sides:
            for _, candidate in side.rivals:
                said[candidate.expression.words] += candidate.count
        rows: Rows = defaultdict(dict)
        priors: dict[_Side, dict[str, float]] = defaultdict(dict)
        for key, side in sides:
            for expression, record in _records(side, words):
                strength = _ratio(record.seen, side.matches, said[expression.words], total)
                if strength < SIGNIFICANT or _is_literal(side.words, expression, words):
                    continue
                if _is_safe(key, side.words, expression, record, words):
                    rows[key][expression.write()] = record
                    if side.matches >= CLUED:
                        priors[side][str(record.rank)] = record.seen

        def prior(side: _Side) -> Mapping[str, float]:
            own = priors.get(side, {})
            return own and {**own, REST: max(1, side.matches - sum(own.values()))}

        return rows, self._choices.fit(prior, SHRINKAGE["x"], SMALLEST)


def _records(side: _Side, words: Counts) -> Iterator[tuple[Expression, Record]]:
    translations = [_translations(words.get(contexts.concept(word), {})) for word in side.words]
    for rank, (_, candidate) in enumerate(side.rivals):
        if candidate.count >= max(2, LEAST_SHARE * side.matches):
            said = {each.word for each in candidate.expression.members if each.variable < 0}
            dropped = sum(said.isdisjoint(each) for each in translations)
            added = len(said.difference(*translations))
            counts = candidate.count, side.matches, len(candidate.projects)
            yield candidate.expression, Record(*counts, rank, dropped, added)


def _is_literal(source: Sequence[str], said: Expression, words: Counts) -> bool:
    """Whether it only says its words as they are usually said. The clues do that better."""
    if said.conditions.variables or said.conditions.whole or said.absorbed:
        return False
    ours = {each.word for each in said.members}
    usual = [_translations(words.get(contexts.concept(word), {}), USUAL) for word in source]
    return ours <= set().union(*usual) and not any(map(ours.isdisjoint, usual))


def _translations(row: Mapping[str, float], share: float = 0.01) -> set[str]:
    least = share * sum(row.values())
    usual = (Expression.read(text) for text, count in row.items() if count >= least)
    return {member.word for each in usual for member in each.members}


def _ratio(both: int, ours: int, theirs: int, total: int) -> float:
    """G², of two sides that are met so often together, and each in all."""
    cells = [
        (both, ours * theirs),
        (ours - both, ours * (total - theirs)),
        (theirs - both, (total - ours) * theirs),
        (total - ours - theirs + both, (total - ours) * (total - theirs)),
    ]
    return 2 * sum(n * log(n * total / product) for n, product in cells if n > 0 and product > 0)


def _is_safe(
    key: str, source: Sequence[str], said: Expression, record: Record, words: Counts
) -> bool:
    """One that changes what is said must be the habit of several projects, not the whim of one."""
    share = record.seen / record.matches
    if turns_negation(key, said):
        return record.seen >= 4 and record.projects > 1 and share >= 0.2
    has_modal = any("MODAL=" in each.form for each in said.members)
    if "MODAL=" in key + said.absorbed and not has_modal and not record.added:
        return False
    if said.conditions.whole or not (record.dropped or record.added):
        return True
    is_term = not said.conditions.variables and all(w.startswith(("N:", "ADJ:")) for w in source)
    if is_term and len(source) > 1 and record.added:
        return share >= 0.3
    if record.seen < 3 or record.projects < 2:
        return False
    if record.added:
        return share >= (0.1 if record.dropped else 0.25)
    rows = (words.get(contexts.concept(word), {}) for word in source)
    light = sum(row.get(contexts.UNSAID, 0) > LIGHT * sum(row.values()) for row in rows)
    # With variables, a marker or a feature may say the word. Without, it is simply left out.
    if said.conditions.variables:
        return share >= (0.15 if light >= record.dropped else 0.25)
    return share >= (0.4 if light >= record.dropped else 0.6)
