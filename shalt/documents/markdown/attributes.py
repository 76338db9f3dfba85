"""The text that readers see inside a tag: a picture's description, or the title of a shortcode."""

import re
from collections.abc import Iterator
from functools import partial

from shalt.documents import tags
from shalt.documents.job import Job
from shalt.documents.segments import Edit, Segment

_SHOWN = re.compile(
    r"""(?:(?<=\s)(?:title|label|caption|alt|summary|header|text|content)\s*=\s*"""
    r"""|\A\{\{[<%]\s*(?:details|expand|collapse|tab)\s+)"(?P<value>[^"\\\n]+)\""""
)


def edits(tag: str, job: Job) -> Iterator[Edit]:
    if tag.startswith("<"):
        yield from tags.attribute_edits(tags.start_tag(tag), job)
    elif tag.startswith(("{{<", "{{%", "{%")) and tag[3:5] != "/*":
        for found in _SHOWN.finditer(tag):
            yield Edit(*found.span("value"), partial(_quoted, job.add(found["value"])))


def _quoted(segment: Segment) -> str:
    """Liquid has no escape for a quotation mark."""
    return re.sub(r'"([^"]*)"', r"“\1”", segment.text).replace('"', "”")
