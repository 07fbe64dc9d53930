"""One small grid with a blank corner, written in the formats that need care."""

import numpy as np

_ROW, _COLUMN = np.indices((9, 12))
VALUES = np.where(_ROW + _COLUMN < 2, np.nan, 100 + 0.25 * _ROW**2 + 1.5 * _COLUMN)
NODES = 500_000 + 50 * _COLUMN + 1j * (7_000_000 - 50 * _ROW)
CORNER = (499_975, 50, 0, 7_000_025, 0, -50)


def node_table(form, order="rows"):
    """Blank nodes are left out."""
    pairs = [(node, value) for node, value in zip(NODES.flat, VALUES.flat) if value == value]
    if order == "columns":
        pairs.sort(key=lambda pair: (pair[0].real, pair[0].imag))
    if order == "shuffled":
        np.random.default_rng(0).shuffle(pairs)
    return "".join(form.format(x=n.real, y=n.imag, v=v) + "\n" for n, v in pairs)


def icgem(with_height=False):
    """The text, and its nodes."""
    nodes = 340 + _COLUMN / 6 + 1j * (-20 - _ROW / 6)
    height = ("h_over_geoid", "[meter]", "812.5") if with_height else ("", "", "")
    head = (
        "generating_institute  a test\n  functional  gravity_anomaly_bg  (centrifugal term)\n"
        f"  unit  mgal\n  gridstep  0.1667\n  number_of_gridpoints  {VALUES.size}\n"
        f"  gapvalue  123456.0000\n\n  longitude  latitude  {height[0]}  gravity_anomaly_bg\n"
        f"  [deg.]  [deg.]  {height[1]}  [mgal]\nend_of_head ==========\n"
    )
    pairs = zip(nodes.flat, np.nan_to_num(VALUES, nan=123456).flat)
    return head + "".join(f" {n.real:.4f} {n.imag:.4f} {height[2]} {v}\n" for n, v in pairs), nodes


def er_mapper(folder, datum, projection, axes=("Eastings", "Northings"), rotation="0:0:0.0"):
    """Registered at the corner of its third column and second row. Returns the header's path."""
    np.nan_to_num(VALUES, nan=-5).astype("<f4").tofile(folder / "survey")
    (folder / "survey.ers").write_text(
        f"""DatasetHeader Begin
  DataSetType = ERStorage
  DataType = Raster
  ByteOrder = LSBFirst
  CoordinateSpace Begin
    Datum = "{datum}"
    Projection = "{projection}"
    Rotation = {rotation}
  CoordinateSpace End
  RasterInfo Begin
    CellType = IEEE4ByteReal
    NullCellValue = -5
    CellInfo Begin
      Xdimension = 50
      Ydimension = 50
    CellInfo End
    NrOfLines = 9
    NrOfCellsPerLine = 12
    RegistrationCellX = 2
    RegistrationCellY = 1
    RegistrationCoord Begin
      {axes[0]} = {CORNER[0] + 100}
      {axes[1]} = {CORNER[3] - 50}
    RegistrationCoord End
    NrOfBands = 1
  RasterInfo End
DatasetHeader End
"""
    )
    return folder / "survey.ers"


def gxf(**header):
    """The text, stored as the keywords of `header` say."""
    unit = float(header.get("UNIT_LENGTH", "m,1").partition(",")[2])
    scale, offset = map(float, header.get("TRANSFORM", "1 0").split())
    down, right = {1: (-1, 1), 3: (1, -1), -4: (-1, -1)}.get(header.get("SENSE", 1), (1, 1))
    stored = np.nan_to_num((VALUES[::down, ::right] - offset) / scale, nan=-7777)
    origin = NODES[-1, 0] / unit
    header |= {"POINTS": 12, "ROWS": 9, "PTSEPARATION": 50 / unit, "RWSEPARATION": 50 / unit}
    header |= {"XORIGIN": origin.real, "YORIGIN": origin.imag, "DUMMY": -7777}
    rows = (" ".join(f"{value:g}" for value in row) for row in stored)
    return "".join(f"#{key}\n{value}\n" for key, value in header.items()) + "\n".join(
        ["#GRID", *rows, ""]
    )
