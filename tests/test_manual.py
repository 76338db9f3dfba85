"""Runs the examples of the README and docs/, in order, in one scratch folder for each page.

A `pycon` block is a doctest. In a `console` block, each `$ command` is followed by what it prints,
where `...` matches anything. A block with `title=NAME` is first written to that file.
"""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page):
    return [t for t in MarkdownIt().parse(page.read_text(encoding="utf-8")) if t.type == "fence"]


def run_console(block, where):
    for step in re.split(r"^\$ ", block.content, flags=re.MULTILINE)[1:]:
        command, expected = re.match(r"((?:.*\\\n)*.*)\n((?s:.*))", step).groups()
        done = subprocess.run(
            ["bash", "-c", command.replace("./run ", "")],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )
        printed = re.sub(r"^Compiling .* for first use\n", "", done.stdout, flags=re.MULTILINE)
        matches = doctest.OutputChecker().check_output(expected, printed, FLAGS)
        assert matches, f"{where}: {command}\nexpected:\n{expected}printed:\n{printed}"


def has_examples(page):
    return any(block.info.startswith(("pycon", "console")) for block in blocks(page))


@pytest.mark.parametrize("page", list(filter(has_examples, PAGES)), ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SHALT_DB", str(tmp_path / "manual.db"))
    monkeypatch.setenv("PYTHONUNBUFFERED", "1")
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    names = {}
    for block in blocks(page):
        where = f"{page.name}:{block.map[0] + 1}"
        if title := re.search(r"title=(\S+)", block.info):
            Path(title[1]).parent.mkdir(parents=True, exist_ok=True)
            Path(title[1]).write_text(block.content, encoding="utf-8")
        elif block.info == "console":
            run_console(block, where)
        elif block.info == "pycon":
            test = doctest.DocTestParser().get_doctest(block.content, names, where, None, 0)
            result = doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False)
            assert not result.failed, where
            names = test.globs


def is_there(target, page):
    name, _, anchor = target.partition("#")
    path = page.parent / name if name else page
    if "://" in target or not anchor or not path.exists():
        return "://" in target or path.exists()
    headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), flags=re.MULTILINE)
    return anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    tokens = MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))
    inline = [child for token in tokens for child in token.children or ()]
    targets = [each.attrs.get("href") or each.attrs.get("src") or "" for each in inline]
    assert [target for target in targets if target and not is_there(target, page)] == []
