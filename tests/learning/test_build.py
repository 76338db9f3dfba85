"""A case base is built and tuned from a tiny corpus, and a second run resumes from its stages."""

import gzip
from itertools import product

from shalt.cases.shipped import read_weights
from shalt.knowledge.naming import name_of
from shalt.pipeline.layers import shipped_knowledge
from shalt.pipeline.outcome import outcome
from shalt.pipeline.stages import Pipeline
from shalt.training.build import Build
from shalt.training.corpus import read_corpus

NOUNS = {
    "file": "ファイル",
    "folder": "フォルダー",
    "blick": "絵筆",
    "disk": "ディスク",
    "key": "キー",
}
KINDS = {"": "", "new ": "新しい", "old ": "古い", "large ": "大きな"}
VERBS = {"Open": "を開き", "Close": "を閉じ", "Rename": "の名前を変更し", "Delete": "を削除し"}
PLAN = 'cap = 100\n[caps]\n[held-out]\nc = 10\n[register]\nja = "POLITE=T"\n'


def test_a_tiny_corpus_is_learned_tuned_and_resumed(tmp_path):
    rows = [
        f"{verb} the {kind}{noun}.\t{KINDS[kind]}{NOUNS[noun]}{VERBS[verb]}ます。\t{'abc'[n % 3]}\n"
        for n, (verb, kind, noun) in enumerate(product(VERBS, KINDS, NOUNS))
    ]
    (tmp_path / "train-docs.tsv.gz").write_bytes(gzip.compress("".join(rows).encode()))
    (tmp_path / "plan.toml").write_text(PLAN)
    corpus, work = read_corpus(tmp_path, tmp_path / "plan.toml"), tmp_path / "work"
    assert {row.project for row in corpus.training} == {"a", "b"}
    build = Build(work, 1)
    build.run(corpus, tmp_path)
    build.tune(corpus, tmp_path, rounds=1)

    pipeline = Pipeline("en", shipped_knowledge(), casebase=tmp_path)
    (passage,) = pipeline.analyser.analyse(["Rename the blick."])
    said = outcome(pipeline, pipeline.derive(passage, {}))
    assert said.text == "絵筆の名前を変更します。"
    assert 0.5 < said.confidence <= 1
    learned = pipeline.mapper.constructions.headed_by("V:rename")
    assert "*rename-X.v.X-の-名前-変更する" in {name_of(each.concept) for each in learned}
    assert read_weights("weights", "ja", tmp_path) != read_weights("start", "ja")

    stages = {path: path.stat().st_mtime_ns for path in work.iterdir()}
    build.run(corpus, tmp_path)
    assert stages == {path: path.stat().st_mtime_ns for path in work.iterdir()}
