"""Every refusal, in the shape of the protocol that the path belongs to."""

import json
import logging
from collections.abc import Mapping
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from pydantic import ValidationError
from starlette.exceptions import HTTPException

from shalt.structures.errors import ShaltError

log = logging.getLogger("uvicorn.error")


class Json(JSONResponse):
    def render(self, content: Any) -> bytes:
        # A message may quote a lone surrogate, whose backslash form is valid JSON.
        return json.dumps(content, ensure_ascii=False).encode("utf-8", "backslashreplace")


def refusal(path: str, status: int, message: str, headers: Mapping[str, str] | None = None) -> Json:
    is_deepl = path.startswith(("/v2/", "/v3/"))
    return Json({"message" if is_deepl else "error": message}, status, headers)


def _in_words(fault: Mapping[str, Any]) -> str:
    limits = fault.get("ctx", {})
    if fault["type"] in ("too_long", "string_too_long") and isinstance(fault.get("input"), str):
        return f"it is longer than the limit of {limits['max_length']:,} characters"
    if limits.get("min_length") == 1:
        return "it is empty"
    own = "it is missing" if fault["type"] == "missing" else fault["msg"]
    return str(own).removeprefix("Value error, ")


def handle_errors(app: FastAPI, database: str) -> None:
    """`database` is the name with which the messages of a failing database start."""

    async def handle(request: Request, error: Exception) -> Json:
        path = request.scope["path"]
        if isinstance(error, HTTPException):
            headers = dict(error.headers or {})
            if error.status_code == 405 and (methods := app.openapi()["paths"].get(path)):
                headers["Allow"] = ", ".join(methods).upper()  # Starlette names only the first.
            return refusal(path, error.status_code, error.detail, headers)
        if isinstance(error, RequestValidationError | ValidationError):
            # The value is left out, since it may be a key.
            fault = error.errors()[0]
            steps = fault["loc"][isinstance(error, RequestValidationError) :] or fault["loc"]
            place = ".".join(str(step)[:40] for step in steps if "[" not in str(step))
            return refusal(path, 400, f"{place}: {_in_words(fault)}")
        if isinstance(error, ShaltError):
            if not str(error).startswith(f"{database}: "):
                return refusal(path, 400, str(error))
            log.error("%s", error)
        return refusal(path, 500, "the server failed; its log has the cause")

    for kind in (HTTPException, RequestValidationError, ValidationError, ShaltError, Exception):
        app.add_exception_handler(kind, handle)
