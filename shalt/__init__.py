"""Shalt: an offline English-Japanese translator for software documentation and interface text.

What `__all__` names is public, and keeps working from release to release. All else is internal.
"""

import importlib
from typing import TYPE_CHECKING, Any

from shalt.structures.errors import ShaltError
from shalt.structures.records import Translation

if TYPE_CHECKING:
    from shalt.curation.base import KnowledgeBase
    from shalt.curation.casebase import CaseBase
    from shalt.rewriting import Grammar
    from shalt.translator import Translator

__all__ = ["CaseBase", "Grammar", "KnowledgeBase", "ShaltError", "Translation", "Translator"]

# Imported on first use, so that the command line starts quickly.
_MODULES = {
    "CaseBase": "shalt.curation.casebase",
    "Grammar": "shalt.rewriting",
    "KnowledgeBase": "shalt.curation.base",
    "Translator": "shalt.translator",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'shalt' has no attribute {name!r}")
    return getattr(importlib.import_module(_MODULES[name]), name)
