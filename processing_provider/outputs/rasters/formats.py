"""A finished GeoTIFF in another format, which replaces nothing until it has been read back."""

from __future__ import annotations

import filecmp
import shutil
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal

from ....algorithms.errors import PlumblineError
from ..files import scratch_folder_beside, warn

_COMPARED = 256  # cells each way that are read back
_ROUNDING = 1e-4  # of the values' range, as formats of text keep few digits
_STALE = (".aux.xml", ".ovr")  # an earlier file's statistics and overviews


def convert(tiff: Path, target: Path, driver: str) -> None:
    """A format of one band gets the first, with a warning. Raises `OSError` or `RuntimeError`."""
    source = gdal.Open(str(tiff))
    names = [source.GetRasterBand(n + 1).GetDescription() for n in range(source.RasterCount)]
    for bands in dict.fromkeys([len(names), 1]):
        with scratch_folder_beside(target) as folder:
            if (fault := _fault(source, folder / target.name, driver, bands)) is None:
                _move_in(folder, target)
                break
    else:
        raise PlumblineError(f"A {target.suffix} file {fault}. Choose a .tif.")
    if lost := names[bands:]:
        listed = " and ".join(f"“{name}”" for name in lost)
        warn(f"A {target.suffix} file holds one band, so it lacks {listed}. A .tif keeps all.")


def _fault(source: Any, draft: Path, driver: str, bands: int) -> str | None:
    """Writes so many bands to the draft, and says how they came out wrong."""
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        gdal.ErrorReset()
        made = gdal.Translate(str(draft), source, format=driver, bandList=range(1, bands + 1))
        written, made = made is not None, None  # closes it
        copy = gdal.Open(str(draft)) if written else None
        if copy is None or copy.RasterCount != bands:
            return f"cannot be made of it ({gdal.GetLastErrorMsg() or 'no reason given'})"
        if not all(
            _alike(source.GetRasterBand(n), copy.GetRasterBand(n)) for n in range(1, bands + 1)
        ):
            return "would clip or round the values"
    except RuntimeError as error:
        return f"cannot be made of it ({error})"
    finally:
        gdal.PopErrorHandler()
    return None


def _alike(band: Any, copy: Any) -> bool:
    if (band.XSize, band.YSize) != (copy.XSize, copy.YSize):
        return False
    size = {"buf_xsize": min(band.XSize, _COMPARED), "buf_ysize": min(band.YSize, _COMPARED)}
    true, stored = (
        np.frombuffer(own.ReadRaster(buf_type=gdal.GDT_Float64, **size)) for own in (band, copy)
    )
    known = true != band.GetNoDataValue()
    stored = stored * (copy.GetScale() or 1) + (copy.GetOffset() or 0)
    slack = _ROUNDING * np.ptp(true[known]) if known.any() else 0
    return bool(np.allclose(stored[known], true[known], rtol=1e-6, atol=slack))


def _move_in(folder: Path, target: Path) -> None:
    """Many formats have several files, and one of those names may be another dataset's."""
    files = sorted(folder.iterdir(), key=lambda file: file.name == target.name)
    for file in files:
        there = target.with_name(file.name)
        own = target.exists() or file.name.startswith(target.name)
        if there.exists() and not own and not filecmp.cmp(file, there, shallow=False):
            raise PlumblineError(
                f"“{target.name}” would replace “{there.name}”, which belongs to other data. "
                "Choose another name."
            )
    forget_statistics(target)
    for file in files:
        shutil.move(str(file), target.with_name(file.name))


def forget_statistics(target: Path) -> None:
    for ending in _STALE:
        Path(f"{target}{ending}").unlink(missing_ok=True)
