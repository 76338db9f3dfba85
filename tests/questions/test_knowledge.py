import pytest

from shalt import ShaltError
from shalt.knowledge.base import general_lexicon
from shalt.knowledge.notation import read_definitions, read_folder
from shalt.knowledge.rdf.files import write_graph
from shalt.knowledge.rdf.view import View
from shalt.knowledge.rdf.writing import graph_of
from shalt.questions.answering import Answerer
from shalt.questions.grammar import QuestionGrammar
from shalt.runtime.resources import shipped

OFFICE = """
(entry *store *device (en n "storage device") (ja n 記憶装置))
(entry *diskette *store (en n diskette) (ja n ディスケット))
(entry *tape *store (en n tape))
(entry *printer *device (en n printer) (ja n プリンター 印刷機))
(entry *memo *information (en n memo) (ja n メモ))
(defvclass *portable (def (*diskette *memo)))
(entry *load *action (:theme *store) (en v load) (ja v 装填する))
(entry *reload *load (en v reload) (ja v 再装填する))
(entry *thread *load (:theme *tape) (en v thread) (ja v 通す))
(entry *mail *action (:theme *portable) (en v mail) (ja v 郵送する))
"""


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    path = tmp_path_factory.mktemp("office") / "office.ttl"
    turtle = write_graph(graph_of(read_definitions(OFFICE, "office.kb")), "turtle")
    path.write_text(turtle, encoding="utf-8")
    return Answerer(QuestionGrammar(), path)


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("What is the Japanese for printer?", "プリンター 印刷機"),
        ("what's the japanese word for 'storage device'", "記憶装置"),
        ("How do you say diskettes in Japanese?", "ディスケット"),
        ("What is the word for to load in Japanese?", "装填する"),
        ("How many devices are there without a Japanese word yet?", "1"),
        ("What does プリンタ mean in English?", "printer"),
        ("Which concepts are kinds of storage device?", "*diskette *tape"),
        ("What kinds of *store are there?", "*diskette *tape"),
        ("List all storage devices.", "*diskette *tape"),
        ("Which actions take a diskette as theme?", "*load *mail *reload"),
        ("What verbs can have a tape as their theme?", "*load *reload *thread"),
        ("Does thread take a diskette as theme?", "No."),
        ("What does reload take as theme?", "*store (storage device)"),
        ("Is a printer a device?", "Yes."),
        ("Are memos devices?", "No."),
        ("Is a memo a kind of portable?", "Yes."),
        ("Is a giraffe an animal?", "Yes."),
        ("What is a memo?", "*abstract-object *information *object *portable *thing"),
        ("How many devices have no Japanese word?", "1"),
        ("Which devices do not have a Japanese translation?", "*tape"),
        ("How many devices have a word in Japanese?", "3"),
        ("Which storage devices lack an English word?", "None found."),
        ("Is there a Japanese word for tape?", "No."),
    ],
)
def test_answers(office, question, answer):
    assert office.answer(question).split() == answer.split()


@pytest.mark.parametrize(
    ("question", "message"),
    [
        ("Is a prnter a device?", "unknown word 'prnter'; the nearest known words are printer"),
        ("Why is the sky blue?", "Examples of questions"),
        ("Which actions take a tape as colour?", "'colour' does not fit"),
    ],
)
def test_what_is_not_understood_is_named(office, question, message):
    with pytest.raises(ShaltError, match=message):
        office.answer(question)


def test_only_the_named_word_comes_from_the_general_lexicon():
    view = View(read_folder(shipped("kb/core")), general_lexicon())
    before = len(view.graph)
    view.add_from_lexicon("giraffe")
    assert 0 < len(view.graph) - before < 100


def test_what_a_curator_adds_is_asked_too(shalt):
    shalt("kb", "add", "--en", "zorper", "--ja", "ゾーパー", "--is-a", "printer")
    assert shalt("ask", "Is a zorper a device?").stdout == "Yes.\n"
