"""When two of a user's names mean the same issuer, building, counterparty or business."""

import functools
import re
import unicodedata

_ABBREVIATING = re.compile(r"(?<!\d)[.'’]|[.'’](?!\d)")
_WORD = re.compile(r"(?:[^\W_]|(?<=\d)[^\w\s](?=\d))+|[+&#]|-$")


@functools.lru_cache(maxsize=1 << 16)
def name_key(name: str) -> str:
    """Case, the dots of an abbreviation and the mark between two words do not count. Where the words end does.

    >>> name_key("ACME  S.A.") == name_key("Acme, SA"), name_key("Quay 1-12") == name_key("Quay 11-2")
    (True, False)
    """
    text = _ABBREVIATING.sub("", unicodedata.normalize("NFKC", name).casefold().strip())
    return " ".join(_WORD.findall(text)) or name
