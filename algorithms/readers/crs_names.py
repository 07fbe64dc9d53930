"""CRSs that a file names in words, such as "GDA94 / MGA zone 54", as EPSG codes."""

from __future__ import annotations

import re
from typing import NamedTuple

_LONGEST = 100_000  # characters searched


class _Datum(NamedTuple):
    """EPSG's codes: of its degrees, and what a UTM zone's number is added to."""

    spelling: str
    degrees: int
    north: int | None
    south: int | None
    zones: range


_DATUMS = (
    _Datum("gda ?(?:19)?94|mga ?94", 4283, None, 28300, range(48, 59)),
    _Datum("(?:gda|mga) ?2020", 7844, None, 7800, range(46, 60)),
    _Datum("(?:agd|amg) ?(?:19)?66", 4202, None, 20200, range(49, 59)),
    _Datum("(?:agd|amg) ?(?:19)?84", 4203, None, 20300, range(49, 57)),
    _Datum("wgs ?(?:19)?84", 4326, 32600, 32700, range(1, 61)),
    _Datum("wgs ?(?:19)?72", 4322, 32200, 32300, range(1, 61)),
    _Datum("nad ?(?:19)?83", 4269, 26900, None, range(1, 24)),
    _Datum("nad ?(?:19)?27", 4267, 26700, None, range(1, 23)),
    _Datum("(?:etrs|etrf|euref) ?(?:19)?89", 4258, 25800, None, range(28, 38)),
    _Datum("ed ?(?:19)?50", 4230, 23000, None, range(28, 39)),
    _Datum("sirgas ?2000", 4674, None, 31960, range(17, 26)),
    _Datum("psad ?(?:19)?56", 4248, 24800, 24860, range(17, 22)),
    _Datum("arc ?1960", 4210, 21060, 21000, range(35, 38)),
    _Datum("arc ?1950", 4209, None, 20900, range(34, 37)),
    _Datum("nzgd ?2000", 4167, None, 2075, range(58, 61)),
)
_NATIONAL_GRIDS = {"nztm(?: ?2000)?": 2193, "nzmg": 27200, "british national grid": 27700}
# ER Mapper writes the hemisphere first, as in SUTM54, and the Australian grid as TMAMG54.
_ZONE = re.compile(
    r"\b(?:([ns]?)utm|(?:tm)?(?:mga|amg)(?: ?(?:94|2020|66|84))?|(?<!time )(zone))"
    r"(?: ?zone| ?z)? ?(\d\d?)(?: ?(n|s|north|south)(?:ern)?)?\b"
)
_UTM = re.compile(r"\b(?:utm|universal transverse|mga|amg|map grid|gda|agd)")
_OTHER_ZONES = re.compile(
    r"\b(?:mtm|modified transverse|\d+ ?tm|state ?plane|spcs\w*|fips|gauss (?:kr|b)\w+|gk|lambert|"
    r"lcc|albers|stereographic|scopq|blm)\b"
)
_NUMBERED_STATES = re.compile(r"\b(?:california|alaska|hawaii)\b")  # in their State Plane zones


def named_crs(text: str, *, geographic: bool) -> str | None:
    """The CRS in degrees, or the projected one, if `text` names just one. An EPSG code in the
    text counts as either kind."""
    words = " ".join(re.findall(r"[^\W_]+", text[:_LONGEST].casefold()))
    codes = set(map(int, re.findall(r"\bepsg ?(?:code )?(\d{4,5})\b", words)))
    codes = {code for code in codes if _is_in_degrees(code) == geographic}
    datums = [datum for datum in _DATUMS if re.search(rf"\b(?:{datum.spelling})(?!\d)", words)]
    if not codes and geographic:
        codes = {datum.degrees for datum in datums}
    elif not codes:
        codes = {code for name, code in _NATIONAL_GRIDS.items() if re.search(rf"\b{name}\b", words)}
        found = [zone for zone in _ZONE.finditer(words) if _is_utm(zone, datums)]
        zones = {(int(zone[3]), (zone[1] or zone[4] or "")[:1]) for zone in found}
        codes |= {_utm(datum, *zone) for datum in datums for zone in zones} - {0}
    return f"EPSG:{codes.pop()}" if len(codes) == 1 else None


def _is_utm(zone: re.Match[str], datums: list[_Datum]) -> bool:
    """Many projections have zones. A bare one is UTM's only if nothing else could be meant."""
    words = zone.string
    if not zone[2]:
        return True
    if _OTHER_ZONES.search(words):
        return False
    before = words[max(zone.start() - 40, 0) : zone.start()]
    if _NUMBERED_STATES.search(before if _UTM.search(words) else words) and not zone[4]:
        return bool(_UTM.search(before))
    follows_datum = any(re.search(f"(?:{d.spelling}) (?:datum )?$", before) for d in datums)
    return bool(zone[4] or follows_datum or _UTM.search(words) or not before)


def _is_in_degrees(code: int) -> bool:
    return 4000 < code < 5000 or any(code == datum.degrees for datum in _DATUMS)


def _utm(datum: _Datum, zone: int, side: str) -> int:
    """0 if there is no such CRS, or the hemisphere is in doubt."""
    bases = {"n": [datum.north], "s": [datum.south], "": [datum.north, datum.south]}[side]
    known = [base for base in bases if base]
    return known[0] + zone if len(known) == 1 and zone in datum.zones else 0
