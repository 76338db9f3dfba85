"""YAML catalogs: Rails', under a root key that names the language, Hugo's, and plain ones."""

import re
from dataclasses import dataclass

from shalt.documents.job import Job
from shalt.documents.outline import Entry, Format, Node, Outline, Target, group, leaf, whole
from shalt.documents.plurals import CATEGORIES
from shalt.formats import yaml
from shalt.formats.escapes import escaped
from shalt.formats.yaml import Value
from shalt.structures.errors import ShaltError
from shalt.structures.records import Span

_TAG = re.compile(r"[a-z]{2}(?:[-_][A-Za-z]{2,4})?")
_NOTES = ("id", "description", "hash", "leftdelim", "rightdelim")
_TIME_FIELD = re.compile(r"%[-_0^]?[A-Za-z]")
_COUNT = re.compile(r"(?i)[{.]count\b")
_UNPRINTABLE = "\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufeff\ufffe\uffff"
_SPECIAL = re.compile(f'["\\\\\t\n{_UNPRINTABLE}]')
_LINE = rf"[^\s{_UNPRINTABLE}](?:[^\n\t{_UNPRINTABLE}]*[^\s{_UNPRINTABLE}])?"
# Rails reads YAML 1.1, in which these words are booleans.
_PLAIN = re.compile(
    rf"(?!(?i:y|n|yes|no|on|off|true|false|null)\Z)(?=[^\W\d])(?!.*(?:: |:\Z| #)){_LINE}"
)


@dataclass(eq=False, kw_only=True)
class _Scalar(Entry):
    body: str
    is_in_flow: bool

    def written(self, target: Target, earlier: Entry | None) -> str:
        """In the source's style, if that can hold it."""
        text, style = target.text, self.body[:1]
        if style in "|>" and (block := self._block(text)):
            return block
        if style == "'" and re.fullmatch(_LINE, text):
            return "'" + text.replace("'", "''") + "'"
        if style not in "\"'|>" and not self.is_in_flow and _PLAIN.fullmatch(text):
            return text
        return f'"{escaped(text, _SPECIAL)}"'

    def _block(self, text: str) -> str:
        found = re.match(r"([|>]-?(?: .*)?)\n+( +)", self.body)
        if not found or text.endswith("\n") == self.body.startswith(("|-", ">-")):
            return ""
        lines = text.removesuffix("\n").split("\n")
        if not (
            lines[0] and lines[-1] and all(re.fullmatch(_LINE, each) for each in lines if each)
        ):
            return ""
        header = "|" + found[1][1:] if lines[1:] else found[1]
        return "\n".join([header, *(each and found[2] + each for each in lines)])


def read(text: str, job: Job) -> Outline:
    documents = yaml.parse(text, job.name)
    if len(documents) != 1 or documents[0].members is None:
        nodes = (_node(None, each.at, each, text, False) for each in documents)
        return Outline(whole(text, nodes))
    top, language = documents[0], _language(documents)
    top = top.items()[0][1] if language else top
    root = whole(text, _members(top, text), _inner_at(top, text), "," * top.is_flow)
    return Outline(root, language.string or "" if language else "")


def retarget(text: str, job: Job, existing: str) -> str:
    key = _language(yaml.parse(text, job.name))
    if key is None or (key.string or "").startswith(job.to):
        return text
    if not (key.string or "").startswith(job.source):
        raise ShaltError(f"{job.name}: its root key names {key.string}, not {job.source}")
    return text[: key.at] + text[key.at : key.to].replace(key.string or "", job.to) + text[key.to :]


def _language(documents: list[Value]) -> Value | None:
    items = documents[0].items() if len(documents) == 1 else []
    is_rails = (
        len(items) == 1 and items[0][1].is_mapping and _TAG.fullmatch(items[0][0].string or "")
    )
    return items[0][0] if is_rails and items[0][0].string not in ("ui", "db", "js") else None


def _inner_at(value: Value, text: str) -> int:
    """After a bracket, or else after the last line before its members that is not a comment."""
    at = yaml.scalar_at(value, text)
    if value.is_flow:
        return at + (text[at] in "[{")
    while (start := text.rfind("\n", 0, at)) >= 0 and text[start:at].lstrip()[:1] in ("", "#"):
        at = start
    return 0 if start < 0 and text[:at].lstrip()[:1] in ("", "#") else at


def _members(value: Value, text: str) -> list[Node]:
    if not value.is_mapping:
        return [
            _node(_id(each), each.at, each, text, value.is_flow) for each in value.members or ()
        ]
    items = value.items()
    keys = {key.string for key, _ in items}
    is_message = keys & {"translation", "other"} and keys <= {"translation", *_NOTES, *CATEGORIES}
    for key, each in items:
        each.is_text &= not (is_message and key.string in _NOTES)
    return [_node(key.string or "?", key.at, each, text, value.is_flow) for key, each in items]


def _id(item: Value) -> str | None:
    """Hugo may list its messages, each with an id."""
    return next((value.string for key, value in item.items() if key.string == "id"), None)


def _node(key: str | None, at: int, value: Value, text: str, is_in_flow: bool) -> Node:
    span: Span = (at, value.to)
    if value.members is not None:
        nodes = _members(value, text)
        node = group(text, key, span, max(at, _inner_at(value, text)), nodes, "," * value.is_flow)
        forms = [each for each in nodes if each.key not in _NOTES]
        if all(each.key in CATEGORIES and each.entry for each in forms):
            # Hugo writes every message as `other`, counted or not.
            node.is_plural = len(forms) > 1 or bool(_COUNT.search(text, *span))
            node.has_zero = True
        return node
    words, body = value.string or "", (yaml.scalar_at(value, text), value.to)
    is_text = value.is_text and any(map(str.isalpha, _TIME_FIELD.sub("", words)))
    entry = _Scalar(words, body=text[body[0] : body[1]], is_in_flow=is_in_flow)
    return leaf(text, key, span, body, entry if is_text else None)


FORMAT = Format(read, retarget)
