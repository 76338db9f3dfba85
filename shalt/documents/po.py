"""gettext PO and POT catalogs. Only the lines that change are written anew."""

import re
from collections.abc import Iterator
from functools import partial

from shalt.documents.icu import PLURAL_CATEGORIES
from shalt.documents.job import Job
from shalt.documents.messages import Message, check_language
from shalt.documents.segments import Edit, fixed
from shalt.documents.text import newline_of
from shalt.formats import gettext, placeholders
from shalt.formats.gettext import Entry

_PLURAL_FORMS = {"en": "nplurals=2; plural=(n != 1);", "ja": "nplurals=1; plural=0;"}
# The formats in which gettext lets a translation write %2$s.
_NUMBERED = {f"{name}-format" for name in ("c", "objc", "php", "awk", "perl", "tcl", "java-printf")}
# The translators' own names go in these entries.
_CREDITS = ("translator-credits", "translator_credits")


def edits(text: str, job: Job) -> Iterator[Edit]:
    entries, newline = gettext.parse(text, job.name), newline_of(text)
    header = next((entry for entry in entries if entry.is_header), None)
    messages = [entry for entry in entries if not entry.is_header]
    fields = header.targets[0] if header else ""
    done = [entry for entry in messages if any(entry.targets)]
    check_language(job, _field(fields, "Language"), [entry.targets[0] for entry in done])
    earlier = _earlier(job)
    carried = [earlier[_key(entry)] for entry in messages if _key(entry) in earlier]
    rule = _plural_rule(fields, done + carried, job.to)
    if entries:
        yield from _header(header, _updated(fields, job.to, rule), newline)
    for entry in messages:
        span = entry.at, entry.at + sum(map(len, entry.lines))
        if any(entry.targets):
            job.summary.kept += 1
        elif old := earlier.get(_key(entry)):
            job.summary.kept += 1
            yield fixed(*span, _written(entry, old.targets, False, newline))
        elif entry.sources[0] not in _CREDITS:
            forms = _forms(entry, _count(rule), job)
            yield Edit(*span, partial(_filled, entry, forms, newline, job))


def _key(entry: Entry) -> tuple[str | None, ...]:
    return entry.context, *entry.sources


def _earlier(job: Job) -> dict[tuple[str | None, ...], Entry]:
    """The approved entries of the catalog that the output replaces."""
    entries = gettext.parse(job.previous, f"the existing output for {job.name}")
    return {
        _key(entry): entry
        for entry in entries
        if entry.is_approved and (job.is_translated(entry.targets[0]) or entry.targets[0].isascii())
    }


def _field(header: str, name: str) -> str:
    return found[1].strip() if (found := re.search(f"(?im)^{name}:(.*)", header)) else ""


def _count(rule: str) -> int:
    return int(found[1]) if (found := re.search(r"nplurals\s*=\s*([1-6])\b", rule)) else 0


def _plural_rule(header: str, translated: list[Entry], language: str) -> str:
    """The language's rule, unless people have already written their plurals to another."""
    given, own = _field(header, "Plural-Forms"), _PLURAL_FORMS[language]
    counts = {len(entry.targets) for entry in translated if len(entry.sources) > 1}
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


def _header(header: Entry | None, fields: str, newline: str) -> Iterator[Edit]:
    if header is None:
        lines = ['msgid ""', *gettext.field("msgstr", fields), "", ""]
        yield fixed(0, 0, newline.join(lines))
    elif fields != header.targets[0] or "fuzzy" in header.flags:
        end = header.at + sum(map(len, header.lines))
        yield fixed(header.at, end, _written(header, [fields], False, newline))


def _forms(entry: Entry, count: int, job: Job) -> list[Message]:
    numbered = not _NUMBERED.isdisjoint(entry.flags)
    general = Message(job, [entry.sources[-1]], numbered=numbered)
    if len(entry.sources) == 1:
        return [general]
    if len(PLURAL_CATEGORIES[job.to]) == 1 or count == 1:
        return [general] * count
    return [Message(job, [entry.sources[0]], singular=True)] + [general] * (count - 1)


def _filled(entry: Entry, forms: list[Message], newline: str, job: Job) -> str:
    targets = [form.text() for form in forms]
    if not all(targets):
        if len(targets) == len(entry.targets):
            return "".join(entry.lines)
        return _written(entry, [""] * len(forms), "fuzzy" in entry.flags, newline)
    is_sure = all(form.from_memory for form in forms)
    if is_sure and _placeholders(targets[-1]) != _placeholders(entry.sources[-1]):
        job.warn("marked fuzzy, as the memory has other placeholders", entry.sources[-1])
        is_sure = False
    return _written(entry, targets, not is_sure, newline)


def _placeholders(text: str) -> list[str]:
    return sorted(map(placeholders.without_number, placeholders.PLACEHOLDER.findall(text)))


def _written(entry: Entry, targets: list[str], is_fuzzy: bool, newline: str) -> str:
    end = next(at for at, line in enumerate(entry.lines) if line.lstrip().startswith("msgstr"))
    lines = entry.lines[:end]
    if is_fuzzy != ("fuzzy" in entry.flags):
        flags = ["fuzzy"] * is_fuzzy + [flag for flag in entry.flags if flag != "fuzzy"]
        at = next(
            at for at, line in enumerate(lines) if line.lstrip().startswith(("#,", "#|", "m"))
        )
        rest = [line for line in lines[at:] if not gettext.is_flags(line)]
        lines = lines[:at] + [f"#, {', '.join(flags)}{newline}"] * bool(flags) + rest
    for index, target in enumerate(targets):
        keyword = f"msgstr[{index}]" if len(entry.sources) > 1 else "msgstr"
        lines += [line + newline for line in gettext.field(keyword, target)]
    return "".join(lines)
