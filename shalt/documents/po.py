"""gettext PO and POT catalogs. An update keeps what msgmerge keeps."""

import re
from dataclasses import dataclass, field

from shalt.documents.job import Job
from shalt.documents.outline import FORMS, Entry, Format, Later, Node, Outline, Target, leaf, whole
from shalt.formats import gettext
from shalt.messages.catalogs import flagged, shared_syntaxes
from shalt.messages.wording import plural_categories

_PLURAL_FORMS = {"en": "nplurals=2; plural=(n != 1);", "ja": "nplurals=1; plural=0;"}
# KDE 3 wrote a message's context at the start of its msgid.
_KDE_COMMENT = re.compile(r"\A_: .*\n")
# The translators' own names go in these entries.
_CREDITS = ("translator-credits", "translator_credits")


@dataclass(eq=False)
class _Message(Entry):
    unit: gettext.Entry = field(default_factory=lambda: gettext.Entry(0))
    text: str = ""
    count: int = 1
    """Of the plural forms in its catalog."""

    def translation(self, job: Job) -> Later:
        sources = [_KDE_COMMENT.sub("", each) for each in self.unit.sources]
        if len(sources) == 1:
            return self.segment(sources[0], job).given_out
        has_singular = self.count > 1 and len(plural_categories(job.to)) > 1
        forms = [self.segment(sources[0], job, "one")] if has_singular else []
        forms += [self.segment(sources[-1], job, "many")] * (self.count - has_singular)
        return lambda: (
            None if any(each.is_withheld for each in forms) else FORMS.join(f.text for f in forms)
        )

    def written(self, target: Target, earlier: Entry | None) -> str:
        old = earlier.unit if isinstance(earlier, _Message) else self.unit
        lines = self._comments(old, target.is_draft)
        if target.is_draft and earlier and earlier.target and old.sources != self.unit.sources:
            lines = [line for line in lines if not line.startswith("#|")]
            lines += [f"#| {line}" for line in _source_lines(old)]
        lines.append(self.text[self.unit.source_at : self.unit.target_at].rstrip())
        forms = target.text.split(FORMS)
        if len(self.unit.sources) == 1:
            return "\n".join(lines + gettext.field("msgstr", forms[-1]))
        for index in range(self.count):
            lines += gettext.field(f"msgstr[{index}]", forms[min(index, len(forms) - 1)])
        return "\n".join(lines)

    def refreshed(self, existing: Entry, body: str) -> str:
        assert isinstance(existing, _Message)
        old, is_draft = existing.unit, "fuzzy" in existing.unit.flags
        is_blank = not any(old.targets) and len(old.sources) > 1 and len(old.targets) != self.count
        if old.is_obsolete or is_blank:
            return self.written(Target(FORMS.join(old.targets), is_draft), existing)
        if self.unit.marked(".:") == old.marked(".:") and set(self._flags(old)) == _plain(old):
            return body
        own = existing.text[old.source_at : old.to]
        comments = self._comments(old, is_draft)
        return "\n".join([*(line for line in comments if not own.endswith(line)), own])

    def _comments(self, old: gettext.Entry, is_draft: bool) -> list[str]:
        """The translators' from the old entry, and the program's from the new."""
        unit, flags = self.unit, ["fuzzy"] * is_draft + self._flags(old)
        lines = old.remarks + [line for line in unit.remarks if line not in old.remarks]
        lines += (unit.marked(".") or old.marked(".")) + unit.marked(":")
        lines += [f"#, {', '.join(flags)}"] if flags else []
        previous = [line.replace("#~|", "#|", 1) for line in old.marked("|~") if "|" in line[:3]]
        return lines + previous * is_draft

    def _flags(self, old: gettext.Entry) -> list[str]:
        own = [flag for flag in old.flags if not flag.endswith("-format")]
        return [flag for flag in dict.fromkeys(self.unit.flags + own) if flag != "fuzzy"]


def read(text: str, job: Job) -> Outline:
    units = list(gettext.parse_all(text, job.name))
    fields = next((unit.targets[0] for unit in units if unit.is_header), "")
    count = _count(_field(fields, "Plural-Forms")) or len(plural_categories(job.to))
    live = {_key(unit) for unit in units if not unit.is_obsolete}
    nodes, shared = [], shared_syntaxes(units)
    for unit in units:
        span, key = (unit.at, unit.to), _key(unit)
        if unit.is_header or unit.sources[0] in _CREDITS:
            # With no source it is never translated, and an existing one stays as it is.
            nodes.append(leaf(text, key, span, span, Entry("")))
            continue
        entry = _Message(FORMS.join(unit.sources), unit.context or "", unit=unit, text=text)
        if any(unit.targets):
            entry.target = Target(FORMS.join(unit.targets), "fuzzy" in unit.flags)
        entry.count, entry.is_obsolete = count, unit.is_obsolete
        entry.is_annotated, entry.syntaxes = bool(unit.remarks), [*shared, *flagged(unit.flags)]
        nodes.append(
            leaf(text, "#~ " * (unit.is_obsolete and key in live) + key, span, span, entry)
        )
    root = whole(text, nodes)
    root.joint = "\n\n"
    return Outline(root, _field(fields, "Language"))


def retarget(text: str, job: Job, existing: str) -> str:
    units = gettext.parse(text, job.name)
    header = next((unit for unit in units if unit.is_header), None)
    fields = header.targets[0] if header else ""
    model = gettext.parse(existing, job.name) if existing else units
    updated = _updated(fields, job.to, _plural_rule(model, job.to))
    written = "\n".join(gettext.field("msgstr", updated))
    if header is None:
        return f'msgid ""\n{written}\n\n{text}' if units else text
    if updated == fields and "fuzzy" not in header.flags:
        return text
    flags = [flag for flag in header.flags if flag != "fuzzy"]
    lines = [line for line in header.comments if not line.startswith("#,")]
    lines += [f"#, {', '.join(flags)}"] if flags else []
    return text[: header.at] + "\n".join([*lines, 'msgid ""', written]) + text[header.to :]


def retired(node: Node) -> str:
    entry = node.entry
    if not isinstance(entry, _Message) or entry.is_obsolete:
        return node.text()
    unit = entry.unit
    own = entry.text[unit.source_at : unit.to].split("\n")
    lines = [line for line in unit.remarks + unit.marked(",") if not own[-1].endswith(line)]
    lines += [line.replace("#|", "#~|", 1) for line in unit.marked("|")]
    return "\n".join(lines + [f"#~ {line.strip()}" for line in own if line.strip()])


def _key(unit: gettext.Entry) -> str:
    return unit.sources[0] if unit.context is None else f"{unit.context}\x04{unit.sources[0]}"


def _plain(unit: gettext.Entry) -> set[str]:
    return set(unit.flags) - {"fuzzy"}


def _source_lines(unit: gettext.Entry) -> list[str]:
    lines = [] if unit.context is None else gettext.field("msgctxt", unit.context)
    for keyword, source in zip(("msgid", "msgid_plural"), unit.sources, strict=False):
        lines += gettext.field(keyword, source)
    return lines


def _field(header: str, name: str) -> str:
    return found[1].strip() if (found := re.search(f"(?im)^{name}:(.*)", header)) else ""


def _count(rule: str) -> int:
    return int(found[1]) if (found := re.search(r"nplurals\s*=\s*([1-6])\b", rule)) else 0


def _plural_rule(units: list[gettext.Entry], language: str) -> str:
    """The language's rule, unless people have already written their plurals to another."""
    header = next((unit.targets[0] for unit in units if unit.is_header), "")
    given, own = _field(header, "Plural-Forms"), _PLURAL_FORMS[language]
    counts = {len(unit.targets) for unit in units if len(unit.sources) > 1 and any(unit.targets)}
    if counts == {_count(given)} or given.replace(" ", "") == own.replace(" ", ""):
        return given
    return own


def _updated(header: str, language: str, rule: str) -> str:
    tag = _field(header, "Language")
    wanted = {
        "Language": tag if tag.lower().startswith(language) else language,
        "MIME-Version": "1.0",
        "Content-Type": "text/plain; charset=UTF-8",
        "Content-Transfer-Encoding": "8bit",
        "Plural-Forms": rule,
    }
    for name, value in wanted.items():
        given = re.search(f"(?im)^{name}:.*", header)
        if not given:
            header += "\n" * (header[-1:] not in "\n") + f"{name}: {value}\n"
        elif _field(header, name).lower() != value.lower():
            header = f"{header[: given.start()]}{name}: {value}{header[given.end() :]}"
    return header


FORMAT = Format(read, retarget, is_bilingual=True, is_keyed_by_source=True, retired=retired)
