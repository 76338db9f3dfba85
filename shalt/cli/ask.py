"""`shalt ask`: questions in plain language."""

import enum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from shalt.cli.options import Db, Domain, Kb

if TYPE_CHECKING:
    from shalt.knowledge.base import Knowledge


class Stage(enum.StrEnum):
    ANSWER = "answer"
    KS = "ks"
    SPARQL = "sparql"


def ask(
    question: Annotated[str, typer.Argument(help="Such as 'Is a printer a device?'.")],
    grammar: Annotated[
        str, typer.Option(metavar="NAME", help="knowledge, plidis, or your own file or folder.")
    ] = "knowledge",
    data: Annotated[
        Path | None, typer.Option(metavar="FILE", help="RDF to ask instead of the grammar's own.")
    ] = None,
    show: Annotated[Stage, typer.Option(help="The stage to print.")] = Stage.ANSWER,
    db: Db = None,
    kb: Kb = None,
    domain: Domain = None,
) -> None:
    """Answer a question about the knowledge base, or about any RDF data."""
    from shalt.questions.answering import Answerer
    from shalt.questions.grammar import QuestionGrammar

    def knowledge() -> "Knowledge":
        from shalt.pipeline.layers import Layers
        from shalt.pipeline.workspace import Workspace

        return Workspace(db, Layers(kb, domain)).knowledge()

    answerer = Answerer(QuestionGrammar(grammar), data, knowledge)
    stages = {"answer": answerer.answer, "ks": answerer.translate, "sparql": answerer.query}
    typer.echo(stages[show](question))
