"""What the name and unit of a band or a column say that it holds."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass

from .units import FROM_LEVEL, Quantity, Unit, parse_unit, split_unit

_LONGEST = 300  # characters looked at
_KINDS = {
    Quantity.MAGNETIC: r"tmi|tfa|tmf|mtf|rmi|rtp|(?:aero)?mags?|(?:aero)?magneti\w+|total field",
    Quantity.GRAVITY: r"grav|gravity|gravimetr\w+|boug(?:uer|an)?|cba|sba|isostatic|free ?air|faa",
}
_DERIVATIVE = (
    r"[12] ?vd|vd ?[12]|[fs]vd|vdr|thdr?|thg|hgm|tdr|deriv\w*|gradients?|[vh]?grad|tilt|"
    r"analytic(?:al)? signal|d ?[tgb]? ?d ?[xyz]|dz|[gt][xyz]z"
)
_FREE_AIR = r"free ?air\w*|faa|fa(?: ?anom\w*)?|air libre|freiluft\w*|disturbance"
_AT_POLE = r"v?rtp|reduc\w+ to (?:the )?(?:magnetic )?pole"
# Units that are hardly ever anything else, so that they count anywhere after a name's start.
_UNIT_WORD = re.compile(
    r"(?:(?<=[\W_\d])|(?<=[a-z])(?=[A-Z]))(?i:usft|ftus|ft|feet|gu|[muµ]gals?|ums2)"
    r"(?:(?<=[a-z])(?![a-z])|(?![A-Za-z]))(?!/|[_ ]per)"
    rf"|(?i:(?<=\w\w)(?:(?<![aio])(?<![lh]e)ft|feet)(?:{FROM_LEVEL})?$)"  # not drift or shaft
)


@dataclass(frozen=True)
class Label:
    name: str = ""
    unit: Unit | None = None

    @classmethod
    def parse(cls, text: str) -> Label:
        """From a name that may hold its unit. That of "tmi_2_km" is a cell's size."""
        bare, unit = split_name(text)
        sized = unit and unit.quantity not in _KINDS and re.search(r"\d[ _-]$", bare)
        return cls(text, None if sized and "(" not in text else unit)

    @property
    def text(self) -> str:
        """The name with the unit that its values are converted to. `parse` reads it back."""
        if self.unit is None:
            return self.name
        return f"{split_name(self.name)[0].strip(' _-.,:/')} ({self.unit.standard})".strip()

    @property
    def converted(self) -> Label:
        """Of the same values in mGal, nT or metres."""
        return Label(self.text, self.unit and Unit(self.unit.standard, self.unit.quantity))

    @property
    def named_kind(self) -> Quantity | None:
        """Gravity or magnetic, if the name says one and not the other."""
        kinds = [kind for kind, pattern in _KINDS.items() if self.says(pattern)]
        return kinds[0] if len(kinds) == 1 and not self.says(r"pseudo\w*") else None

    @property
    def kind(self) -> Quantity | None:
        """By the unit, or else by the name."""
        return self.unit.quantity if self.unit else self.named_kind

    @property
    def derivative(self) -> bool:
        return self.kind in (Quantity.DERIVATIVE, Quantity.ANGLE) or self.says(_DERIVATIVE)

    @property
    def free_air(self) -> bool:
        return self.says(_FREE_AIR) and not self.says(r"boug\w*")

    @property
    def reduced_to_pole(self) -> bool:
        return self.says(_AT_POLE)

    def says(self, pattern: str) -> bool:
        """Whether whole words of the name match; "RawMag2" has the words raw, mag and 2."""
        return bool(re.search(rf"\b(?:{pattern})\b", _words(self.name)))


def split_name(name: str) -> tuple[str, Unit | None]:
    """As `split_unit`, and also for a unit within the name: "Elev_ft_NAVD88", "SCBA267GU"."""
    bare, unit = split_unit(name)
    if unit or not (word := _UNIT_WORD.search(bare)) or not (unit := parse_unit(word[0])):
        return bare, unit
    before, after = bare[: word.start()], bare[word.end() :]
    if unit.quantity is Quantity.LENGTH:
        if Label(name).named_kind or re.search(r"[\W_]\d+[ _-]?$", before):  # a height, or a size
            return bare, None
    elif Label(name).named_kind is Quantity.MAGNETIC:
        return bare, None
    return before + after.lstrip(" _-"), unit


def _words(name: str) -> str:
    letters = unicodedata.normalize("NFKD", name[:_LONGEST])
    letters = re.sub(r"[\u0300-\u036f]", "", letters)
    apart = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=\d)(?=\D)|(?<=\D)(?=\d)", " ", letters)
    return " ".join(re.findall(r"[^\W_]+", apart.casefold()))
