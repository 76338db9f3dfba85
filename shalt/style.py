"""The discourse parameters that a caller may set."""

from collections.abc import Mapping

from shalt.formats.placeholders import can_be_numbered, is_c_format
from shalt.structures.errors import ShaltError

PARAMETERS = {
    "spacing": ("spaced", "tight"),
    "long-vowels": ("keep", "drop"),
    "brackets": ("ascii", "full"),
    "placeholders": ("ordered", "numbered"),
}


def checked_style(style: Mapping[str, str] | None) -> dict[str, str]:
    for key, value in (style or {}).items():
        if key not in PARAMETERS:
            raise ShaltError(f"unknown style {key!r}: choose from {', '.join(PARAMETERS)}")
        if value not in PARAMETERS[key]:
            raise ShaltError(
                f"style {key} cannot be {value!r}: choose {' or '.join(PARAMETERS[key])}"
            )
    return dict(style or {})


def style_for(text: str, style: Mapping[str, str]) -> Mapping[str, str]:
    """Placeholders are numbered only where their format is known to allow it."""
    wanted = style.get("placeholders", "numbered" if is_c_format(text) else "ordered")
    numbered = wanted == "numbered" and can_be_numbered(text)
    return {**style, "placeholders": "numbered" if numbered else "ordered"}
