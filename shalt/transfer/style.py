"""The discourse parameters that a caller may set, and what they pin."""

import functools
import re
import tomllib
from collections.abc import Mapping
from typing import Any

from shalt.cases import contexts
from shalt.cases.counts import Source
from shalt.formats.placeholders import can_be_numbered, is_c_format
from shalt.runtime.resources import shipped
from shalt.structures.dependency import ROOT, root_shape
from shalt.structures.errors import ShaltError
from shalt.structures.graph import Graph, Instance, Statement

PROFILE = "profile"
MIN_HABIT, HABIT_SHARE = 3, 0.85
"""The user's memory sets a default once it has this many cases, and this share of them agrees."""

_DATA = tomllib.loads(shipped("kb/core/style.toml").read_text(encoding="utf-8"))
PARAMETERS: Mapping[str, list[str]] = {**_DATA["parameters"], PROFILE: list(_DATA["profiles"])}


def checked_style(style: Mapping[str, str] | None) -> dict[str, str]:
    """With values in their usual names, and a profile spelled out under the other settings."""
    checked = {}
    for key, given in (style or {}).items():
        if key not in PARAMETERS:
            raise ShaltError(f"unknown style {key!r}: choose from {', '.join(PARAMETERS)}")
        plain = re.sub(r"[-_/・･ ]", "", str(given)).lower()
        checked[key] = _DATA["synonyms"].get(plain, plain)
        if checked[key] not in PARAMETERS[key]:
            raise ShaltError(
                f"style {key} cannot be {given!r}: choose {' or '.join(PARAMETERS[key])}"
            )
    return {**_DATA["profiles"].get(checked.pop(PROFILE, ""), {}), **checked}


def habits_of(user: Source) -> dict[str, str]:
    """The settings that the user's memory keeps to."""
    rows = {key: user.get(contexts.habit(key)) or {} for key in PARAMETERS}
    return {
        key: value
        for key, row in rows.items()
        for value, count in row.items()
        if count >= max(MIN_HABIT, HABIT_SHARE * sum(row.values()))
    }


def style_for(graph: Graph, style: Mapping[str, str]) -> Mapping[str, str]:
    """Placeholders are numbered only where their format is known to allow it."""
    text = graph.literals()
    wanted = style.get("placeholders", "numbered" if is_c_format(text) else "ordered")
    numbered = wanted == "numbered" and can_be_numbered(text)
    return {**style, "placeholders": "numbered" if numbered else "ordered"}


def assume_role(statement: Statement, role: str) -> None:
    """Makes the last statement of a text end as its role demands, whatever its punctuation."""
    if not statement.roots or statement.recalled:
        return
    root = statement.roots[-1]
    if role == "sentence" and root.link == ROOT:
        root.link = f"{ROOT}:."
    elif role != "sentence" and root.link == f"{ROOT}:.":
        root.link, statement.stop = ROOT, ""


def style_inside(part: Graph, statement: Statement, style: Mapping[str, str]) -> Mapping[str, str]:
    """A quotation or parenthesis has no role, but a quoted command names a button or menu item."""
    inner = {key: value for key, value in style.items() if key != "role"}
    is_command = any("MOOD=imp" in root.form for root in statement.roots)
    is_label = is_command and not statement.stop and part.opening not in ("(", "（")
    return {**inner, "role": "label"} if is_label else inner


def pin_style(root: Instance, style: Mapping[str, str], target: str) -> list[str]:
    """Returns notes on what it pinned."""
    notes = []
    for rule in _rules(target, tuple(style.items())):
        instances = root.every() if rule.get("everywhere") else (e.root for e in root.readings())
        for each in instances:
            if _applies(rule, each):
                each.pin(rule["set"])
                notes.append(f"style {rule['setting']}")
    return list(dict.fromkeys(notes))


@functools.lru_cache(64)
def _rules(target: str, style: tuple[tuple[str, str], ...]) -> list[dict[str, Any]]:
    settings = {f"{key}={value}" for key, value in style}
    return [r for r in _DATA["rules"] if r["target"] == target and r["setting"] in settings]


def _applies(rule: Mapping[str, Any], node: Instance) -> bool:
    return (
        rule.get("shape", root_shape(node)) == root_shape(node)
        and rule.get("kind", node.kind) == node.kind
        and all(node.features.get(k, "") == v for k, v in rule.get("source", {}).items())
        and all(each.role != rule.get("lacks") for each in node.dependents)
    )
