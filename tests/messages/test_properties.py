"""Random atoms and pairs of every syntax, in real sentences."""

import random
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shalt.messages import Message, differences
from shalt.messages.syntaxes import NAMES
from shalt.pipeline.messages import LEFT

SENTENCES = re.split(
    "[\t\n]", (Path(__file__).parents[1] / "translation/sentences.tsv").read_text()
)
ENGLISH = [each for each in SENTENCES if re.fullmatch(r"[A-Z][a-z ,]{15,70}\.", each)]
JAPANESE = [each for each in SENTENCES if re.fullmatch(r"[ぁ-ヿ一-鿿、]{8,40}。", each)]
# The syntaxes that a format would name, with atoms and pairs that may stand together in it.
DIALECTS = [
    ([], ["%s", "%(n)d", "{name}", "{{a.b}}", ":user", "$t(key)", "<%= x %>", "`a b`", "<img/>"],
     [("<b>", "</b>"), ('<a href="u?a&amp;b">', "</a>"), ("[", "](u)"), ("**", "**")]),
    (["c-format"], ["% d", "%-10s", "%%", "%lu"], [("\033[1m", "\033[0m")]),
    (["java-format"], ["{0}", "{1,number}"], [("<i>", "</i>")]),
    (["icu"], ["{n, number}", "{g, select, a {{a}} other {{b}}}", "'{x}'"], [("<1>", "</1>")]),
    (["rst"], [":func:`f`", "``a*b``", "|name|", "target_"],
     [("**", "**"), ("`", " <u>`_"), (":ref:`", " <label>`")]),
    (["po4a"], ["B<-n>", "I<path>", "E<lt>"], []),
    (["commonmark"], ["`a*b`", "![](i)", "<kbd>K</kbd>", "{{< ref a >}}", "$x_1$", ":tada:"],
     [("[", "](u)"), ("~~", "~~"), ("<u>", "</u>"), ("{{< b >}}", "{{< /b >}}")]),
    ([], ["[X1X]", "⟦2⟧"], []),
]  # fmt: skip


def marked(rng, sentence, atoms, pairs, may_nest):
    """It, with the markup that went into it."""
    words = re.findall(r"[A-Za-z]+|[ァ-ヿ一-鿿]+|.", sentence)
    places = [at for at, word in enumerate(words) if re.fullmatch("[A-Za-zァ-ヿ一-鿿]+", word)]
    used = rng.sample(atoms, rng.randint(1, 2))
    for at, atom in zip(rng.sample(places, len(used)), used, strict=True):
        words[at] += f" {atom} "
    free = [at for at in places if " " not in words[at]]
    for opening, closing in rng.sample(pairs, min(len(pairs), 1 + may_nest)) if free else ():
        span = sorted(rng.choices(free, k=2)) if may_nest else [rng.choice(free)] * 2
        words[span[0]] = f" {opening}" + words[span[0]]
        words[span[1]] += f"{closing} "
        used += [opening, closing]
        if not (free := [at for at in free if span[0] < at < span[1]]):
            break
    return re.sub(" +", " ", "".join(words)).strip(), used


@pytest.mark.parametrize(("to", "sentences"), [("ja", ENGLISH), ("en", JAPANESE)], ids=["ja", "en"])
def test_markup_survives_and_words_are_translated(translator, to, sentences):
    rng, cases = random.Random(16), []
    for named, atoms, pairs in DIALECTS * 12:
        text, used = marked(rng, rng.choice(sentences), atoms, pairs, "rst" not in named)
        cases.append((Message(text, named), named, used))
    results = translator.stream([case[0] for case in cases], to, None, None, None)
    for (message, named, used), result in zip(cases, results, strict=True):
        source, text = message.text, re.sub(r"%\d\$", "%", result.text)
        assert not any(each.startswith(LEFT) for each in result.warnings), source
        assert text != source and differences(source, result.text, named) == []
        if "select" not in source:  # Its branches each take a copy of the sentence.
            assert all(text.count(each) == source.count(each) for each in used), (source, text)


PIECES = [
    *"{}<>[]()*_`|#%$&'\"\\:;,@~\n ",
    "n, plural,",
    "other",
    "a",
    "語",
    "B<",
    "{{",
    "</b>",
    "<b>",
]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=14), st.sampled_from([None, *sorted(NAMES)]))
def test_any_text_parses_into_tokens_that_do_not_overlap(pieces, name):
    message = Message("".join(pieces), [name] if name else [])
    edges = [edge for token in message.tokens for edge in token[:2]]
    assert edges == sorted(edges) and len(message.masked) == len(message.text)
    assert differences(message.text, message.text, [name] if name else []) == []
