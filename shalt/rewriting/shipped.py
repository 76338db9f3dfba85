"""The grammars that the pipeline runs."""

import functools
from pathlib import Path

from shalt.formats.resources import shipped
from shalt.rewriting.grammar import Grammar


@functools.lru_cache(maxsize=16)
def pipeline_grammar(language: str, stage: str, layers: tuple[Path, ...] = ()) -> Grammar:
    """`stage` is `analysis` or `generation`. A layer adds its own LANGUAGE/STAGE folder, if any."""
    own = [folder for layer in layers if (folder := layer / language / stage).is_dir()]
    return Grammar(shipped(f"grammars/{language}/{stage}"), *own)
