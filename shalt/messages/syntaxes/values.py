"""A whole message that is a setting for the program: a date pattern, a direction or a colour."""

import re

from shalt.messages.model import Kind, Mark, Syntax, matches

_FIELD = (
    r"(?:[yY]{4}|[yY]{2}|y|M{1,5}|L{1,4}|Do|d{1,4}|D{1,2}|E{1,4}|[Hh]{1,2}|mm|ss|S{3}|[aAzZ]|tt)"
)
_DATE = rf"(?=.*(?:[yY]{{2}}|MM|dd|DD|EEE|mm))(?:{_FIELD}(?:[-/.,: ]{{1,3}}|T|\Z)){{1,12}}"
_VALUE = re.compile(rf"\A(?:ltr|rtl|#[\da-fA-F]{{3,8}}|(?:rgb|hsl)a?\([\d.,% /]+\)|{_DATE})\Z")

VALUE = Syntax("value", matches(_VALUE, lambda _: Mark(Kind.WORD, sort="code")), _VALUE)
