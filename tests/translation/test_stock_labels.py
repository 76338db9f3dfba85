import pytest

from shalt import Translator
from shalt.runtime.resources import shipped

LINES = shipped("kb/en/stock-labels.tsv").read_text("utf-8").splitlines()
LABELS = dict(line.split("\t") for line in LINES if "\t" in line)


@pytest.mark.parametrize("style", [{}, {"register": "polite"}, {"role": "label"}])
def test_every_stock_label_is_said_as_it_is_written(translator, style):
    found = translator.translate_many(LABELS, "ja", style=style)
    said = {label: each.text.rstrip("?") for label, each in zip(LABELS, found, strict=True)}
    assert said == LABELS


def test_a_stock_label_holds_only_where_it_stands_alone(translator):
    texts = ['Click "Done".', "Browse...", "Browse the files.", "Follow the steps."]
    quoted, dotted, *sentences = (each.text for each in translator.translate_many(texts, "ja"))
    assert (LABELS["Done"] in quoted, dotted) == (True, LABELS["Browse"] + "...")
    assert not any(each.startswith((LABELS["Browse"], LABELS["Follow"])) for each in sentences)
    assert translator.translate("To be copied", "ja").text != LABELS["Copied"]


def test_a_stock_label_passes_through_the_graph(translator):
    assert translator.generate(translator.analyse("Just now"), "ja").text == LABELS["Just now"]


def test_the_glossary_and_the_memory_come_before_a_stock_label(tmp_path):
    translator = Translator(tmp_path / "cases.db", glossary={"medium": "並"})
    translator.learn([("Done", "おしまい")])
    assert [e.text for e in translator.translate_many(["Medium", "Done"], "ja")] == [
        "並",
        "おしまい",
    ]
