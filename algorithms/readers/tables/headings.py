"""What a file states of one column, and the usual names of each kind of column."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property, lru_cache

from ..labels import Label, split_name
from ..units import Unit, parse_unit

# Each is matched against a whole name without its unit, reduced to its letters and digits.
# Earlier ones win.
_MAP = (
    "(?:utm|mga|amg|map|grid|wgs|nad|gda|agd|etrs|itrf|nztm|gps|gnss|user|coord(?:inate)?|pos|"
    "proj|local|zone|z(?=\\d)|(?<=\\d)[ns]|\\d)*"
)
_DEGREES = "(?:dd|d|deg|degrees?|dec(?:imal)?|dms|dd?d?mm+(?:ss+)?|nmea){0,3}"
_NUMBER = "(?:id|no|nr|num|number|name)?"
_DONE = "(?:final|fin|(?:micro|tie|awags|m)?(?:lev|lvl|levell?ed)|corr?|corrected)"
_AFTER = f"(?:{_DONE}|value|nt|\\d)*"
_FIELD = (
    "(?:tmi|tmf|tf|mag|magnetics?|magneticfield|magfield|magtot(?:al)?|totmag|total(?:field|mag)|"
    "totalmagnetic(?:field|intensity)|grav|gravity|gz|value|(?:top|bottom)?(?:reading|rdg)|field|nt|mgal|gammas?)"
)
_HEIGHT = "(?:elevation|elev|altitude|alt|height|hohe|cota|hgt|ht|z)"
_SEA = "(?:gps|gnss|ortho(?:metric)?|sealevel|a?msl|asl|ahd|ell(?:ipsoid(?:al)?)?|wgs84)"
_DATUM = (
    "(?:ortho(?:metric)?|sealevel|a?msl|asl|ahd|geoid|(?:navd|ngvd|cgvd|nzvd|egm|evrf|dhhn)\\d*|"
    "a?odn?|nap|ngf|nh?n|[ms]nm)"
)
_ELLIPSOID = "(?:ell(?:ips(?:oid(?:al)?)?)?|wgs84|grs80)"
_ANY_HEIGHT = f"(?:gps|gnss|sensor|station|stn)?(?:{_HEIGHT}|h|rl)"
_FLAGGED = "(?:(?:mag|tmi|grav?|gravity|nav|gps|gnss|pos|data|reading|signal|sensor)\\d*)?(?:is)?"
NAMES = {
    "easting": (f"{_MAP}(?:eastings?|east|rechtswert|este?){_MAP}", f"{_MAP}e{_MAP}"),
    "northing": (f"{_MAP}(?:northings?|north|hochwert|norte|nord){_MAP}", f"{_MAP}n{_MAP}"),
    "x": (f"{_MAP}x{_MAP}",),
    "y": (f"{_MAP}y{_MAP}",),
    "longitude": (f"d?{_MAP}(?:longitude?|long?|lng){_MAP}{_DEGREES}(?:e|east|w|west)?",),
    "latitude": (f"d?{_MAP}(?:latitude?|lat){_MAP}{_DEGREES}(?:n|north|s|south)?",),
    "distance": (
        "(?:along|line|profile|cum(?:ulative)?)?(?:distance|dist|chainage)(?:along.*)?",
        "offset|position|pos|x",
        "station|stn",
    ),
    "value": (
        "(?:.*(?:boug(?:uer)?(?:an|grav(?:ity)?)?|anomaly|anomalie|anomalia|anom|residual)|"
        f"s?cba|sba|ba|tfa|rmi|(?:mag|tmi)res(?:id)?|res(?:id(?:ual)?)?(?:mag|tmi)){_AFTER}",
        f"{_FIELD}\\d*{_DONE}{_AFTER}|{_DONE}+{_FIELD}\\d*",
        f"{_FIELD}(?:value|nt|\\d)*",
    ),
    "line": (
        f"(?:flight|flt|survey)?(?:line|ln|linea|linha|ligne|linie){_NUMBER}",
        f"(?:profile?|perfil|traverse|transect|track|segment){_NUMBER}",
    ),
    "flight": (f"(?:flight|flt|cruise|survey){_NUMBER}",),
    "sensor": (f"(?:sensor|probe|sonde|magnetometer){_NUMBER}|mag(?:id|no)",),
    "fix": ("(?:gps|gnss)?fix(?:quality|qual|type|status)?|(?:gps|gnss)(?:quality|qual)",),
    "elevation": (
        f"(?:gps|gnss|sensor|baro){_HEIGHT}{_SEA}?|galt|balt|barom?|{_HEIGHT}(?:{_SEA}|user)",
        f"(?:station|stn)?{_HEIGHT}",
        f"{_DATUM}{_ANY_HEIGHT}|{_ANY_HEIGHT}m?{_DATUM}|m?(?:a?msl|asl|ahd|navd88|ngvd29)|rl",
        f"{_ELLIPSOID}{_ANY_HEIGHT}|{_ANY_HEIGHT}m?{_ELLIPSOID}|hae",
    ),
    "sensor depth": ("(?:mags?|(?:mag)?sensor|(?:tow)?fish|tow)depth|msd",),
    "valid": (f"{_FLAGGED}(?:valid(?:ity)?|ok|good|lock(?:ed)?|accept(?:ed)?)(?:flag)?\\d*",),
    "invalid": (f"{_FLAGGED}(?:invalid|bad|reject(?:ed)?|excluded?|deadzone)(?:flag)?\\d*",),
    "quality code": ("(?:mag|gra|nav)qualco",),
    "flag": (f"{_FLAGGED}(?:q[ac]|quality)?flag|{_FLAGGED}qc",),
    "clearance": (
        f"(?:radar|rad|radio|laser|las|lidar|agl)(?:{_HEIGHT}|altimeter)|radar|ralt|lalt|agl|"
        f"(?:terrain|ground)?clearance|{_HEIGHT}(?:agl|aboveground|radar|laser)",
    ),
    "ground": (f"(?:dem|dtm|srtm|topo|topography|terrain|ground|surface){_HEIGHT}?{_SEA}?",),
}
_GLUED_UNIT = re.compile("(.+?)(m|met(?:re|er)s?|km|ft|feet|nt|gammas?|[mu]gal)")
_LONGEST_NAME = 80  # characters matched, which bounds the patterns' time


@dataclass(frozen=True)
class Heading:
    name: str = ""
    stated_unit: Unit | None = None  # apart from the name
    nulls: tuple[float, ...] = ()
    long_name: str = ""
    description: str = ""
    scale: float = 1.0  # of a format that leaves out the decimal point

    @cached_property
    def unit(self) -> Unit | None:
        return self.stated_unit or _parts(self.name)[1]

    @cached_property
    def key(self) -> str:
        """The plain name, without its unit."""
        return _parts(self.name)[0]

    @property
    def label(self) -> Label:
        return Label(self.name, self.unit)

    @property
    def remarks(self) -> Label:
        """All that the file says of it."""
        return Label(f"{self.name} {self.long_name} {self.description}", self.unit)

    def rank(self, kind: str) -> int | None:
        """0 for the surest names of that kind of column, and None if it has none of them."""
        return self._ranks.get(kind)

    @cached_property
    def _ranks(self) -> dict[str, int]:
        # In "cor-nT" the unit is all that names the field.
        whole = _ranks(plain_name(self.name[:_LONGEST_NAME])).get("value")
        ranks = {} if whole is None else {"value": whole}
        return ranks | _ranks(_parts(self.long_name)[0]) | _ranks(self.key)


def plain_name(name: str) -> str:
    """A name without its letter case, accents, spaces and punctuation."""
    return "".join(c for c in unicodedata.normalize("NFKD", name).casefold() if c.isalnum())


def is_usual_name(name: str) -> bool:
    return bool(_ranks(_parts(name)[0]))


@lru_cache(maxsize=4096)
def _parts(name: str) -> tuple[str, Unit | None]:
    bare, unit = split_name(name[:_LONGEST_NAME])
    if unit and plain_name(bare) in ("lon", "long", "longitude") and unit.name == "Eötvös":
        unit = None  # (E) for east
    key = plain_name(bare) or plain_name(name[:_LONGEST_NAME])
    if not unit and (glued := _GLUED_UNIT.fullmatch(key)) and _ranks(glued[1]):
        return glued[1], parse_unit(glued[2])
    return key, unit


@lru_cache(maxsize=4096)
def _ranks(key: str) -> dict[str, int]:
    return {
        kind: rank
        for kind, patterns in NAMES.items()
        for rank, pattern in reversed(list(enumerate(patterns)))
        if re.fullmatch(pattern, key[:_LONGEST_NAME])
    }
