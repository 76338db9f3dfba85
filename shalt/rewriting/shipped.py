"""The grammars that the pipeline runs."""

import functools
from pathlib import Path

from shalt.rewriting.grammar import Grammar
from shalt.rewriting.loading import grammar_files
from shalt.runtime.resources import shipped


@functools.lru_cache(maxsize=16)
def pipeline_grammar(language: str, stage: str, layers: tuple[Path, ...] = ()) -> Grammar:
    """`stage` is `analysis` or `generation`. A layer adds its own LANGUAGE/STAGE folder, if any."""
    folders = [layer / language / stage for layer in layers]
    own = [folder for folder in folders if folder.is_dir() and grammar_files(folder)]
    return Grammar(shipped(f"grammars/{language}/{stage}"), *own)
