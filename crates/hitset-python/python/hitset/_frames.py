"""Builds results as DataFrames, or as dicts of arrays where pandas is not installed."""

from __future__ import annotations

import functools
import html
import importlib
import itertools
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._tables import Table, is_of

if TYPE_CHECKING:
    from pandas import DataFrame

    from ._reading import Inputs

SHOWN_ROWS = 10


@functools.cache
def pandas() -> Any:
    """Give pandas, or None if it is not installed."""
    try:
        return importlib.import_module("pandas")
    except ImportError:
        return None


class Arrays(dict[str, NDArray[Any]]):
    """A table for those without pandas: an array for each column."""

    def __init__(self, columns: Mapping[str, Any]) -> None:
        super().__init__({header: np.asarray(column) for header, column in columns.items()})
        self.attrs: dict[str, Any] = {}

    def _repr_html_(self) -> str:
        rows = [self.keys(), *zip(*(column[:SHOWN_ROWS] for column in self.values()), strict=True)]
        lines = ("".join(f"<td>{html.escape(str(cell))}</td>" for cell in row) for row in rows)
        return f"<table>{''.join(f'<tr>{line}</tr>' for line in lines)}</table>"


def frame(columns: Mapping[str, Any], index: Any = None) -> DataFrame:
    """Make a table of columns that are equally long."""
    made = pandas().DataFrame(columns, index=index, copy=False) if pandas() else Arrays(columns)
    return cast("DataFrame", made)


def of_records(headers: Sequence[str], rows: Sequence[Sequence[Any]]) -> DataFrame:
    """Make a table from its rows."""
    return frame({header: [row[column] for row in rows] for column, header in enumerate(headers)})


def take(ids: Any, positions: Any) -> Any:
    """Pick from an array, a column or an index by position, and keep its type."""
    picked = ids.take(np.asarray(positions, dtype=np.int64))
    return getattr(picked, "array", picked)


def spread(distinct: Any, codes: NDArray[np.signedinteger[Any]]) -> Any:
    """Give each code's value, and a missing one for -1. Whole numbers stay whole."""
    has_gaps = bool((codes < 0).any())
    if not pandas():
        return (
            np.append(distinct.astype(object), np.array([None]))[codes] if has_gaps else distinct[codes]
        )
    column = pandas().Series(distinct).infer_objects()
    if has_gaps and column.dtype.kind in "iub":
        column = column.convert_dtypes()
    return column.array.take(codes, allow_fill=has_gaps)


def site_ids(inputs: Inputs, found: Sequence[_native.Identity]) -> Any:
    """Give some sites' ids in the type that they came in.

    A file's are text, and so are those that were made up or changed to tell sites apart.
    """
    sites = inputs.sole_sites()
    if sites is not None and sites.ids is not None:
        return take(sites.ids, [row for _, row, _ in found])
    tables = inputs.tables_of_sites()
    by_text = {origin: _by_text(tables[origin]) for origin in {origin for *_, origin in found}}
    return np.fromiter((by_text[origin].get(text, text) for text, _, origin in found), dtype=object)


def _by_text(table: Table | None) -> Mapping[str, Any]:
    return {} if table is None else table.ids_by_text


def _of_rows(rows: _native.RequestColumns, values: Any) -> Any:
    """Pick from a column or an index what belongs to the requests that some rows are for."""
    positions = rows.positions()
    if positions is not None:
        return values.take(positions)
    return getattr(values, "iloc", values)[: rows.count]


def request_ids(rows: _native.RequestColumns, requests: Table | None) -> Any:
    """Give the ids of the requests that some rows are for."""
    if requests is None or rows.names_requests:
        return np.array(rows.request_ids, dtype=object)
    picked = _of_rows(rows, requests.ids)
    # An index shares its values, and results may be changed.
    ids = getattr(picked, "array", picked).copy()
    return pandas().Series(ids, copy=False).infer_objects().array if pandas() else ids


def of_requests(
    rows: _native.RequestColumns, requests: Table | None, inputs: Inputs, last: str
) -> DataFrame:
    """Make a table of some requests' rows, on the requests' own index. `last` names the last column."""
    status_codes, site_codes = rows.codes()
    columns = {
        "request": request_ids(rows, requests),
        "status": spread(np.array(rows.statuses, dtype=object), status_codes),
        "site": spread(site_ids(inputs, rows.sites), site_codes),
    }
    if last in ("open_in_reach", "share"):
        columns["distance"] = rows.distances()
    own: Any = None if requests is None or rows.names_requests else requests.own
    index = _of_rows(rows, own.index) if is_of("pandas", "DataFrame", own) else None
    return frame({**columns, last: rows.shares() if last == "share" else rows.counts()}, index)


def with_gaps(ids: Sequence[Any]) -> Any:
    """Make a column of ids, in which None is missing."""
    is_named = np.array([own is not None for own in ids], dtype=bool)
    named = np.fromiter((own for own in ids if own is not None), dtype=object)
    return spread(named, np.where(is_named, np.cumsum(is_named) - 1, -1))


def _figures(own: Any, figures: Sequence[tuple[str, Sequence[float | None]]]) -> dict[str, Any]:
    """Make columns of figures. A user's column keeps its name, unless an earlier answer added it."""
    headers = list(own)
    stale = headers[headers.index("opened_by") :] if "opened_by" in headers else []
    columns = {}
    for header, values in figures:
        names = itertools.chain([header], (f"{header}_{count}" for count in itertools.count(2)))
        name = next(name for name in names if name in stale or name not in headers)
        whole = [None if value is None else int(value) for value in values]
        columns[name] = with_gaps(whole) if header == "rank" else np.array(values, dtype=np.float64)
    return columns


def own_rows(
    sites: Table,
    positions: Sequence[int],
    opened_by: Sequence[Any],
    figures: Sequence[tuple[str, Sequence[float | None]]],
) -> DataFrame:
    """Give some of the sites' own rows, with the request that opened each and columns of figures."""
    added = {"opened_by": with_gaps(opened_by), **_figures(sites.own, figures)}
    if isinstance(sites.own, dict):
        columns = {header: take(column, positions) for header, column in sites.own.items()}
        table = frame({**columns, **added}, positions)
        return table.infer_objects() if pandas() else table
    return cast("DataFrame", sites.own.take(positions).assign(**added))


def with_points(table: DataFrame, inputs: Inputs) -> DataFrame:
    """Make sites from several sources a GeoDataFrame, if one was given and their system is certain."""
    given = [own.own for own in (inputs.known_demand, inputs.sites, *inputs.existing) if own is not None]
    frames = [own for own in given if is_of("geopandas", "GeoDataFrame", own)]
    if not frames:
        return table
    if {"lon", "lat"} <= set(table):
        x, y, crs = table["lon"], table["lat"], "EPSG:4326"
    elif {"x", "y"} <= set(table) and len(frames) == len(given) and len({f.crs for f in frames}) == 1:
        x, y, crs = table["x"], table["y"], frames[0].crs
    else:
        return table
    geopandas = importlib.import_module("geopandas")
    return cast(
        "DataFrame", geopandas.GeoDataFrame(table, geometry=geopandas.points_from_xy(x, y), crs=crs)
    )
