"""The class and the forms of a word, given only its category and dictionary form."""

from functools import cache, lru_cache

from shalt.languages.ja.sudachi import tokenise
from shalt.languages.ja.tables import rows

_LONGEST_WORD = 100


@cache
def _conjugations() -> dict[str, dict[str, str]]:
    (_, *forms), *table = rows("conjugations")
    return {
        name: {form: ending.strip("-") for form, ending in zip(forms, endings, strict=True)}
        for name, *endings in table
    }


@cache
def _irregular() -> dict[str, str]:
    return {word: name for name, *words in rows("irregular") for word in words}


@cache
def _listed() -> dict[tuple[str, str], str]:
    return {
        (category, word): name for category, name, *words in rows("word-classes") for word in words
    }


@cache
def _frames() -> dict[tuple[str, str], dict[str, str]]:
    frames: dict[tuple[str, str], dict[str, str]] = {}
    for category, name, value, *words in rows("frames"):
        for word in words:
            frames.setdefault((category, word), {})[name] = value
    return frames


def _last_morpheme(lexeme: str) -> tuple[str, tuple[str, ...]]:
    found = tokenise(lexeme[-_LONGEST_WORD:].encode(errors="replace").decode())
    return (found[-1].surface(), found[-1].part_of_speech()) if len(found) else ("", ("*",) * 6)


@lru_cache(maxsize=4096)
def _conjugation(category: str, lexeme: str) -> str | None:
    """A class of conjugations.txt, or None for a word that does not inflect."""
    if category not in ("V", "ADJ"):
        return None
    last, (major, minor, _, _, kind, _) = _last_morpheme(lexeme)
    irregular = _irregular().get(lexeme) or _irregular().get(last)
    if category == "ADJ":
        if not lexeme.endswith("い") or major in ("形状詞", "名詞", "副詞") or minor == "名詞的":
            return None
        return "ii" if irregular == "ii" else "i"
    if irregular and irregular != "ii":
        return irregular
    if lexeme.endswith("する") and not kind.startswith("五段"):
        return "aisuru" if len(lexeme) == 3 and last == lexeme else "suru"
    if lexeme.endswith("ずる") and not kind.startswith("五段"):
        return "zuru"
    if lexeme.endswith("る") and not kind.startswith("五段"):
        return "ichidan"
    return lexeme[-1] if lexeme[-1:] in _conjugations() and lexeme[-1] != "i" else None


@lru_cache(maxsize=4096)
def word_class(category: str, lexeme: str) -> str | None:
    """The CLASS that GENERATION sees."""
    if listed := _listed().get((category, lexeme)):
        return listed
    conjugation = _conjugation(category, lexeme)
    if category == "V":
        if conjugation in ("aru", "dearu", "有る"):
            return "aru"
        return "suru" if conjugation in ("suru", None) and lexeme != "する" else "verb"
    if category not in ("N", "ADJ", "DET"):
        return None
    if conjugation:
        return "i"
    _, (major, minor, detail, _, _, form) = _last_morpheme(lexeme)
    if category == "N":
        return "verbal" if detail.startswith("サ変") else None
    if major == "連体詞" or form.startswith(("連体形", "終止形")) or lexeme.endswith(("の", "な")):
        return "bare"
    if category == "ADJ" and ("形状詞" in major + minor + detail or lexeme.endswith("的")):
        return "na"
    return "no"


def word_properties(category: str, lexeme: str) -> dict[str, str]:
    """All that GENERATION sees of a word: its class, and its frame."""
    name = word_class(category, lexeme)
    frame = _frames().get((category, lexeme), {})
    return {"CLASS": name, **frame} if name else dict(frame)


def inflect(category: str, lexeme: str, form: str) -> str:
    name = _conjugation(category, lexeme) if form else None
    if name is None:
        # A noun that is used as a verb takes する.
        verbal = form and category in ("N", "V")
        return lexeme + _conjugations()["suru"][form] if verbal else lexeme
    endings = _conjugations()[name]
    return lexeme.removesuffix(endings["base"]) + endings[form] or lexeme
