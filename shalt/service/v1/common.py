"""The types and checks that the routes of /v1 share."""

from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Form, Query
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from pydantic import BaseModel, ConfigDict, Field, StringConstraints

from shalt.service.keys import Right, authorise
from shalt.service.parameters import Text
from shalt.service.state import Served
from shalt.transfer.style import PARAMETERS, checked_style

Language = Literal["en", "ja"]
Words = Annotated[Text, Field(json_schema_extra={"pattern": r"^[^\u0000]*$"})]
Filled = Annotated[Words, StringConstraints(min_length=1)]

_STYLES: dict[str, Any] = {key: {"enum": list(values)} for key, values in PARAMETERS.items()}
Style = Annotated[
    dict[str, str],
    Field(json_schema_extra={"properties": _STYLES, "additionalProperties": False}),
]
Styles = Annotated[list[str] | None, Form(description="Each as KEY=VALUE.")]
Offset = Annotated[int | None, Query(ge=0, description="How many to pass over.")]


def style_of(styles: list[str] | None) -> dict[str, str]:
    return checked_style(dict(each.partition("=")[::2] for each in styles or ()))


class Asked(BaseModel):
    """A misspelt field is refused, not ignored."""

    model_config = ConfigDict(extra="forbid", strict=True)


class Pair(Asked):
    english: Filled
    japanese: Filled


class Added(BaseModel):
    added: int = Field(description="How many were new.")


class Error(BaseModel):
    error: str


_bearer = HTTPBearer(auto_error=False, description="Needed only if the server was given keys.")


def needs(right: Right) -> Any:
    async def check(
        service: Served, given: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)]
    ) -> Right:
        key = given.credentials if given else ""
        return authorise(service.settings, key, right, absent=401, wrong=401)

    return Depends(check)


CURATING = [needs("curate")]


def new_router(tag: str) -> APIRouter:
    refused: dict[str, Any] = {
        "model": Error,
        "description": "Refused: 400, 401, 403, 404, 409, 413, 429",
    }
    return APIRouter(
        prefix="/v1", tags=[tag], dependencies=[needs("read")], responses={"4XX": refused}
    )
