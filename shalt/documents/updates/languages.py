"""Notices that an existing output is a translation into some other language."""

import re
from collections.abc import Sequence

_KANA = re.compile("[ぁ-ヿｦ-ﾟ]")
_HAN = re.compile("[一-鿿]")
_OTHER_LETTER = re.compile("[À-ÖØ-öø-\u1fff\uac00-\ud7af]")
_MANY_HAN = 30


def foreign_language(declared: str, to: str, pairs: Sequence[tuple[str, str]]) -> str | None:
    """What to call the language of the translations, if it is plainly not `to`."""
    translations = [target for source, target in pairs if target != source]
    worded = [each for each in translations if any(map(str.isalpha, each))]
    code = re.split(r"[-_.@]", declared.lower())[0]
    is_japanese = any(map(_KANA.search, worded))
    if not worded or code == to:
        return None
    # Tools often leave a template's own language, or none, in its translations.
    if code not in ("", "en", "ja", "ll") and not (to == "ja" and is_japanese):
        return declared
    if to == "ja":
        han = sum(len(_HAN.findall(each)) for each in worded)
        is_mostly_other = not han and len(worded) > max(1, len(pairs) / 2)
        is_foreign = not is_japanese and (han >= _MANY_HAN or is_mostly_other)
    else:
        other = sum(bool(_OTHER_LETTER.search(each)) for each in worded)
        other += sum(bool(_KANA.search(each)) for each in worded)
        is_foreign = other > max(1, len(worded) / 4)
    return "another language" if is_foreign else None
