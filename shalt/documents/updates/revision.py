"""Carries a person's wording over to the translation of a source that has changed."""

import re
from collections import Counter

from rapidfuzz.distance import Indel

from shalt.documents.outline import FORMS
from shalt.documents.text import SENTENCE_END
from shalt.documents.updates.merging import hunks

_WORD = re.compile(r"[0-9]+(?:[.,][0-9]+)*|[A-Za-z]+|[ァ-ー]+|[一-鿿々]+|[ぁ-ゟ]+|(?s:.)")
_MARKUP = re.compile(
    r"</?\w[^<>]{0,500}>|\{[^{}\s]{0,80}\}|%[^\s%]{0,40}?[A-Za-z@]|%\d+|`[^`]{0,500}`|&#?\w+;"
    r"|\]\([^()]{0,500}\)|[<>{}[\]*`|\\&$]"
)


def revised(old: str, theirs: str, new: str, before: str | None, fresh: str) -> str:
    """`theirs` is a person's translation of `old`. Shalt's are `before`, and `fresh` for `new`.

    A sentence that is unchanged stays theirs. One that has changed gets the same change, where
    that is certain, and is otherwise Shalt's.
    """
    if old.split() == new.split():
        return theirs
    if FORMS in theirs + fresh:
        return fresh
    old, new = old.rpartition(FORMS)[2], new.rpartition(FORMS)[2]
    result = _by_sentence(old, theirs, new, before, fresh)
    markup = _MARKUP.findall(result)
    is_theirs = markup == _MARKUP.findall(theirs) and _MARKUP.findall(old) == _MARKUP.findall(new)
    return result if is_theirs or markup == _MARKUP.findall(fresh) else fresh


def _by_sentence(old: str, theirs: str, new: str, before: str | None, fresh: str) -> str:
    olds, own, news, freshes = map(SENTENCE_END.split, (old, theirs, new, fresh))
    if len(olds) != len(own) or len(news) != len(freshes):
        return _sentence(old, theirs, new, before, fresh)
    befores = SENTENCE_END.split(before or "")
    for step in Indel.opcodes(*([" ".join(s.split()) for s in each] for each in (olds, news))):
        if step.tag == "equal":
            for at, place in enumerate(range(step.src_start, step.src_end), step.dest_start):
                olds[place], news[at] = "", ""
                freshes[at] = _spaced(own[place], freshes[at])
    went, came = ([at for at, text in enumerate(each) if text] for each in (olds, news))
    for place, at in zip(went, came, strict=True) if len(went) == len(came) else ():
        earlier = befores[place].strip() if before and len(befores) == len(olds) else None
        texts = olds[place].strip(), own[place].strip(), news[at].strip()
        freshes[at] = _spaced(_sentence(*texts, earlier, freshes[at].strip()), freshes[at])
    return "".join(freshes)


def _spaced(text: str, model: str) -> str:
    return model[: len(model) - len(model.lstrip())] + text.strip() + model[len(model.rstrip()) :]


def _sentence(old: str, theirs: str, new: str, before: str | None, fresh: str) -> str:
    # Where Shalt says both sources alike, its translations cannot show what has changed.
    is_same = [*filter(str.isalnum, old.lower())] == [*filter(str.isalnum, new.lower())]
    can_merge = before is not None and (before != fresh or is_same)
    return (
        _with_new_values(old, theirs, new, fresh)
        or (can_merge and _with_same_change(before or "", theirs, fresh))
        or fresh
    )


def _with_new_values(old: str, theirs: str, new: str, fresh: str) -> str | None:
    """Where only numbers or names have changed, and each stands once on each side."""
    olds, news, own, freshes = map(_WORD.findall, (old, new, theirs, fresh))
    if len(olds) != len(news):
        return None
    changes = {was: now for was, now in zip(olds, news, strict=True) if was != now}
    counts = Counter(olds), Counter(own)
    for was, now in changes.items():
        if counts[0][was] != 1 or counts[1][was] != 1 or now not in freshes or not was.isalnum():
            return None
    return "".join(changes.get(word, word) for word in own)


def _with_same_change(before: str, theirs: str, fresh: str) -> str | None:
    """Where the person left alone the words that Shalt now says otherwise."""
    base, ours, own = map(_WORD.findall, (before, fresh, theirs))
    words: list[str] = []
    for hunk in hunks(base, ours, own):
        if (settled := hunk.merged) is None:
            return None
        words += settled
    gone = {word for word in set(base) - set(ours) if word.isalnum()}
    return None if gone.intersection(words) else "".join(words)
