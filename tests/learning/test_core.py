import pytest

from shalt import ShaltError
from shalt.learning.core import core_cases
from shalt.runtime.resources import shipped


def test_a_case_is_attached_as_it_says(tmp_path):
    path = tmp_path / "core.tsv"
    line = "Print the report on the desk.\t机の上の報告を印刷します。\tdesk>{}\n"
    path.write_text(line.format("report") + line.format("Print") + line.format("the"))
    cases = core_cases(path)
    for head in ("report", "Print"):
        (root,) = next(cases)[0].roots()
        assert [node.head.text for node in root.walk() if node.text == "desk"] == [head]
    with pytest.raises(ShaltError, match=r"core\.tsv:3"):
        next(cases)


def test_the_grammars_allow_every_shipped_case():
    assert len(list(core_cases(shipped("casebase/core.tsv")))) > 50
