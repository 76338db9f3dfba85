"""Draws an explanation as SVG, for `shalt explain --svg` and the workbench.

Each source word has a column. Arcs above the words are the dependency structure, and each concept
hangs below its word, as deep as it is in the graph. Colours are attributes, which a page's style
sheet can overrule by class. `data-at` lists the offsets of the source words that a part stands for.
"""

import itertools
import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

from shalt.formats.xml import legal

Data = Mapping[str, Any]

INK, FAINT, LINE, PAPER = "#1d2433", "#667085", "#c5cbd6", "#ffffff"
SYNTAX, SYNTAX_FILL, MEANING, MEANING_FILL = "#3056c9", "#eef2fd", "#0f766e", "#e9f7f4"
FONTS = "system-ui, 'Noto Sans CJK JP', 'Hiragino Sans', 'Yu Gothic UI', sans-serif"
MARGIN, GAP, ARC_STEP, LEVEL, BOX = 20, 10, 22, 66, 40


@dataclass(slots=True)
class _Column:
    word: Data
    instances: list[Data]
    x: float = 0
    """Its centre."""

    @property
    def sense(self) -> Data | None:
        return next((each for each in self.word["senses"] if each["chosen"]), None)

    @property
    def concept(self) -> str:
        return _short(
            " ".join(re.sub(r"\.[a-z]+\..*", "", each["concept"]) for each in self.instances)
        )

    @property
    def gloss(self) -> str:
        return _short(self.sense["translation"]) if self.sense else ""

    @property
    def word_width(self) -> float:
        return max(_width(_short(self.word["text"]), 15) + 18, 40)

    @property
    def concept_width(self) -> float:
        return max(_width(self.concept, 13), _width(self.gloss, 12), 30) + 18


def draw(explanation: Data) -> str:
    svg = Element("svg", {"xmlns": "http://www.w3.org/2000/svg", "font-family": FONTS})
    _add(svg, "title", f"{explanation['text']} → {explanation['translation']}")
    _add(svg, "rect", kind="paper", width="100%", height="100%", fill=PAPER)
    width, y = 420.0, 4.0
    for unit in explanation["units"]:
        if unit["words"]:
            right, y = _unit(svg, explanation["text"], unit, y)
            width = max(width, right)
    y = _translation(svg, explanation, y, width)
    size = {"width": f"{width + MARGIN:.0f}", "height": f"{y + 14:.0f}"}
    svg.attrib |= {**size, "viewBox": f"0 0 {size['width']} {size['height']}"}
    return tostring(svg, encoding="unicode")


def _unit(svg: Element, text: str, unit: Data, y: float) -> tuple[float, float]:
    """Returns its right and bottom edges."""
    columns = {word["at"]: _Column(word, []) for word in unit["words"]}
    for instance in unit["instances"]:
        if instance["words"] and instance["words"][0] in columns:
            columns[instance["words"][0]].instances.append(instance)
    levels = _arc_levels(columns)
    y = _heading(svg, "Dependency structure", y) + 14 + ARC_STEP * max(levels.values(), default=0)
    right = _words(svg, text, unit, list(columns.values()), y)
    for (at, head), level in levels.items():
        won = levels.get((at, columns[at].word["head"]), 0)
        _arc(svg, columns[at], columns[head], y, level, is_outer=level > won)
    top = _heading(svg, "Concept graph", y + BOX + 2) + 8
    return right, _concepts(svg, columns, top)


def _words(svg: Element, text: str, unit: Data, columns: list[_Column], y: float) -> float:
    """Places the columns, with the function words in grey between them."""
    x, first = float(MARGIN), columns[0].word["at"]
    start = text.rfind(unit["text"], 0, first + len(unit["text"]))
    done, end = (start, start + len(unit["text"])) if start >= 0 else (first, first)

    def between(to: int) -> float:
        if not (words := _short(text[done:to].strip())):
            return 0
        _add(svg, "text", words, kind="faint", x=x, y=y + 19, fill=FAINT, font_size=14)
        return _width(words, 14) + GAP

    for column in columns:
        word = column.word
        x += between(word["at"])
        label = _width(_label(word["link"]), 10) + 14
        room = max(column.word_width, column.concept_width if column.instances else 0, label)
        column.x, x, done = x + room / 2, x + room + GAP, max(done, word["to"])
        group = _part(svg, "word", [word["at"]], f"{word['word']} {word['form']}")
        _box(group, column.x, y, column.word_width, SYNTAX_FILL, SYNTAX)
        _centred(group, _short(word["text"]), column.x, y + 19, 15, "ink", INK)
        _centred(group, word["word"].partition(":")[0], column.x, y + 33, 9.5, "faint", FAINT)
    return x + between(end)


def _arc_levels(columns: dict[int, _Column]) -> dict[tuple[int, int], int]:
    """For each word and possible head, a height above all the shorter arcs that it overlaps."""
    arcs = [
        (at, head)
        for at, column in columns.items()
        for head in {column.word["head"], *(each["head"] for each in column.word["attachments"])}
        if head in columns and head != at
    ]
    levels: dict[tuple[int, int], int] = {}
    for arc in sorted(arcs, key=lambda arc: (abs(arc[0] - arc[1]), arc)):
        under = (n for each, n in levels.items() if min(each) < max(arc) and min(arc) < max(each))
        levels[arc] = 1 + max(under, default=0)
    return levels


def _arc(svg: Element, word: _Column, head: _Column, y: float, level: int, is_outer: bool) -> None:
    """An arc that lost ends beside the one that won, on the side where they do not cross."""
    won, side = word.word["head"] == head.word["at"], 1 if word.x > head.x else -1
    # Higher arcs leave nearer the middle of the head, so that none crosses another.
    start = head.x + side * max(3, head.word_width / 2 - 4 * level)
    end, top = word.x + (0 if won else side * (9 if is_outer else -9)), y - 6 - ARC_STEP * level
    bend = side * min(9, abs(end - start) / 2)
    path = f"M{start:.1f} {y}V{top + 9}q0 -9 {bend:.1f} -9"
    path += f"H{end - bend:.1f}q{bend:.1f} 0 {bend:.1f} 9V{y - 2}"
    group = _add(svg, "g", kind="arc" if won else "arc lost", data_at=word.word["at"])
    if not won:
        _add(group, "title", f"A head that lost: {head.word['text']}")
        _add(group, "path", d=path, fill="none", stroke=LINE, stroke_dasharray="3 4")
        return
    _add(group, "path", d=path, fill="none", stroke=SYNTAX, stroke_width=1.2)
    _add(
        group,
        "polygon",
        points=f"{end - 4:.1f},{y - 8} {end + 4:.1f},{y - 8} {end:.1f},{y}",
        fill=SYNTAX,
    )
    _tag(group, _label(word.word["link"]), (start + end) / 2, top, SYNTAX)


def _concepts(svg: Element, columns: dict[int, _Column], y: float) -> float:
    drawn = {at: column for at, column in columns.items() if column.instances}
    edges = [
        (at, slot, filler)
        for at, column in drawn.items()
        for instance in column.instances
        for slot, filler in instance["slots"]
        if filler in drawn and filler != at
    ]
    owners = {filler: at for at, _, filler in reversed(edges)}
    tops = {at: y + LEVEL * len(list(_above(at, owners))) for at in drawn}
    for at, slot, filler in edges:
        owner, x, top = drawn[at], drawn[filler].x, tops[filler]
        side = 1 if x > owner.x else -1
        start, middle = owner.x + side * owner.concept_width / 2, tops[at] + BOX / 2
        group = _add(svg, "g", kind="slot", data_at=filler)
        path = f"M{start:.1f} {middle}H{x - side * 9:.1f}q{side * 9} 0 {side * 9} 9V{top}"
        _add(group, "path", d=path, fill="none", stroke=MEANING, stroke_width=1.2)
        _tag(group, slot, x, top - 16, MEANING)
    for at, column in drawn.items():
        words = [each for instance in column.instances for each in instance["words"]]
        features = (f"{k} {v}" for each in column.instances for k, v in each["features"].items())
        group = _part(svg, "concept", words, " ".join([column.instances[0]["concept"], *features]))
        _box(group, column.x, tops[at], column.concept_width, MEANING_FILL, MEANING)
        _centred(group, column.concept, column.x, tops[at] + 16, 13, "ink", INK)
        _centred(group, column.gloss, column.x, tops[at] + 33, 12, "faint", FAINT)
    return max(tops.values(), default=y) + BOX


def _above(at: int, owners: dict[int, int]) -> Iterator[int]:
    seen = {at}
    while (at := owners.get(at, at)) not in seen:
        seen.add(at)
        yield at


def _translation(svg: Element, explanation: Data, y: float, width: float) -> float:
    learned, text = explanation["from_memory"], explanation["translation"]
    y = _heading(svg, "Translation, from your memory" if learned else "Translation", y)
    sources: list[list[int]] = [[] for _ in text]
    for (at, _), (start, end) in () if learned else explanation["alignment"]:
        for each in sources[start:end]:
            each.append(at)
    line, used = None, 0.0
    for words, run in itertools.groupby(zip(sources, text, strict=True), key=lambda each: each[0]):
        for piece in _pieces("".join(char for _, char in run)):
            if line is None or used + _width(piece, 17) > width - MARGIN:
                y, used = y + 26, 0
                line = _add(svg, "text", kind="ink", x=MARGIN, y=y, fill=INK, font_size=17)
            span = _add(line, "tspan", piece)
            if words:
                span.attrib |= {"class": "target", "data-at": " ".join(map(str, words))}
            used += _width(piece, 17)
    return y


def _pieces(text: str) -> list[str]:
    """Stretches that a line may break between."""
    return re.findall(r"[!-~]{1,30} ?|.{1,12}?(?=[!-~]|$)|.{1,12}", text, re.DOTALL)


def _heading(svg: Element, text: str, y: float) -> float:
    look = {"fill": FAINT, "font_size": 10, "font_weight": 600, "letter_spacing": 0.8}
    _add(svg, "text", text.upper(), kind="faint", x=MARGIN, y=y + 24, **look)
    return y + 26


def _part(svg: Element, kind: str, words: list[int], hint: str) -> Element:
    group = _add(svg, "g", kind=kind, data_at=" ".join(map(str, words)))
    _add(group, "title", hint)
    return group


def _box(group: Element, x: float, y: float, width: float, fill: str, line: str) -> None:
    _add(group, "rect", x=x - width / 2, y=y, width=width, height=BOX, rx=7, fill=fill, stroke=line)


def _tag(group: Element, text: str, x: float, y: float, colour: str) -> None:
    width = _width(text, 10) + 4
    _add(group, "rect", kind="paper", x=x - width / 2, y=y - 7, width=width, height=14, fill=PAPER)
    _centred(group, text, x, y + 3.5, 10, "label", colour)


def _centred(
    group: Element, text: str, x: float, y: float, size: float, kind: str, colour: str
) -> None:
    _add(
        group, "text", text, kind=kind, x=x, y=y, font_size=size, fill=colour, text_anchor="middle"
    )


def _add(parent: Element, tag: str, text: str = "", /, **attributes: object) -> Element:
    """`kind` is the class. An underscore in a name stands for a hyphen."""
    element = SubElement(parent, tag)
    for name, value in attributes.items():
        written = f"{value:.1f}" if isinstance(value, float) else str(value)
        element.set("class" if name == "kind" else name.replace("_", "-"), written)
    element.text = legal(text)
    return element


def _label(link: str) -> str:
    return link.partition(":")[0].partition("+")[0].lower()


def _short(text: str) -> str:
    return text if len(text) <= 28 else f"{text[:27]}…"


def _width(text: str, size: float) -> float:
    """An estimate, since the font is the viewer's."""
    wide = sum(unicodedata.east_asian_width(char) in "WF" for char in text)
    broad = sum(char.isupper() or char in "mw" for char in text)
    return size * (wide + 0.59 * (len(text) - wide) + 0.22 * broad)
