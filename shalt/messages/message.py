"""Parses a message with its syntaxes, and writes other parts in the same way."""

import copy
import re
from collections.abc import Collection, Iterator, Sequence

from shalt.formats.decoding import MAX_NESTING
from shalt.formats.placeholders import PRIVATE
from shalt.messages import syntaxes
from shalt.messages.model import (
    MASK,
    Branch,
    Count,
    Kind,
    MalformedError,
    Mark,
    Part,
    Text,
    Token,
    merged,
    unpaired,
    words_of,
)
from shalt.messages.syntaxes.escapes import ACCENT
from shalt.structures.errors import LimitError

_HOLE = re.compile(f"([{chr(PRIVATE[0])}-{chr(PRIVATE[-1])}])")
_BARE = re.compile(r"[^`*_<\[{%$&\\|~:@#'⟦\x1b\n\t]*")


class Message:
    """`source` is a text, or parts among which a file's own markup is already marked.

    `named` are the syntaxes that its format calls for; those that are unmistakable apply unasked.
    With `prose`, it has no accelerator or plural forms. `labels` are its document's link labels.
    `count` says which plural form of a catalog's entry it is.
    """

    def __init__(
        self,
        source: str | Sequence[Part],
        named: Collection[str] = (),
        *,
        prose: bool = False,
        count: Count = None,
        labels: frozenset[str] = frozenset(),
    ) -> None:
        self.is_prose, self.count, self._labels = prose, count, labels
        self.holes: dict[str, Mark] = {}
        """The file's marks, by the private-use character that stands for each in `text`."""
        text = source if isinstance(source, str) else self._with_holes(source)
        self.syntaxes = syntaxes.chosen(text, named, prose)
        self._is_bare = not named and not self.holes
        self._read(text)

    def reread(self, text: str) -> "Message":
        """Another text, read with the same syntaxes."""
        other = copy.copy(self)
        other._read(text)
        return other

    @property
    def may_be_numbered(self) -> bool:
        return any(syntax.numbers for syntax in self.syntaxes)

    @property
    def has_words(self) -> bool:
        """In any of its branches. One that cannot be parsed may have some."""
        said = (mark.says for _, _, mark in self.tokens if mark.kind is Kind.ESCAPE)
        return any(map(str.isalpha, self.masked)) or any(map(str.isalpha, said))

    @property
    def excerpt(self) -> str:
        """Its start, for a warning."""
        return " ".join(_HOLE.sub("", self.text[:500]).split())[:60]

    def escapes(self, char: str) -> bool:
        return any(char in each.escapes or char in each.escapes_if_needed for each in self.syntaxes)

    def spelled(self, parts: list[Part], *, thoroughly: bool = False) -> str:
        """Those parts as text, with the escapes that this message or its syntaxes have."""
        table: dict[str, str] = {}
        for syntax in self.syntaxes:
            table |= {**(syntax.escapes_if_needed if thoroughly else {}), **syntax.escapes}
        for _, _, mark in self.tokens:
            is_sign = len(mark.says) == 1 and not mark.says.isalnum() and mark.says not in " \n"
            if mark.kind is Kind.ESCAPE and (is_sign or mark.name == ACCENT):
                table[mark.says] = mark.raw
        escapes, parts = str.maketrans(table), merged(parts)
        pieces = [each.translate(escapes) if isinstance(each, str) else each.raw for each in parts]
        for syntax in self.syntaxes:
            if syntax.fit:
                syntax.fit(parts, pieces, thoroughly)
        return "".join(pieces)

    def in_file(self, text: str) -> list[Part]:
        """A text of this message as the file's parts again."""
        return merged(self.holes.get(piece, piece) for piece in _HOLE.split(text))

    def _with_holes(self, parts: Sequence[Part]) -> str:
        taken = set(words_of(parts))
        free = (chr(code) for code in PRIVATE if chr(code) not in taken)
        pieces = []
        for part in parts:
            if isinstance(part, Mark):
                if not (hole := next(free, "")):
                    raise LimitError("markup past the limit of 130,000 tags in a paragraph")
                self.holes[hole] = part
            pieces.append(part if isinstance(part, str) else hole)
        return "".join(pieces)

    def _read(self, text: str) -> None:
        self.text = self.masked = text
        self.tokens: list[Token] = []
        self.parts: list[Part] = [text] if text else []
        self.fault = ""
        """Why it cannot be parsed."""
        is_plain = self._is_bare and _BARE.fullmatch(text) and not _HOLE.search(text)
        if is_plain and all(syntax.is_usual for syntax in self.syntaxes) and "www." not in text:
            return
        try:
            self._lay(list(self._hole_tokens()))
            for syntax in self.syntaxes:
                if not (syntax.is_usual and syntax.sign) or syntax.sign.search(self.masked):
                    self._lay(list(syntax.read(Text(text, self.masked, self._labels))))
            self.parts = self._tree()
        except MalformedError as error:
            self.fault = str(error)

    def _hole_tokens(self) -> Iterator[Token]:
        for found in _HOLE.finditer(self.text):
            mark = copy.copy(self.holes.get(found[0]) or Mark(Kind.WORD))
            mark.raw = found[0]
            yield Token(found.start(), found.end(), mark)

    def _lay(self, new: list[Token]) -> None:
        """Lays tokens over the earlier ones, which they keep inside them."""
        if not new:
            return
        old, tokens, pieces, done = self.tokens[::-1], [], [], 0
        for token in new:
            at, to, mark = token
            while old and old[-1].to <= at:
                tokens.append(old.pop())
            held = []
            while old and old[-1].at < to:
                held.append(old.pop().mark)
            mark.raw, mark.held = mark.raw or self.text[at:to], tuple(held) or mark.held
            tokens.append(token)
            pieces += [self.masked[done:at], MASK * (to - at)]
            done = to
        self.tokens, self.masked = tokens + old[::-1], "".join(pieces) + self.masked[done:]

    def _tree(self) -> list[Part]:
        """The parts, with escapes decoded and each choice as one atom that has its branches."""
        root: list[Part] = []
        parts, done = root, 0
        choices: list[tuple[Mark, list[Part]]] = []
        for at, to, mark in self.tokens:
            parts.append(self.text[done:at])
            done = to
            if mark.kind in (Kind.BRANCH, Kind.END):
                if not choices:
                    raise MalformedError("a tag or a link cuts through a plural")
                parts[:] = self._paired(parts)
                if mark.kind is Kind.BRANCH:
                    choices[-1][0].branches.append(Branch(mark, parts := []))
                else:
                    choice, parts = choices.pop()
                    choice.end = mark
            else:
                parts.append(mark.says if mark.kind is Kind.ESCAPE else mark)
                if mark.kind is Kind.CHOICE:
                    choices.append((mark, parts))
                    parts = []
        if choices:
            raise MalformedError("a tag or a link cuts through a plural")
        return self._paired([*root, self.text[done:]])

    def _paired(self, parts: list[Part]) -> list[Part]:
        """Half a pair is most often a name in angle brackets; in a file's markup, it is silent."""
        for mark in unpaired(parts):
            is_files = mark.raw in self.holes
            mark.leads = is_files and mark.kind is Kind.OPEN
            mark.kind = Kind.SILENT if is_files else Kind.WORD
        depth = 0
        for part in parts:
            if isinstance(part, Mark):
                depth += (part.kind is Kind.OPEN) - (part.kind is Kind.CLOSE)
                if depth > MAX_NESTING:
                    raise MalformedError(f"markup past the limit of {MAX_NESTING} deep")
        return merged(parts)
