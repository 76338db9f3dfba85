"""Finding the mistakes in translations."""

from typing import Literal

from pydantic import BaseModel, Field

from shalt.service.state import Served
from shalt.service.v1.common import Asked, Language, Words, new_router
from shalt.structures.findings import KINDS, NOT_CHECKED

router = new_router("checking")


class Translated(Asked):
    source: Words
    target: Words


class CheckRequest(Asked):
    pairs: list[Translated]
    source: Language | None = Field(None, description="By default it is detected for each pair.")
    kinds: list[Literal[KINDS]] = Field([], description="By default, all.")  # type: ignore[valid-type]


class Finding(BaseModel):
    kind: str
    message: str
    source_words: str
    target_words: str


class Findings(BaseModel):
    findings: list[list[Finding]] = Field(description="A list for each pair, in order.")


@router.post("/check")
def check(service: Served, asked: CheckRequest) -> Findings:
    """Compares the meanings, placeholders and terms of each source and its translation."""
    kinds = {*(asked.kinds or KINDS), NOT_CHECKED}
    found = service.translator.check_many([(e.source, e.target) for e in asked.pairs], asked.source)
    return Findings(
        findings=[
            [Finding(**each._asdict(), message=each.message) for each in own if each.kind in kinds]
            for own in found
        ]
    )
