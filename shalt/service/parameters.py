"""Reads parameters as loosely as LibreTranslate's and DeepL's clients send them."""

import json
import re
from collections.abc import AsyncIterator, Iterable
from typing import Annotated, Any
from urllib.parse import parse_qsl

from fastapi import Depends, Request
from pydantic import AfterValidator, BeforeValidator

from shalt.service.admission import MAX_REQUEST_BYTES
from shalt.structures.errors import ShaltError


def _checked(text: str) -> str:
    if re.search(r"[\0\ud800-\udfff]", text):
        raise ValueError("holds a NUL or a lone surrogate, which is not text")
    return text


Text = Annotated[str, AfterValidator(_checked)]
Texts = Annotated[list[Text], BeforeValidator(lambda v: [v] if isinstance(v, str) else v)]
"""A form gives a list of one as a plain value."""


async def parameters(request: Request) -> AsyncIterator[dict[str, Any]]:
    """A JSON object; or else the query with the form over it, even on a GET."""
    kind = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    body, query = await request.body(), _grouped(request.query_params.multi_items())
    if kind.endswith(("/json", "+json")) and body:
        yield _json_object(body)
    elif kind == "multipart/form-data":
        async with request.form(max_files=1, max_part_size=MAX_REQUEST_BYTES) as form:
            yield query | _grouped(form.multi_items())
    else:
        # Starlette would read unescaped Japanese, as `curl -d` sends it, as Latin-1.
        try:
            fields = parse_qsl(body.decode(), True, errors="strict", max_num_fields=10_000)
        except ValueError:
            raise ShaltError("the body is not a form in UTF-8 of up to 10,000 fields") from None
        yield query | _grouped(fields)


def _json_object(body: bytes) -> dict[str, Any]:
    try:
        given = json.loads(body)
    except (ValueError, RecursionError):
        raise ShaltError("the body is not valid JSON") from None
    if not isinstance(given, dict):
        raise ShaltError("the body must be a JSON object")
    return {name: value for name, value in given.items() if value is not None}


def _grouped(fields: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    groups: dict[str, list[Any]] = {}
    for name, value in fields:
        groups.setdefault(name, []).append(value)
    return {name: values if values[1:] else values[0] for name, values in groups.items()}


Parameters = Annotated[dict[str, Any], Depends(parameters)]
