"""Units as files spell them, and their factors to mGal, nT and metres."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from enum import Enum

from ..errors import PlumblineError


class Quantity(Enum):
    GRAVITY = "gravity"
    MAGNETIC = "a magnetic field"
    DERIVATIVE = "a derivative"
    LENGTH = "a length"
    ANGLE = "an angle"


@dataclass(frozen=True)
class Unit:
    name: str
    quantity: Quantity
    factor: float = 1.0  # to `standard`

    @property
    def standard(self) -> str:
        """The unit that Plumbline works in."""
        return _STANDARD.get(self.quantity, self.name)


_STANDARD = {Quantity.GRAVITY: "mGal", Quantity.MAGNETIC: "nT", Quantity.LENGTH: "m"}
FROM_LEVEL = "a?msl|asl|ahd|agl|bg[sl]|bls"  # above the sea or the ground, or below the ground
_METRE = "(?:m|met(?:re|er)s?)"
_PER_S2 = "(?:(?:/|per)?(?:s|sec|second)(?:-?2|squared|/s|/sec))"
_SPELLINGS = (
    (f"mgals?|mill?igall?s?|(?:1e|10)-0?5{_METRE}{_PER_S2}", "mGal", Quantity.GRAVITY, 1.0),
    ("(?:u|micro)gals?", "µGal", Quantity.GRAVITY, 1e-3),
    (f"(?:u|micro|1e-0?6|10-6){_METRE}{_PER_S2}|gu|gravityunits?", "µm/s²", Quantity.GRAVITY, 0.1),
    (f"(?:n|nano){_METRE}{_PER_S2}", "nm/s²", Quantity.GRAVITY, 1e-4),
    (f"mm{_PER_S2}", "mm/s²", Quantity.GRAVITY, 100.0),
    (f"gals?|cm{_PER_S2}", "Gal", Quantity.GRAVITY, 1e3),
    (f"{_METRE}{_PER_S2}", "m/s²", Quantity.GRAVITY, 1e5),
    ("nt|nanot(?:eslas?)?|gammas?|γ", "nT", Quantity.MAGNETIC, 1.0),
    ("pt|picoteslas?", "pT", Quantity.MAGNETIC, 1e-3),
    ("ut|microteslas?", "µT", Quantity.MAGNETIC, 1e3),
    ("mt|milliteslas?", "mT", Quantity.MAGNETIC, 1e6),
    ("milligauss", "mG", Quantity.MAGNETIC, 100.0),
    ("gauss", "gauss", Quantity.MAGNETIC, 1e5),
    ("t|teslas?", "T", Quantity.MAGNETIC, 1e9),
    (f"{_METRE}(?:{FROM_LEVEL})?", "m", Quantity.LENGTH, 1.0),
    ("km|kilomet(?:re|er)s?", "km", Quantity.LENGTH, 1e3),
    ("cm|centimet(?:re|er)s?", "cm", Quantity.LENGTH, 1e-2),
    ("mm|millimet(?:re|er)s?", "mm", Quantity.LENGTH, 1e-3),
    ("us(?:survey)?(?:ft|feet|foot)|(?:ft|feet|foot)us", "US ft", Quantity.LENGTH, 1200 / 3937),
    (f"(?:ft|feet|foot)(?:{FROM_LEVEL})?", "ft", Quantity.LENGTH, 0.3048),
    ("mi|miles?", "miles", Quantity.LENGTH, 1609.344),
    ("nmi|nauticalmiles?", "nautical miles", Quantity.LENGTH, 1852.0),
    ("°|dd|(?:dec(?:imal)?)?deg(?:rees?)?(?:east|north)?", "degrees", Quantity.ANGLE, 1.0),
    ("rad(?:ians?)?", "radians", Quantity.ANGLE, 1.0),
    ("e|eo|eu|eotvos|eoetvoes|1/s2|s-2", "Eötvös", Quantity.DERIVATIVE, 1.0),
)
_MULTIPLE = re.compile(r"[\s(\[]*(0[.,]0{0,3}1|10{1,3}) ?([^\W\d].*)")  # as in "0.1 mGal"
_PER_LENGTH = re.compile(f"(.+?)(?:(?:/|per)(?:k?{_METRE}|ft|foot)2?|k?m-[12])")
# As the last word of a name, these are more often something else: east, time, a point, radar.
_ONLY_IF_STATED = ("e", "eo", "eu", "eotvos", "t", "ut", "pt", "mt", "mm", "rad", "gal", "gauss")
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]{1,30})[)\]}]")
_MOST_WORDS = 4  # of a unit at the end of a name, as in "um_per_s_2"
_LONGEST = 200  # characters looked at, which bounds the patterns' time

FIELD_UNITS = ("mGal", "µm/s²", "µGal", "Gal", "m/s²", "nT", "pT", "µT", "T")


def parse_unit(text: str) -> Unit | None:
    """The unit that the whole of `text` spells, if any."""
    if (found := _MULTIPLE.fullmatch(text[:_LONGEST])) and (unit := parse_unit(found[2])):
        multiple = float(found[1].replace(",", "."))
        if unit.quantity in (Quantity.GRAVITY, Quantity.MAGNETIC):
            return Unit(f"{multiple:g} {unit.name}", unit.quantity, multiple * unit.factor)
    key = _key(text)
    for pattern, name, quantity, factor in _SPELLINGS:
        if re.fullmatch(pattern, key):
            return Unit(name, quantity, factor)
    above = (found := _PER_LENGTH.fullmatch(key)) and parse_unit(found[1])
    if above and above.quantity is not Quantity.LENGTH:
        return Unit(text.strip(" ()[]")[:20], Quantity.DERIVATIVE)
    return None


def chosen_unit(text: str) -> Unit | None:
    """The unit that the user typed as UNITS; None if that is empty."""
    if not text.strip():
        return None
    if (unit := parse_unit(text)) is None:
        raise PlumblineError(
            f"UNITS “{text[:40]}” is unknown. Use one of {', '.join(FIELD_UNITS)}; "
            "um/s2 and gu also mean µm/s²."
        )
    return unit


def split_unit(name: str) -> tuple[str, Unit | None]:
    """A name such as "Elev (ft)" or "cba_mgal" without its unit, and the unit."""
    name = name[:_LONGEST]
    for found in _BRACKETS.finditer(name):
        if unit := parse_unit(found[1]):
            return name[: found.start()] + name[found.end() :], unit
    starts = [0, *(gap.end() for gap in re.finditer(r"[\s_.,:/-]+", name))]
    for start in starts[-_MOST_WORDS:]:
        ending = re.sub(r"(?i)^(nt|mgal)_(k?m)$", r"\1/\2", name[start:])
        if ending[:1].isdigit() and not re.match(r"1e|10\W", ending):  # a channel's number
            continue
        if _key(ending) not in _ONLY_IF_STATED and (unit := parse_unit(ending)):
            return name[:start], unit
    return name, None


def _key(text: str) -> str:
    text = unicodedata.normalize("NFKD", text[:_LONGEST]).casefold()
    text = text.replace("μ", "u").replace("−", "-")
    return re.sub(r"[\s_.·*^\"'()\[\]{}\u0300-\u036f]", "", text)
