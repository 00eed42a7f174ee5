"""The states of the European Economic Area and their own currencies, as far as an issuer's name shows the state."""

import functools

from xlsolv.inputs.currencies import OF_MEMBER_STATES
from xlsolv.standard_formula.names import name_key

_STATES = {
    "EUR": "AT austria österreich BE belgium belgique CY cyprus EE estonia FI finland FR france french DE germany "
    "deutschland GR greece hellenic IE ireland IT italy italia LV latvia LT lithuania LU luxembourg MT malta "
    "NL netherlands nederland PT portugal SK slovakia slovak SI slovenia ES spain españa",
    "BGN EUR": "BG bulgaria",
    "HRK EUR": "HR croatia",
    "CHF": "LI liechtenstein",
    "CZK": "CZ czechia czech",
    "DKK": "DK denmark danmark",
    "HUF": "HU hungary",
    "ISK": "IS iceland",
    "NOK": "NO norway norge",
    "PLN": "PL poland polska",
    "RON": "RO romania",
    "SEK": "SE sweden sverige",
    "": "CH switzerland swiss GB UK united US USA JP japan",
}
"""By their currencies; the last are no members. A code counts only as the whole name."""
_BY_WORD = {word: frozenset(codes.split()) for codes, words in _STATES.items() for word in words.split()}


@functools.lru_cache(maxsize=1024)
def exempt_currencies(issuer: str) -> frozenset[str]:
    """Those in which the issuer's bonds can be a member state's in its own currency.

    >>> sorted(exempt_currencies("Republic of Poland")), sorted(exempt_currencies("United States"))
    (['PLN'], [])
    """
    words = [issuer.upper(), *name_key(issuer).split()]
    return next((_BY_WORD[word] for word in words if word in _BY_WORD), OF_MEMBER_STATES)
