import pytest

from shalt import ShaltError
from shalt.questions.answering import Answerer
from shalt.questions.grammar import QuestionGrammar
from shalt.runtime.resources import shipped

SECOND = "Welche Betriebe in Stuttgart hat Zimpel im Jahr 1979 geprüft?"


@pytest.fixture(scope="module")
def plidis():
    return Answerer(QuestionGrammar("plidis"))


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("Enthielt eine Probe im Jahr 1979 in Stuttgart Arsen?", "Ja."),
        (SECOND, "Lauxmann Neckarlack"),
        ("Welche Betriebe hat Zimpel im Jahr 1979 in Stuttgart geprüft?", "Lauxmann Neckarlack"),
        ("Enthielt eine Probe im Jahr 1978 in Stuttgart Arsen?", "Nein."),
        ("Enthielt eine Probe im Jahr 1979 in Mannheim Arsen?", "Nein."),
        ("welchen betrieb in tuebingen hat oberle 1980 geprueft", "Ammerchrom"),
        ("Welche Betriebe in Mannheim hat Oberle geprüft?", "Keine gefunden."),
        ("Wer hat bei der Firma Talpapier eine Probe gezogen?", "Oberle Zimpel"),
        ("Wie viele Proben enthielten kein Blei?", "4"),
        ("Hat Zimpel alle Betriebe in Stuttgart geprüft?", "Ja."),
        ("Hat Zimpel alle Betriebe in Stuttgart im Jahre 1979 geprüft?", "Nein."),
        ("In welchem Jahr hat Zimpel Talpapier geprüft?", "1978"),
        ("Wo wurde Arsen gefunden?", "Stuttgart Tübingen"),
        ("Welche Betriebe der Galvanik wurden vor 1980 geprüft?", "Lauxmann"),
        ("Enthielt keine Probe aus Mannheim Arsen?", "Ja."),
        ("Welche Betriebe gibt es in der Stadt Mannheim?", "Hafenfarben"),
    ],
)
def test_answers(plidis, question, answer):
    assert plidis.answer(question).split() == answer.split()


def test_ks_is_printed_as_in_the_paper(shalt):
    printed = shalt("ask", SECOND, "--grammar", "plidis", "--show", "ks").stdout
    plants = "[LAMBDA X.BETR [BETRIEB X.INDUSTRIE [LAMBDA X.ORT [IN STUTTGART X.ORT]] X.BETR]]"
    assert plants in printed


def test_names_and_years_come_from_the_data_and_are_only_bound(tmp_path):
    text = shipped("grammars/plidis/data.ttl").read_text(encoding="utf-8")
    for old, new in ('"Stuttgart"', r'"Bad \"Urach\" }"'), ("Zimpel", "Maier"), ("1979", "2004"):
        text = text.replace(old, new)
    (tmp_path / "other.ttl").write_text(text, encoding="utf-8")
    answerer = Answerer(QuestionGrammar("plidis"), tmp_path / "other.ttl")
    question = 'Welche Betriebe in Bad "Urach" } hat Maier im Jahr 2004 geprüft?'
    assert answerer.answer(question) == "Lauxmann\nNeckarlack"
    assert (
        answerer.query(question).text() == Answerer(QuestionGrammar("plidis")).query(SECOND).text()
    )
    with pytest.raises(ShaltError, match="unknown word 'Zimpel'"):
        answerer.answer("Hat Zimpel Lauxmann geprüft?")


def test_namesakes_all_count_and_a_district_lies_in_its_town(tmp_path):
    text = shipped("grammars/plidis/data.ttl").read_text(encoding="utf-8")
    text += 'p:Oberle rdfs:label "Zimpel" . p:Tuebingen p:in p:Mannheim .'
    (tmp_path / "other.ttl").write_text(text, encoding="utf-8")
    answerer = Answerer(QuestionGrammar("plidis"), tmp_path / "other.ttl")
    assert answerer.answer("Welche Betriebe in Mannheim hat Zimpel geprüft?").split() == [
        "Ammerchrom",
        "Hafenfarben",
    ]


@pytest.mark.parametrize(
    ("question", "message"),
    [
        ("Welche Betriebe in Stutgart hat Zimpel geprüft?", "unknown word 'Stutgart'.*Stuttgart"),
        ("Welche Betriebe in Zimpel hat Oberle geprüft?", "sort clash: ZIMPEL.*ORT.*Mannheim"),
        ("Hat Arsen Lauxmann geprüft?", "sort clash: ARSEN is of sort STOFF"),
        ("Hat hat Zimpel?", "Examples of questions"),
        ("", "Examples of questions"),
        ("Zimpel " * 50, "limit of 40 words"),
    ],
)
def test_what_is_not_understood_is_named(plidis, question, message):
    with pytest.raises(ShaltError, match=message):
        plidis.answer(question)


def test_the_command_exits_1_and_prints_no_answer(shalt):
    done = shalt("ask", "Enthielt eine Probe Gold?", "--grammar", "plidis")
    assert (done.returncode, done.stdout) == (1, "")
