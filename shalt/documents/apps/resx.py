""".NET's .resx and .resw files."""

import re

from shalt.documents.job import Job
from shalt.documents.outline import Format, Node, Outline, XmlText, leaf, whole
from shalt.formats import xml
from shalt.formats.xml import Element

# A designer keeps every property of a form's controls here, and only these are text.
_SHOWN = re.compile(r"\.(?:\w*(?:Text|Title|Caption|ToolTip|Description)|AccessibleName|Items\d*)$")
# The second is ResXManager's.
_LOCKED = re.compile(r"\{Locked\}|@Invariant(?![-:\w])")


def read(text: str, job: Job) -> Outline:
    root = xml.parse_as("root", "a .resx file", text, job.name)
    items = root.children("data")
    is_form = any(each.get("name").startswith(">>") for each in items)
    preamble = [each for each in root.children() if items and each.at < items[0].at]
    inner_at = preamble[-1].to if preamble else root.inner_at
    return Outline(whole(text, (_node(each, text, is_form) for each in items), inner_at))


def _node(data: Element, text: str, is_form: bool) -> Node:
    name, span, value = data.get("name"), (data.at, data.to), data.child("value")
    is_string = data.get("type", "System.String").startswith("System.String")
    is_locked = any(_LOCKED.search(each.text()) for each in data.children("comment"))
    is_shown = not is_form or (_SHOWN.search(name) and not name.startswith(">>"))
    if (
        value
        and value.content
        and is_string
        and is_shown
        and not (is_locked or data.get("mimetype"))
    ):
        return leaf(text, name, span, (value.inner_at, value.inner_to), XmlText(value.text()))
    node = leaf(text, name, span, span, None)
    node.is_optional = True
    return node


FORMAT = Format(read)
