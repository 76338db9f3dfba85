"""The examples beside rules, and the commands."""

import pytest
from typer.testing import CliRunner

from shalt.cli.grammar import app
from shalt.structures.tree import Tree


def failure(load, example, entry="ANALYSIS", parse=None):
    grammar = load(f"""
        R.rr; example; {example}; matching_condition; %(A B); creation; %((B[K=1] A)); end_rr.R;
        {entry}.sg; rr_in_sg; R; end_sg.{entry};""")
    (outcome,) = grammar.test(parse)
    return outcome.failure.partition("\n")[0]


@pytest.mark.parametrize(
    ("example", "expected"),
    [
        ("'A B' => '(B[K=1] A)'", ""),
        ("'A B' => '(B A)'", "the result differs"),
        ("text 'C A B' => '(B A)'", ""),
        ("text 'A B' => 'B[K=1,J=NIL]'", ""),
        ("text 'A B' => 'B[K=NIL]'", "the result differs"),
        ("text 'A B' => '(B A A)'", "the result differs"),
        ("text 'B' => 'B'", "the rule did not apply"),
    ],
)
def test_tree_and_sentence_examples(load, example, expected):
    assert failure(load, example, parse=lambda text: [*map(Tree, text.split())]) == expected


@pytest.mark.parametrize(
    ("leaves", "passes"),
    [
        ("A do HEAD:base 0", True),
        ("A do HEAD:base 0:np", True),
        ("A do HEAD:base 0:vp", False),
        ("A do HEAD 0", False),
    ],
)
def test_generation_examples(load, leaves, passes):
    example = f"'(PHRASE A B WORD[LEX=do] HEAD[FORM=base] SLOT[ID=0,SHAPE=np])' => text '{leaves}'"
    assert (failure(load, example, "GENERATION") == "") == passes


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "rules.grade"
    path.write_text(
        "\nR.rr; example; 'A' => 'C';\n  matching_condition; %(A); creation; %(B);\nend_rr.R;"
    )
    return str(path)


def test_the_trace_goes_to_standard_error(path):
    result = CliRunner().invoke(app, ["run", path, "--entry", "R", "--tree", "(S A)", "--trace"])
    assert (result.stdout, result.stderr) == ("(S B)\n", f"R ({path}:2): A => B\n")


def test_a_failed_example_fails_the_command(path):
    result = CliRunner().invoke(app, ["test", path])
    assert result.exit_code == 1
    assert f"{path}:2: R: the result differs" in result.stdout


def test_show_prints_a_definition_as_written(path):
    result = CliRunner().invoke(app, ["show", path, "--entry", "R"])
    assert result.stdout.startswith(f"# {path}:2\nR.rr; example;")
    assert result.stdout.endswith("end_rr.R;\n")


def test_check_warns_of_likely_slips(load):
    warnings = load("R.rr; matching_condition; %(A); @FLAG; end_rr.R;").check()
    assert [warning.partition(": ")[2] for warning in warnings] == [
        "R has no example",
        "R uses @FLAG, which nothing declares",
    ]
