"""Rounds of changes to a source and edits of its output lose and misplace nobody's text."""

import itertools
import re
from random import Random
from typing import NamedTuple

import pytest

from shalt.documents import Output, Settings, Stored, open_document, update_document


class Shape(NamedTuple):
    """A file is `whole` round its items. A person may put a `remark` before an item's line."""

    name: str
    whole: str
    item: str
    joint: str = "\n"
    remark: str = ""


XLIFF_1 = '<xliff version="1.2"><file original="a" source-language="en"><body>\n@\n</body></file>'
XLIFF_2 = '<xliff version="2.0" srcLang="en"><file id="f">\n@\n</file>'
NOTE = "<!-- {} -->\n"
SHAPES = {
    "po": Shape("a.po", "@\n", 'msgctxt "{key}"\nmsgid "{text}"\nmsgstr ""', "\n\n"),
    "xliff 1.2": Shape(
        "a.xlf",
        XLIFF_1 + "</xliff>",
        '<trans-unit id="{key}"><source>{text}</source></trans-unit>',
        remark=NOTE,
    ),
    "xliff 2.0": Shape(
        "a.xlf",
        XLIFF_2 + "</xliff>",
        '<unit id="{key}"><segment><source>{text}</source></segment></unit>',
        remark=NOTE,
    ),
    "json": Shape("a.json", '{"app": {\n@\n}}\n', '  "{key}": "{text}"', ",\n"),
    "json array": Shape("a.json", '{"steps": [@]}', '"{text}"', ", "),
    "android": Shape(
        "a.xml",
        "<resources>\n@\n</resources>",
        '  <string name="{key}">{text}</string>',
        remark=NOTE,
    ),
    "strings": Shape("a.strings", "@\n", '/* A note */\n"{key}" = "{text}";', "\n\n", "// {}\n"),
    "stringsdict": Shape(
        "a.stringsdict",
        "<plist><dict>\n@\n</dict></plist>",
        "<key>{key}</key>\n<string>{text}</string>",
        remark=NOTE,
    ),
    "xcstrings": Shape(
        "a.xcstrings",
        '{"sourceLanguage": "en", "strings": {\n@\n}}',
        '"{key}": {{"localizations": {{"en": {{"stringUnit": {{"value": "{text}"}}}}}}}}',
        ",\n",
    ),
    "qt": Shape(
        "a.ts",
        "<TS><context><name>A</name>\n@\n</context></TS>",
        "<message><comment>{key}</comment><source>{text}</source></message>",
        remark=NOTE,
    ),
    "properties": Shape("a.properties", "language=日本語\n@\n", "{key} = {text}", remark="# {}\n"),
    "resx": Shape(
        "a.resx",
        "<root>\n@\n</root>",
        '<data name="{key}"><value>{text}</value></data>',
        remark=NOTE,
    ),
    "yaml": Shape("a.yml", "en:\n  app:\n@\n", "    {key}: {text}", remark="    # {}\n"),
    "hugo": Shape("a.yml", "@\n", "- id: {key}\n  translation: {text}", "\n\n", "# {}\n"),
    "fluent": Shape("a.ftl", "@\n", "{key} =\n    .label = {text}", remark="# {}\n"),
    "markdown": Shape("a.md", "```\ncode\n```\n\n@\n", "{text}", "\n\n", "{}\n\n"),
    "markdown list": Shape("a.md", "@\n", "- {text}"),
    "markdown table": Shape("a.md", "| 1 |\n|---|\n@\n", "| {text} |"),
    "html": Shape("a.html", "<body>\n@\n</body>\n", "<p>{text}</p>", remark="<p>{}</p>\n"),
    "text": Shape("a.txt", "@\n", "{text}", "\n\n", "{}\n\n"),
}
VERBS = ["Open", "Close", "Delete", "Never move"]
NOUNS = ["files", "windows", "old printers", "tables of the report"]
REMARK = "覚え書き"


def spelled(number):
    return str(number).translate(str.maketrans("0123456789", "あいうえおかきくけこ"))


class Project:
    def __init__(self, translator, shape, random):
        self.translator, self.shape, self.random = translator, shape, random
        self.numbers, self.stored = itertools.count(10), Stored()
        self.items = [self.item(next(self.numbers)) for _ in range(5)]
        self.is_keyed = "{key}" in shape.item
        self.edits, self.remarks, self.ever = {}, [], {}

    def item(self, number):
        return number, f"{self.random.choice(VERBS)} {number} {self.random.choice(NOUNS)}."

    def run(self, **settings):
        lines = (self.shape.item.format(key=f"k{n}", text=text) for n, text in self.items)
        source = self.shape.whole.replace("@", self.shape.joint.join(lines)).encode()
        name, output = self.shape.name, Output("out", self.stored)
        done = update_document(
            self.translator, source, name, Settings("ja", **settings), None, output
        )
        self.stored = done.stored
        return done.summary

    def translations(self):
        """By the number of their source."""
        rows = open_document(None, self.stored.output, self.shape.name, Settings("ja")).rows
        said = [(row, row.entry.held.text) for row in rows if REMARK not in row.source]
        if self.is_keyed:
            keys = ((re.search(r"k(\d+)", row.key), text) for row, text in said)
            return {int(key[1]): text for key, text in keys if key}
        return {number: text for (number, _), (_, text) in zip(self.items, said, strict=True)}

    def change_source(self):
        items, at = self.items, self.random.randrange(len(self.items))
        match self.random.choice(["add", "remove", "reword", "move"]):
            case "remove" if len(items) > 2:
                del items[at]
            case "reword":
                items[at] = self.item(items[at][0])
            case "move":
                items.insert(self.random.randrange(len(items)), items.pop(at))
            case _:
                items.insert(at, self.item(next(self.numbers)))

    def edit_output(self):
        text, said = self.stored.output.decode(), self.translations()
        is_remark = self.shape.remark and self.random.random() < 0.4
        for number, source in self.random.sample(self.items, 1 if is_remark else 2):
            old, mark = said[number], spelled(next(self.numbers))
            if is_remark:
                self.remarks.append(f"{REMARK}{mark}。")
                start = text.rfind("\n", 0, text.index(f"k{number}" if self.is_keyed else old)) + 1
                text = text[:start] + self.shape.remark.format(self.remarks[-1]) + text[start:]
                continue
            new = self.random.choice([f"手直し{mark}。", f"{mark}、{old}"])
            self.ever.pop(old, None)
            self.edits[number, source], self.ever[new] = new, number
            text = text.replace(old, new)
        self.stored = self.stored._replace(output=text.encode())

    def check(self):
        said, everything = self.translations(), b"".join(self.stored).decode()
        self.edits = {item: text for item, text in self.edits.items() if item in self.items}
        for number, source in self.items:
            assert said[number] == self.edits.get((number, source), said[number])
            assert self.ever.get(said[number], number) == number
            assert said[number] in self.ever or str(number) in said[number]
        assert [text for text in [*self.ever, *self.remarks] if text not in everything] == []


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("seed", range(1))
def test_no_text_of_a_person_is_lost_or_moved(translator, shape, seed):
    random = Random(f"{shape} {seed}")
    project = Project(translator, SHAPES[shape], random)
    project.run()
    for _ in range(6):
        project.edit_output()
        for _ in range(random.randrange(3)):
            project.change_source()
        project.run(refresh=random.random() < 0.2)
        project.check()
        before = project.stored
        summary = project.run()
        assert (project.stored, summary.segments, summary.changes) == (before, 0, [])
