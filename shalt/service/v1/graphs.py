"""The two halves of translation, with the concept graph between them."""

from dataclasses import asdict

from pydantic import BaseModel, Field

from shalt.service.state import Served
from shalt.service.v1.common import Asked, Language, Style, Words, new_router
from shalt.service.v1.translation import Translation, Translations

router = new_router("graphs")


class AnalyseRequest(Asked):
    text: Words | list[Words] = Field(description="One text, or a batch.")
    source: Language | None = Field(None, description="By default it is detected for each text.")


class Graphs(BaseModel):
    graphs: list[str]


class GenerateRequest(Asked):
    graph: Words | list[Words] = Field(description="One concept graph, or a batch.")
    to: Language
    style: Style = Field(default_factory=dict)


@router.post("/analyse")
def analyse(service: Served, asked: AnalyseRequest) -> Graphs:
    """The concept graphs are in the order of the texts, and each is one line."""
    texts = [asked.text] if isinstance(asked.text, str) else asked.text
    return Graphs(graphs=service.translator.analyse_many(texts, asked.source))


@router.post("/generate")
def generate(service: Served, asked: GenerateRequest) -> Translations:
    """The texts are in the order of the graphs."""
    graphs = [asked.graph] if isinstance(asked.graph, str) else asked.graph
    said = (
        service.translator.generate(graph, asked.to, style=asked.style, name=f"graph {number}")
        for number, graph in enumerate(graphs, 1)
    )
    return Translations(translations=[Translation(**asdict(each)) for each in said])
