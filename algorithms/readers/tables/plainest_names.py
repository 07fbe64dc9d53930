"""The plainest names of each role, which settle a choice between columns that fit equally.

Released scripts rely on the column that these pick. New names go in `headings`, never here.
"""

from __future__ import annotations

import re
from collections.abc import Mapping

from .headings import plain_name

_MAP = "(?:utm|mga|amg|map|grid|wgs|nad|gda|gps|coord|pos|proj|local|zone|\\d)*"
_UNIT = "(?:m|ft|feet|metres?|meters?|dd|deg|degrees?)?"
_METRES = "(?:m|metres?|meters?)?"
_AFTER = "(?:nt|mgal|gammas?|final|lev|lvl|levell?ed|corr?|corrected|value|\\d)*"
_NUMBER = "(?:id|no|nr|num|number|name)?"
_NAMES = {
    "x": (f"{_MAP}(?:eastings?|east|rechtswert|e|x|longitude|long?|lng){_MAP}{_UNIT}",),
    "y": (f"{_MAP}(?:northings?|north|hochwert|n|y|latitude|lat){_MAP}{_UNIT}",),
    "value": (
        f"(?!.*freeair)(?:.*(?:bouguer|anomaly|anom|residual)|cba|sba|ba|tfa|rmi|magres){_AFTER}",
        "(?:tmi|tmf|tf|mag|magnetics?|magneticfield|totalfield|totalmagnetic(?:field|intensity)|"
        f"grav|gravity|gz|value|reading|nt|mgal){_AFTER}",
    ),
    "line": (
        f"(?:flight|flt|survey)?(?:line|ln|linea|ligne|linie){_NUMBER}",
        f"(?:profile|traverse|transect|track){_NUMBER}",
    ),
    "elevation": (
        "(?:(?:gps|gnss|sensor|baro)(?:elevation|elev|altitude|alt|height|ht|z)|galt|"
        f"(?:altitude|alt|height|z)(?:gps|orthometric|sealevel|asl|msl)){_METRES}",
        f"(?:elevation|elev|altitude|alt|height|z)(?:asl|msl)?{_METRES}",
    ),
}
_LONGEST = 80  # characters matched, which bounds the patterns' time


def plainest(role: str, names: Mapping[int, str]) -> list[int]:
    """The columns, of those in `names`, that share the plainest name for the role."""
    keys = {column: plain_name(name[:_LONGEST]) for column, name in names.items()}
    for pattern in _NAMES.get(role, ()):
        if found := [column for column, key in keys.items() if re.fullmatch(pattern, key)]:
            return found
    return []
