"""The steps of a review."""

from pydantic import BaseModel, Field

from shalt.curation.review import ReviewItem
from shalt.service.state import Served
from shalt.service.v1.common import CURATING, Asked, Filled, Language, Words, new_router
from shalt.service.v1.translation import MAX_EXPLAINED

router = new_router("review")


class ReviewRequest(Asked):
    texts: list[Words]
    to: Language


class Review(BaseModel):
    pending: list[str] = Field(description="Least certain first.")
    done: int = Field(description="How many the memory has already.")


class _Choice(Asked):
    text: Filled = Field(max_length=MAX_EXPLAINED)
    to: Language
    word: int | Filled = Field(description="Its offset (`at` in an explanation) or its text.")


class HeadChoice(_Choice):
    head: int | Filled


class SenseChoice(_Choice):
    sense: Filled = Field(description="Its `concept`, `translation` or `expression`.")


class Chosen(BaseModel):
    text: str = Field(description="The translation with that choice.")


@router.post("/review")
def review(service: Served, asked: ReviewRequest) -> Review:
    """Puts sentences in the order in which to review them. It stores nothing."""
    session = service.cases.review(asked.texts, asked.to)
    return Review(pending=session.pending, done=session.done)


@router.post("/review/head", dependencies=CURATING)
def attach(service: Served, asked: HeadChoice) -> Chosen:
    """Hangs a word from another of its possible heads, and learns from that."""
    item = ReviewItem(service.translator, asked.text, asked.to)
    return Chosen(text=item.attach(asked.word, asked.head).text)


@router.post("/review/sense", dependencies=CURATING)
def choose(service: Served, asked: SenseChoice) -> Chosen:
    """Gives a word another of its senses, and learns from that."""
    item = ReviewItem(service.translator, asked.text, asked.to)
    return Chosen(text=item.choose(asked.word, asked.sense).text)
