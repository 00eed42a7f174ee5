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
_COMPANY = (
    "ag sa nv bv plc ltd limited inc corp corporation gmbh spa se sas ab asa oyj llc co "
    "company group holding holdings bank banque banca banco"
)
_PUBLIC = (
    "state states government govt gov sovereign treasury republic republik repubblica republique république kingdom "
    "koninkrijk royaume reino bundesrepublik bund bunds oat oats btp btps bonos member land region région province "
    "comunidad city municipality european eu eib esm efsf ecb kfw central national development reconstruction "
    "international world nordic"
)
_COMPANY_WORDS, _PUBLIC_WORDS = frozenset(_COMPANY.split()), frozenset(_PUBLIC.split())


def _words(issuer: str) -> list[str]:
    return [issuer.upper(), *name_key(issuer).split()]


def names_a_state(issuer: str) -> bool:
    return any(word in _BY_WORD for word in _words(issuer))


def names_a_public_body(issuer: str) -> bool:
    """Article 180(2) also exempts central banks, development banks and some international organisations."""
    return names_a_state(issuer) or not _PUBLIC_WORDS.isdisjoint(_words(issuer))


def names_a_company(issuer: str) -> bool:
    """
    >>> [names_a_company(each) for each in ("Air France S.A.", "European Investment Bank", "SE")]
    [True, False, False]
    """
    words = name_key(issuer).split()
    return len(words) > 1 and not _COMPANY_WORDS.isdisjoint(words) and _PUBLIC_WORDS.isdisjoint(words)


@functools.lru_cache(maxsize=1024)
def exempt_currencies(issuer: str) -> frozenset[str]:
    """Those in which the issuer's bonds can be a member state's in its own currency.

    >>> sorted(exempt_currencies("Republic of Poland")), sorted(exempt_currencies("United States"))
    (['PLN'], [])
    """
    return next((_BY_WORD[word] for word in _words(issuer) if word in _BY_WORD), OF_MEMBER_STATES)
