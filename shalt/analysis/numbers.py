"""Makes one span of a number with its sign, its currency and its groups of digits.

Numerals in words have become figures by now: each language's `normalise` reads its own.
"""

import re
from collections.abc import Iterable, Iterator

from shalt.analysis.protection import Span
from shalt.structures.dependency import NUMBER

_CURRENCIES = "¥￥€£₩₹¢"
# A minus sign after a word or a bracket subtracts.
_PREFIX = re.compile(rf"(?:(?<![A-Za-z0-9)])[−－±])?[{_CURRENCIES}]?$")
_SUFFIX = re.compile(rf"°[CF]?(?![A-Za-z])|[℃℉‰]|[{_CURRENCIES}](?!\d)")
_GROUPS = re.compile(r"[-+]?[1-9]\d{0,2}(?:[ \u00a0\u2009\u202f]\d{3})+(?:\.\d+)?(?![.,]?\d)")


def whole_numbers(text: str, spans: Iterable[Span]) -> Iterator[Span]:
    """The spans, in which "−20°C", "¥500" and "1 000 000" are one number each."""
    done, following = 0, list(spans)
    for index, span in enumerate(following):
        if span.at < done:
            continue
        if span.word == NUMBER:
            prefix = _PREFIX.search(text, max(done, span.at - 2), span.at)
            to = _last_group(text, following, index)
            suffix = _SUFFIX.match(text, to)
            if suffix:
                to = _end_of_span(following, index, suffix.end())
            span = Span(prefix.start() if prefix else span.at, to, NUMBER)
        done = span.to
        yield span


def _last_group(text: str, spans: list[Span], index: int) -> int:
    groups = _GROUPS.match(text, spans[index].at)
    return _end_of_span(spans, index, groups.end()) if groups else spans[index].to


def _end_of_span(spans: list[Span], index: int, to: int) -> int:
    """This offset, or the end of the span that it would cut."""
    while index + 1 < len(spans) and spans[index + 1].at < to:
        index += 1
    return max(to, spans[index].to)
