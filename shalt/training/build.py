"""Builds a case base from a corpus. Every stage is cached, so an interrupted build resumes."""

import dataclasses
import gc
import logging
import pickle
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

from shalt.cases.clues import write_clues
from shalt.cases.constructions import by_trigger
from shalt.cases.contexts import construction
from shalt.cases.shipped import FOLDER, files, read_weights, write_weights
from shalt.languages import LANGUAGES
from shalt.learning.core import core_cases
from shalt.learning.ngrams import write_ngrams
from shalt.pipeline.layers import shipped_knowledge
from shalt.pipeline.stages import Pipeline
from shalt.runtime.batches import batched
from shalt.runtime.cache import digest
from shalt.runtime.resources import shipped
from shalt.runtime.tables import write_table
from shalt.structures.records import Pair
from shalt.training import stages
from shalt.training.calibration import calibrate
from shalt.training.corpus import Corpus, analyse, stored
from shalt.training.stages import Material, read
from shalt.training.tuning import tune

CHUNK = 10_000
ROUNDS = 4
CORE_WEIGHT = 4
"""Each written case counts as this many of the corpus."""

_log = logging.getLogger(__name__)
_CODE = Path(__file__).parents[1]
_ANALYSIS = "languages", "analysis", "messages"
_LEARNING = "cases", "learning", "training", "structures", "generation"
_DECODING = "transfer", "generation", "pipeline", "training", "knowledge"

Task = tuple[Path, Callable[..., Any], tuple[Any, ...]]


class Build:
    """`work` holds the stages, under names that change with their code, grammars and input."""

    def __init__(self, work: Path, jobs: int) -> None:
        self._work, self._jobs = work, jobs
        grammars = [shipped(f"{home}/{code}") for home in ("grammars", "kb") for code in LANGUAGES]
        self.analysis = _version([*grammars, *(_CODE / name for name in _ANALYSIS)])
        self.decoding = _version([shipped("kb"), *(_CODE / name for name in _DECODING)])
        self.learning = _version(_CODE / name for name in _LEARNING)

    def run(self, corpus: Corpus, folder: Path) -> None:
        """Writes the counts, clues and n-grams for both directions into the folder."""
        parts, sides = batched(corpus.training, CHUNK), range(len(LANGUAGES))
        core = FOLDER / "core.tsv"
        chunks = self._stage(
            (self._path("analyses", self.analysis, repr(part)), analyse, (part,)) for part in parts
        )
        chunks += self._stage([(self._path("core", self.analysis, core), _core, (core,))])
        projects = [row.project for row in corpus.training] + ["core"] * len(read(chunks[-1])[0])
        publishers = [corpus.publishers.get(each, each) for each in projects]
        material = Material(chunks, projects, publishers, corpus.register)
        inputs, plan = [each.name for each in chunks], repr((corpus.register, corpus.publishers))
        (links,) = self._stage([(self._path("links", *inputs), stages.align, (material,))])
        material = dataclasses.replace(material, links=links)

        def both(stage: Callable[..., Any], *more: Sequence[Path]) -> list[Task]:
            names = (
                self._path(f"{stage.__name__}-{code}", links.name, self.learning, plan)
                for code in LANGUAGES
            )
            return [
                (name, stage, (material, side, *(each[side] for each in more)))
                for side, name in zip(sides, names, strict=True)
            ]

        surveys = self._stage(both(stages.survey))
        material = dataclasses.replace(material, surveys=surveys)
        choices, candidates = (
            self._stage(both(each)) for each in (stages.choices, stages.candidates)
        )
        constructions = self._stage(both(stages.constructions, candidates, choices))
        with ProcessPoolExecutor(self._jobs) as pool:
            targets = [files(code, folder) for code in LANGUAGES]
            list(pool.map(_write, targets, surveys, choices, constructions))

    def tune(self, corpus: Corpus, folder: Path, rounds: int = ROUNDS) -> None:
        """Writes the weights of the one score, and then of confidence, for the folder's cases."""
        pairs = [Pair(*row[:2]) for row in corpus.held_out]
        for name, stage in (("weights", _tuned), ("confidence", _calibrated)):
            inputs = [path for code in LANGUAGES for path in files(code, folder)]
            inputs += [FOLDER / "start.toml", folder / "weights.toml"][: 1 + (name != "weights")]
            version = digest([self.analysis, self.decoding, repr((pairs, rounds)), *inputs])
            tasks = (
                (self._path(f"{name}-{code}", version), stage, (pairs, code, folder, rounds))
                for code in LANGUAGES
            )
            found = dict(zip(LANGUAGES, map(read, self._stage(tasks)), strict=True))
            write_weights(name, found, folder)

    def _path(self, stage: str, *inputs: Path | str) -> Path:
        return self._work / f"{stage}-{digest(inputs)}"

    def _stage(self, tasks: Iterable[Task]) -> list[Path]:
        tasks = list(tasks)
        self._work.mkdir(parents=True, exist_ok=True)
        with ProcessPoolExecutor(self._jobs) as pool:
            for path in pool.map(_run, [task for task in tasks if not task[0].exists()]):
                _log.info("made %s", path.name)
        return [path for path, *_ in tasks]


def _version(folders: Iterable[Path]) -> str:
    paths = (path for folder in folders for path in sorted(folder.rglob("*")))
    return digest(path for path in paths if path.is_file() and path.suffix != ".pyc")


def _run(task: Task) -> Path:
    path, stage, arguments = task
    gc.set_threshold(300_000, 20, 1000)  # The counts are many, and never garbage.
    result, draft = stage(*arguments), path.with_suffix(".draft")
    draft.write_bytes(result if isinstance(result, bytes) else pickle.dumps(result))
    return draft.replace(path)


def _core(path: Path) -> bytes:
    return stored(case for _ in range(CORE_WEIGHT) for case in core_cases(path))


def _tuned(pairs: Sequence[Pair], source: str, folder: Path, rounds: int) -> dict[str, float]:
    return tune(pairs, source, folder, read_weights("start", source), rounds, _log.info)


def _calibrated(pairs: Sequence[Pair], source: str, folder: Path, _: int) -> dict[str, float]:
    return calibrate(pairs, Pipeline(source, shipped_knowledge(), casebase=folder))


def _write(targets: Sequence[Path], surveyed: Path, chosen: Path, constructed: Path) -> None:
    gc.disable()
    survey, (rows, clues, units), (built, more) = map(read, (surveyed, chosen, constructed))
    records = {construction(key): by_trigger(row) for key, row in built.items()}
    write_table(targets[0], [*rows.items(), *survey.topics.items(), *records.items()])
    write_clues(targets[1], [survey.arcs, *clues, more])
    write_ngrams(targets[2], units)
