"""Puts the coordinates of an imported table on the Earth."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from qgis.core import QgsCoordinateReferenceSystem as Crs

from ...algorithms.errors import PlumblineError
from ...algorithms.profile import heading
from ...algorithms.readers.tables.evidence import look_like_degrees
from ...algorithms.readers.tables.table import Table
from ..inputs.coordinates import SAME_UNIT, degrees_crs, metres_per_unit
from ..inputs.lines import MAX_LENGTH, Frame

Log = Callable[[str], None]

_FIRST_ROWS = 10_000  # enough to tell degrees from metres
_SHORT_TRAVERSE = 200.0  # a length under which distances with no unit may well be kilometres


def crs_name(crs: Crs) -> str:
    return str(crs.authid() or crs.description() or "a custom CRS")


def chosen_crs(
    given: Crs | None, stated: Crs | None, where: str, tell: Log, warn: Log
) -> Crs | None:
    """The user's CRS, or else the one that is `stated` in the place called `where`."""
    if stated is None or not stated.isValid():
        return given
    if given is None:
        tell(f"CRS, from {where}: {crs_name(stated)}.")
        return stated
    if given != stated:
        warn(f"{crs_name(given)} is used, but {where} says {crs_name(stated)}.")
    return given


def table_crs(table: Table, given: Crs | None, tell: Log, warn: Log) -> Crs | None:
    """The CRS of X and Y, which are converted if the file states another unit than the CRS's."""
    crs = chosen_crs(given, Crs(table.crs) if table.crs else None, "the file", tell, warn)
    if crs is None and table.in_degrees:
        warn("No CRS is given; longitude and latitude are taken as WGS 84.")
        return degrees_crs()
    if crs is None or crs.isGeographic():
        return crs
    readings, columns = table.readings, f"“{table.used['x']}” and “{table.used['y']}”"
    degrees = look_like_degrees(readings.x[:_FIRST_ROWS], readings.y[:_FIRST_ROWS])
    if table.in_degrees or (degrees and not table.metres_per_unit):
        raise PlumblineError(
            f"{columns} hold degrees, but the CRS {crs.authid()} is projected. "
            "Choose the geographic CRS that they are in, such as EPSG:4326."
        )
    if (
        table.metres_per_unit
        and abs((factor := table.metres_per_unit / metres_per_unit(crs)) - 1) > SAME_UNIT
    ):
        readings.clear_nodata()
        readings.x *= factor
        readings.y *= factor
        warn(
            f"{columns} are in another unit than {crs_name(crs)}, and are multiplied by "
            f"{factor:.6g}. Check the lines' place on the map."
        )
    return crs


def lay_out(table: Table, frame: Frame, start: complex, azimuth: float, warn: Log) -> None:
    """Turns the distances along a traverse into points, with the distance 0 at `start`."""
    readings, name = table.readings, table.used["distance"]
    if (count := len({line.id for line in readings.names})) > 1:
        raise PlumblineError(
            f"The file has {count:,} lines, and START places only one. Import each from a file of "
            "its own."
        )
    readings.clear_nodata()
    distance = readings.x.copy()
    known = np.isfinite(distance)
    if (np.abs(distance[known]) > MAX_LENGTH).any():
        raise PlumblineError(
            f"“{name}” holds distances of over {MAX_LENGTH / 1000:,.0f} km. Check DISTANCE_FIELD."
        )
    if known.any() and not table.metres_per_unit and np.ptp(distance[known]) < _SHORT_TRAVERSE:
        warn(
            f"“{name}” states no unit, and is taken as metres: {np.ptp(distance[known]):.4g} m in "
            f"all. If it is in kilometres, name it “{name}_km”."
        )
    xy = frame.moved(start, np.where(known, distance, 0) * heading(azimuth))
    if not np.isfinite(xy).all():
        raise PlumblineError(f"START is not on the Earth in {crs_name(frame.crs)}. Check both.")
    readings.x, readings.y = np.where(known, xy.real, np.nan), xy.imag.copy()
    readings.order = np.nan_to_num(distance)
