"""Lists what needs a look in a written file, with its lines."""

from shalt.documents.outline import FORMS
from shalt.documents.summary import Finding, Summary
from shalt.documents.updates.layout import Orphan, Pieces
from shalt.documents.updates.record import Retired
from shalt.documents.updates.rows import Row

_RETIRED = "a person's text is now only in the record, as its source has changed or gone"
_ORPHAN = "a person's translation stays, though the source no longer has its entry"


def report(pieces: Pieces, name: str, summary: Summary) -> None:
    """What befalls a person's text is also a warning. Each row learns its line."""
    carried = {each.earlier.retired for each in pieces if isinstance(each, Row) and each.earlier}
    line, summary.findings = 1, []
    for piece in pieces:
        if isinstance(piece, str):
            line += piece.count("\n")
            continue
        if isinstance(piece, Row):
            piece.line, reasons = line, piece.notes
            finding = _of_row(piece, name)
        else:
            old = piece if isinstance(piece, Retired) else piece.retired
            reasons = [] if old in carried else [_ORPHAN if isinstance(piece, Orphan) else _RETIRED]
            texts = _spelled(old.source), "", _spelled(old.text)
            finding = Finding(name, line, old.key, "".join(reasons), None, *texts)
        if reasons:
            summary.findings.append(finding)
        if reasons and finding.previous is not None:
            about = shown(finding.source or finding.previous)
            summary.warnings.append(f"{name}:{line}: {reasons[0]}: {about}")


def shown(text: str) -> str:
    return " ".join(_spelled(text).split())[:60]


def _of_row(row: Row, name: str) -> Finding:
    return Finding(
        name,
        row.line,
        row.key,
        "; ".join(row.notes),
        row.confidence,
        _spelled(row.source),
        _spelled(row.target.text if row.target else ""),
        _spelled(row.earlier.retired.text) if row.earlier else None,
    )


def _spelled(text: str) -> str:
    return text.replace(FORMS, " | ")
