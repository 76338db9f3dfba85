"""Reads wording.toml."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any


@cache
def wording(language: str) -> dict[str, Any]:
    table = tomllib.loads(files(__package__).joinpath("wording.toml").read_text("utf-8"))
    return dict(table[language])


def plural_categories(language: str) -> list[str]:
    return list(wording(language)["plural"])
