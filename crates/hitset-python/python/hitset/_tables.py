"""Takes a user's table, and remembers it so that results can have its ids and rows."""

from __future__ import annotations

import functools
import os
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _keywords, _native
from ._arrays import as_array, as_values, library_of, plain_list
from ._errors import InputError

if TYPE_CHECKING:
    import pandas as pd


class ArrowTable(Protocol):
    """A polars DataFrame, or a pyarrow Table or RecordBatch."""

    def __arrow_c_stream__(self, requested_schema: Any = None) -> Any: ...


TableLike: TypeAlias = "_keywords.Path | pd.DataFrame | Mapping[str, Any] | ArrowTable"
POINT_TYPE = 0


def is_of(module: str, name: str, value: object) -> bool:
    """Test for a library's class without importing the library."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


@dataclass(frozen=True)
class Table:
    """An input, with what is needed to give results back in its terms."""

    source: _native.Source
    path: str | None = None
    # A frame, or a dict of arrays. It is None for a file.
    own: Any = None
    # Each column as it came, in the order of the source's.
    columns: list[Any] = field(default_factory=list)
    index: Any = None
    # A column or the index, once `read_with` has settled which.
    ids: Any = None

    @functools.cached_property
    def ids_by_text(self) -> dict[str, Any]:
        """Each id as it came, by its text."""
        return {} if self.ids is None else {str(own): own for own in plain_list(self.ids)}

    def read_with(self, noun: str, columns: Any, crs: Any, others: dict[str, Any]) -> Table:
        """Add what the keywords that start with a noun say of the table, and what the others do."""
        named = named_columns(noun, columns)
        source = self.source.read_with(noun, {"columns": named, "crs": _crs_text(crs), **others})
        position = None if self.own is None else source.id_column()
        ids = self.index if position is None else self.columns[position]
        if self.index is not None and position is None and "id=" in named:
            # Without ids the rows count from 1, as those of a file do.
            ids = np.arange(1, len(self.index) + 1)
        return replace(self, source=source, ids=ids)


def named_columns(noun: str, columns: Any) -> list[str]:
    """Take a dict of roles and headers as the command's ROLE=HEADER."""
    if not isinstance(columns, Mapping):
        raise InputError(f'{noun}_columns= takes a dict of roles and headers, such as {{"id": "name"}}')
    return [f"{role}={'' if header is None else header}" for role, header in columns.items()]


def how_to_read(decimal: Any, encoding: Any) -> dict[str, Any]:
    """Give what `Table.read_with` needs besides, for an input that only these two keywords are about."""
    decimal, encoding = (None if own is None else str(own) for own in (decimal, encoding))
    unsaid: dict[str, Any] = {
        "likely_columns": [],
        "skip_bad_rows": False,
        "table_unit": None,
        "no_route": [],
        "single_precision": False,
    }
    return {"decimal": decimal, "encoding": encoding, **unsaid}


def _crs_text(crs: Any) -> str | None:
    if not hasattr(crs, "to_json_dict"):
        return None if crs is None else str(crs)
    # A code says just what a file with that code would, so a stored plan fits both.
    known = crs.to_json_dict().get("id", {})
    code = f"{known.get('authority')}:{known.get('code')}"
    if known.get("authority") in ("EPSG", "ESRI") and _native.knows_crs(code):
        return code
    return "EPSG:4326" if known.get("code") == "CRS84" else str(crs.to_wkt())


def _geometry(series: Any) -> Any:
    """Give points as an array of x and y, and any other geometries as WKB."""
    import shapely

    shapes = np.asarray(series.array)
    if (shapely.get_type_id(shapes) == POINT_TYPE).all():
        points = shapely.get_coordinates(shapes)
        # An empty point has no coordinates.
        if len(points) == len(shapes):
            return points
    return shapely.to_wkb(shapes, output_dimension=2).tolist()


def _of_frame(name: str, frame: Any) -> Table:
    # Later changes to the user's frame must not show in results. From version 3, pandas sees to that.
    frame = frame.copy(deep=sys.modules["pandas"].__version__.startswith(("1.", "2.")))
    active = frame.active_geometry_name if is_of("geopandas", "GeoDataFrame", frame) else None
    geometry = frame.geometry if active is not None and active in frame.columns else None
    columns = [
        (str(header), column) for header, column in frame.items() if geometry is None or header != active
    ]
    # A named index can be named as a column.
    for level, header in enumerate(frame.index.names):
        if header is not None and header not in frame.columns:
            columns.append((str(header), frame.index.get_level_values(level)))
    index = frame.index.to_flat_index()
    labels = (
        np.array(list(map(str, index)), dtype=object) if frame.index.nlevels > 1 else as_array(index)
    )
    source = _native.Source.table(
        name,
        [(header, as_values(as_array(column))) for header, column in columns],
        as_values(labels),
        None if geometry is None else _geometry(geometry),
        None if geometry is None else _crs_text(geometry.crs),
    )
    return Table(source, own=frame, columns=[column for _, column in columns], index=index)


def arrays_of(name: str, table: Mapping[str, Any]) -> dict[str, NDArray[Any]]:
    """Copy each column of a dict into an array."""
    arrays = {}
    for header, column in table.items():
        if isinstance(column, str | bytes | Mapping | set) or not np.iterable(column):
            raise InputError(f"{name}: the column {header!r} must be a list or an array")
        arrays[header] = as_array(column).copy()
    return arrays


def of_arrays(name: str, table: Mapping[str, Any], first_index: int = 0) -> Table:
    """Take a dict of arrays, whose rows count from 0 as a frame's do."""
    arrays = arrays_of(name, table)
    columns = list(arrays.values())
    index = first_index + np.arange(len(columns[0]) if columns else 0, dtype=np.int64)
    values = [(str(header), as_values(array)) for header, array in arrays.items()]
    return Table(
        _native.Source.table(name, values, index, None, None), own=arrays, columns=columns, index=index
    )


def columns_of_foreign(table: Any) -> dict[str, Any] | None:
    """Give the columns of a table of another library, such as polars or pyarrow, by their headers."""
    # Asking a lazy frame for its columns would start its work.
    if hasattr(table, "collect"):
        return None
    headers = getattr(table, "column_names", None)
    headers = getattr(table, "columns", None) if headers is None else headers
    if headers is None or not hasattr(table, "__getitem__"):
        return None
    if len(set(headers)) < len(headers):
        raise InputError(f"a table of {library_of(table)} has two columns of one name; rename one")
    return {header: table[header] for header in headers}


def kind_of(value: object) -> str:
    """Name a value's class for a refusal, with its library and any way to make a table of it."""
    library, name = library_of(value), type(value).__name__
    method = next((own for own in ("collect", "to_pandas", "to_frame") if hasattr(value, own)), None)
    advice = "" if method is None else f"; call its {method}()"
    return name if library == "builtins" else f"{library}.{name}{advice}"


def of(name: str, table: Any) -> Table:
    """Take sites, requests, a forecast or polygons."""
    if isinstance(table, str | os.PathLike):
        path = _keywords.path(name, table)
        return Table(_native.Source.file(path), path=path)
    if is_of("geopandas", "GeoSeries", table):
        return _of_frame(name, table.to_frame("geometry"))
    if is_of("pandas", "DataFrame", table):
        return _of_frame(name, table)
    if isinstance(table, Mapping):
        return of_arrays(name, table)
    if (columns := columns_of_foreign(table)) is not None:
        return of_arrays(name, columns)
    raise InputError(
        f"{name}: expected a path, a DataFrame or a dict of arrays, but found {kind_of(table)}"
    )


def numbered(name: str, count: int) -> Table:
    """Make the sites or the requests of a bare matrix, whose ids count from 0."""
    return of_arrays(name, {"id": np.arange(count)})


def of_polygons(name: str, polygons: Any) -> Table:
    """Take an area or districts, which may be a single shape."""
    return of(name, {"wkt": [polygons.wkt]} if is_of("shapely", "Geometry", polygons) else polygons)
