"""The GeoPackage of kept lines, read and written as a file, whatever state its layers are in.

A source or a body belongs to the line whose `fid` is its `line_fid`. SQLite never gives a `fid`
twice and QGIS lets no one edit it, so names are free to change, to swap and to repeat.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from osgeo import gdal, ogr, osr
from qgis.core import QgsCoordinateReferenceSystem, QgsGeometry

from ...algorithms.errors import PlumblineError
from ...processing_provider.modelling.schema import MODEL_COLUMNS
from ...processing_provider.outputs.output import Column, plain, require_writable
from ...processing_provider.outputs.schema import SOURCE_COLUMNS

OWNER = Column("line_fid", "Row of its line", int)
LINE_COLUMNS = (
    Column("line_id", "Line", str),
    Column("data", "Anomaly raster", str),
    Column("settings", "Settings of the last run", str),
    Column("state", "What the dock restores", str),
)


class Table(NamedTuple):
    columns: tuple[Column, ...]
    geometry: int


TABLES = {  # by role, from the lowest in the legend
    "lines": Table(LINE_COLUMNS, ogr.wkbMultiLineString),
    "bodies": Table((*SOURCE_COLUMNS, OWNER), ogr.wkbPolygon25D),
    "sources": Table((*SOURCE_COLUMNS, OWNER), ogr.wkbPoint25D),
}
OWNED = ("bodies", "sources")
MODEL = "model"  # a table that a file gets with its first model
_ALL = {**TABLES, MODEL: Table((*MODEL_COLUMNS, OWNER), ogr.wkbPolygon25D)}
_TYPES = {float: ogr.OFTReal, int: ogr.OFTInteger64, str: ogr.OFTString}
_PATIENCE = "250"  # milliseconds to wait for another program's lock
# In the file itself, so that a line takes its sources along whoever deletes or renames it.
_TRIGGERS = (
    "DROP TRIGGER IF EXISTS {0}_on_delete",  # format 2 joined by name
    "DROP TRIGGER IF EXISTS {0}_on_update",
    "CREATE TRIGGER IF NOT EXISTS {0}_follow_delete AFTER DELETE ON plumbline_lines "
    "BEGIN DELETE FROM {0} WHERE line_fid = OLD.fid; END",
    "CREATE TRIGGER IF NOT EXISTS {0}_follow_name AFTER UPDATE OF line_id ON plumbline_lines "
    "BEGIN UPDATE {0} SET line_id = NEW.line_id WHERE line_fid = NEW.fid; END",
)


class Row(NamedTuple):
    fid: int
    geometry: QgsGeometry
    values: dict[str, Any]


def table_name(role: str) -> str:
    return f"plumbline_{role}"


class Store:
    """Get one from `reading` or `transaction`."""

    def __init__(self, file: Any, path: Path) -> None:
        self._file, self._path = file, path

    def has(self, role: str) -> bool:
        return self._file.GetLayerByName(table_name(role)) is not None

    def fields(self, role: str) -> list[str]:
        return [field.GetName() for field in self._table(role).schema]

    def crs(self, role: str) -> QgsCoordinateReferenceSystem:
        reference = self._table(role).GetSpatialRef()
        return QgsCoordinateReferenceSystem.fromWkt(reference.ExportToWkt() if reference else "")

    def rows(self, role: str, where: str | None = None) -> list[Row]:
        """`where` is SQL, and must hold no text of the user's."""
        table, found = self._table(role), []
        with self._checked():
            table.SetAttributeFilter(where)
            for feature in table:
                geometry, shape = QgsGeometry(), feature.GetGeometryRef()
                if shape is not None:
                    geometry.fromWkb(bytes(shape.ExportToIsoWkb()))
                found.append(Row(feature.GetFID(), geometry, feature.items()))
        return found

    def write(
        self,
        role: str,
        geometry: QgsGeometry | None,
        values: Mapping[str, Any],
        fid: int | None = None,
    ) -> int:
        """A new row, or changes to the row `fid`, whose other fields stay. Returns its `fid`."""
        table, kinds = self._table(role), {c.name: c.kind for c in _ALL[role].columns}
        with self._checked():
            feature = ogr.Feature(table.GetLayerDefn()) if fid is None else table.GetFeature(fid)
            for name, value in values.items():
                if (column := feature.GetFieldIndex(name)) >= 0:
                    _set(feature, column, plain(value, kinds[name]) if name in kinds else value)
            if geometry is not None and not geometry.isNull():
                feature.SetGeometry(ogr.CreateGeometryFromWkb(bytes(geometry.asWkb())))
            self._require((table.CreateFeature if fid is None else table.SetFeature)(feature))
        return int(feature.GetFID())

    def delete(self, role: str, fid: int) -> None:
        with self._checked():
            self._require(self._table(role).DeleteFeature(fid))

    def add_fields(self, role: str, fields: Iterable[Any]) -> None:
        """Those of OGR's definitions whose names the table lacks."""
        known = {"fid", *(name.lower() for name in self.fields(role))}
        with self._checked():
            for field in fields:
                if field.GetName().lower() not in known:
                    self._require(self._table(role).CreateField(field))

    def upgrade(self, crs: QgsCoordinateReferenceSystem | None = None) -> None:
        """Adds the tables, in `crs`, and the fields and triggers that the file lacks."""
        crs = next((self.crs(role) for role in TABLES if self.has(role)), crs)
        self._add_table("lines", crs)
        for role in OWNED:
            self.add_owned(role)
        self.join_by_name()

    def add_owned(self, role: str) -> None:
        """What the file lacks of a table whose rows belong to its lines."""
        self._add_table(role, self.crs("lines"))
        for statement in _TRIGGERS:
            self.execute(statement.format(table_name(role)))

    def _add_table(self, role: str, crs: QgsCoordinateReferenceSystem | None) -> None:
        columns, geometry = _ALL[role]
        if not self.has(role) and crs is not None:
            reference = osr.SpatialReference()
            reference.ImportFromWkt(crs.toWkt(crs.WktVariant.WKT_PREFERRED_GDAL))
            with self._checked():
                self._file.CreateLayer(table_name(role), reference, geometry)
        self.add_fields(role, (ogr.FieldDefn(c.name, _TYPES[c.kind]) for c in columns))

    def join_by_name(self) -> None:
        """Gives the rows of formats 1 and 2 their lines: the nearest of those with their name."""
        for role in OWNED:
            orphans = self.rows(role, "line_fid IS NULL AND line_id IS NOT NULL")
            lines = self.rows("lines") if orphans else []
            for row in orphans:
                if named := [
                    own for own in lines if own.values["line_id"] == row.values["line_id"]
                ]:
                    owner = _nearest(named, row.geometry)
                    self.write(role, None, {OWNER.name: owner.fid}, row.fid)

    def execute(self, statement: str) -> None:
        with self._checked():
            if (result := self._file.ExecuteSQL(statement)) is not None:
                self._file.ReleaseResultSet(result)

    def _table(self, role: str) -> Any:
        if (table := self._file.GetLayerByName(table_name(role))) is None:
            raise _failure(self._path, f"it has no table {table_name(role)}")
        return table

    def _require(self, status: int) -> None:
        if status != ogr.OGRERR_NONE:
            raise RuntimeError(gdal.GetLastErrorMsg() or "no reason given")

    @contextmanager
    def _checked(self) -> Iterator[None]:
        """GDAL raises or only records an error, as any other plugin may have told it to."""
        gdal.ErrorReset()
        try:
            yield
            self._require(gdal.GetLastErrorType() >= gdal.CE_Failure)
        except RuntimeError as error:
            raise _failure(self._path, error) from None

    @contextmanager
    def all_or_nothing(self) -> Iterator[None]:
        with self._checked():
            self._require(self._file.StartTransaction())
        try:
            # Takes the lock now, so that a locked file fails once and at the start.
            self.execute("UPDATE gpkg_contents SET last_change = last_change WHERE 0")
            yield
            with self._checked():
                self._require(self._file.CommitTransaction())
        except BaseException:
            with suppress(RuntimeError):
                self._file.RollbackTransaction()
            raise

    def close(self) -> None:
        self._file = None


def _nearest(lines: Sequence[Row], shape: QgsGeometry) -> Row:
    return min(lines, key=lambda line: abs(line.geometry.distance(shape)))


def _set(feature: Any, column: int, value: Any) -> None:
    if value is None:
        feature.SetFieldNull(column)
    elif isinstance(value, bytes):
        feature.SetFieldBinaryFromHexString(column, value.hex())
    else:
        feature.SetField(column, int(value) if isinstance(value, bool) else value)


def _failure(path: Path, reason: object) -> PlumblineError:
    if "locked" in str(reason):
        return PlumblineError(
            f"“{path.name}” is locked, and nothing was changed. Save any edits to it, close any "
            "other program that has it open, and try again."
        )
    return PlumblineError(
        f"“{path}” cannot be used, and nothing was changed: {reason}. Check that it is there, "
        "that it is not read-only, and that its disk has room."
    )


@contextmanager
def _opened(path: Path, update: bool) -> Iterator[Any]:
    gdal.SetThreadLocalConfigOption("SQLITE_BUSY_TIMEOUT", _PATIENCE)
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        gdal.ErrorReset()
        try:
            if update and not path.exists():
                file = gdal.GetDriverByName("GPKG").Create(str(path), 0, 0, 0, gdal.GDT_Unknown)
            else:
                file = gdal.OpenEx(str(path), gdal.OF_VECTOR | gdal.OF_UPDATE * update, ["GPKG"])
        except RuntimeError as error:
            raise _failure(path, error) from None
        if file is None:
            raise _failure(path, gdal.GetLastErrorMsg() or "it does not open")
        store = Store(file, path)
        del file  # the store's is the only reference, so that closing it closes the file
        try:
            yield store
        finally:
            store.close()
    finally:
        gdal.PopErrorHandler()
        gdal.SetThreadLocalConfigOption("SQLITE_BUSY_TIMEOUT", None)


@contextmanager
def reading(path: Path) -> Iterator[Store]:
    with _opened(path, update=False) as store:
        yield store


@contextmanager
def transaction(path: Path) -> Iterator[Store]:
    """All that the block writes reaches the file, or else none of it. A missing file is made."""
    require_writable(path)
    if path.exists() and not gdal.IdentifyDriverEx(str(path), allowed_drivers=["GPKG"]):
        raise PlumblineError(f"“{path}” is not a GeoPackage. Choose another file, or a new name.")
    with _opened(path, update=True) as store, store.all_or_nothing():
        yield store
    empty_journal(path)


def empty_journal(path: Path) -> None:
    """While QGIS has the file open, new rows wait in its `-wal` file, which a copy lacks."""
    if Path(f"{path}-wal").exists():
        with suppress(PlumblineError), _opened(path, update=True) as store:  # a later one will do
            store.execute("PRAGMA wal_checkpoint(TRUNCATE)")
