"""VBA source text, which must be ASCII with Windows line ends."""

import itertools

_LONGEST_PIECE = 200


def module_text(text: str) -> str:
    return text.encode("ascii").decode().replace("\r\n", "\n").replace("\n", "\r\n")


def vba_string(text: str) -> str:
    """An expression for any text.

    >>> print(vba_string('Zoë "Z"'))
    "Zo" & ChrW(235) & " ""Z\"""
    """
    pieces = []
    for plain, letters in itertools.groupby(text, lambda letter: " " <= letter <= "~"):
        run = "".join(letters)
        if plain:
            cuts = range(0, len(run), _LONGEST_PIECE)
            pieces += ['"' + run[at : at + _LONGEST_PIECE].replace('"', '""') + '"' for at in cuts]
        else:
            units = run.encode("utf-16-be")
            pieces += [f"ChrW({int.from_bytes(units[at : at + 2])})" for at in range(0, len(units), 2)]
    return " & ".join(pieces) or '""'
