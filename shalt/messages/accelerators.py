"""Keyboard accelerators: `E_xport...` in English, and `エクスポート(_X)...` in Japanese."""

import re
from collections.abc import Callable
from functools import partial

from shalt.messages.model import Kind, Mark, Part, words_of

_APPENDED = re.compile(r" ?[(（]([_&~][A-Za-z0-9])[)）](?=[\s.…:：。?？]*$)")
_INLINE = re.compile(
    r"(?<![^\s(\"“/-])([A-Za-z']*)([_&~])([A-Za-z0-9][A-Za-z']*)(?=[-/]\w|[.…:,?!)\"”]*(?:\s|$))"
)
_SHORTCUT = re.compile(r"(?:\t|\\t)(?:(?:Ctrl|Alt|Shift|Meta|Cmd)[+-])*\S{1,12}\Z")
_TAIL = " \t\n.…:：。?？"
_LONGEST_LABEL = 120


def extract(parts: list[Part], is_common: Callable[[str], bool]) -> tuple[list[Part], str]:
    """The label without its accelerator, and that as marker and letter, if it has one."""
    given, is_word = parts, partial(_is_word, is_common)
    if parts and isinstance(last := parts[-1], str) and (shortcut := _SHORTCUT.search(last)):
        parts = [*parts[:-1], last[: shortcut.start()], Mark(Kind.SILENT, shortcut[0])]
    label = words_of(parts).strip()
    for index, part in enumerate(parts if len(label) <= _LONGEST_LABEL else ()):
        if not isinstance(part, str):
            continue
        if found := _APPENDED.search(part):
            cut, key = found.span(), found[1]
        elif found := next((m for m in _INLINE.finditer(part) if _is_key(m, label, is_word)), None):
            cut, key = found.span(2), found[2] + found[3][0]
        else:
            continue
        return [*parts[:index], part[: cut[0]] + part[cut[1] :], *parts[index + 1 :]], key
    return given, ""


def restore(parts: list[Part], key: str, language: str) -> list[Part]:
    """English marks the letter where it has it, at the start of a word for choice."""
    texts = [(index, part) for index, part in enumerate(parts) if isinstance(part, str)]
    for start in (r"\b", "") if language == "en" else ():
        for index, text in texts:
            if found := re.search(start + key[1], text, re.IGNORECASE):
                return _inserted(parts, index, found.start(), key[0])
    suffix = f"{' ' * (language == 'en')}({key.upper()})"
    if not texts:
        return [*parts, suffix]
    index, text = texts[-1]
    return _inserted(parts, index, len(text.rstrip(_TAIL)), suffix)


def _inserted(parts: list[Part], index: int, at: int, addition: str) -> list[Part]:
    text = str(parts[index])
    return [*parts[:index], text[:at] + addition + text[at:], *parts[index + 1 :]]


def _is_key(found: re.Match[str], label: str, is_word: Callable[[str], bool]) -> bool:
    """Not an identifier such as max_size, an entity, or a name such as R&D."""
    before, marker, after = found.groups()
    word = before + after
    if label.replace(marker * 2, "").count(marker) > 1 or "\n" in label or "://" in label:
        return False
    is_sentence = re.search(r"\w\.$", label) is not None
    if marker != "&" and is_sentence and not word[0].isupper():
        return False
    if marker == "~" and not (word.isalpha() and (before or word[0].isupper() or is_word(word))):
        return False
    is_capitalised = label.replace(marker, "")[:1].isupper()
    if not before:
        if word.isupper():
            return len(word) < 5 or marker == "&" or label == found[0]
        if word[0].isupper() or word.isdigit():
            return True
        length = len(label.split())
        return (is_capitalised or length < 3) if is_word(word) else is_capitalised and length < 5
    if after[0].isupper():
        return word.isupper() and marker == "_" and len(word) < 5 and label == found[0]
    are_words = min(len(before), len(after)) > 2 and is_word(before) and is_word(after)
    if word[0].isupper():
        return is_word(word) or not (len(after) > 2 and is_word(after))
    return is_capitalised and is_word(word) and not are_words


def _is_word(is_common: Callable[[str], bool], word: str) -> bool:
    word = word.lower()
    stems = {word, re.sub("(?:s|d|ing)$", "", word), re.sub("(?:es|ed)$", "", word)}
    return len(word) < 3 or any(map(is_common, stems))
