"""Takes `table=` in all its forms: a path, a frame with ids, or a matrix that goes by position."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _keywords, _native, _tables
from ._arrays import BLANKS, as_array, as_values, library_of
from ._errors import InputError, warn
from ._tables import Table, is_of

MINUTE = np.timedelta64(1, "m")
NO_TRUTH_VALUES = (
    "table= takes times or distances, not True and False; for a matrix that says who is in reach, "
    "give np.where(matrix, 1, np.nan) or frame.where(frame).astype(float), with within=1"
)
# A table has a site and a request beside its values.
MOST_COLUMNS_OF_IDS = 2


@dataclass(frozen=True)
class Times:
    """A table of travel times or distances, with what its types say of its values."""

    table: Table
    # The rows and the columns, if it is a matrix without ids.
    shape: tuple[int, int] | None = None
    # What a matrix's timedeltas were turned into.
    unit: str | None = None
    has_durations: bool = False
    has_single_precision: bool = False


def of_keyword(table: Any) -> Times | None:
    """Take `table=`, if it is given."""
    if table is None:
        return None
    if isinstance(table, str | os.PathLike):
        return Times(_tables.of("table", table))
    # The labels of an xarray are ids, and must not be lost.
    if library_of(table) == "xarray" and len(getattr(table, "indexes", ())) > 0:
        table = table.to_pandas()
    if is_of("pandas", "Series", table):
        table = table.to_frame("value" if table.name is None else table.name)
    if is_of("pandas", "DataFrame", table):
        return _of_frame(table)
    # One form of sparse matrix is a dict too.
    if hasattr(table, "tocsr"):
        return _of_sparse(table)
    columns = table if isinstance(table, Mapping) else _tables.columns_of_foreign(table)
    if columns is not None:
        arrays = _tables.arrays_of("table", columns)
        values, facts = _of_columns(list(arrays.values()))
        return Times(_tables.of_arrays("table", dict(zip(arrays, values, strict=True))), **facts)
    return _of_dense(table)


def _is_missing(value: Any) -> bool:
    # NaN and NumPy's NaT both differ from themselves.
    return type(value).__name__ in BLANKS or bool(value != value)


def _first_value(array: NDArray[Any]) -> Any:
    return next((own for own in array.flat if not _is_missing(own)), None)


def _has_truth_values(array: NDArray[Any]) -> bool:
    return array.dtype.kind in "bO" and isinstance(_first_value(array), bool | np.bool_)


def _has_durations(array: NDArray[Any]) -> bool:
    return array.dtype.kind == "m" or (
        array.dtype.kind == "O" and _keywords.is_duration(_first_value(array))
    )


def _as_durations(array: NDArray[Any]) -> NDArray[np.timedelta64]:
    if array.dtype.kind == "m":
        return array
    durations = [None if _is_missing(own) else own for own in array.flat]
    if not all(own is None or _keywords.is_duration(own) for own in durations):
        raise InputError("table: some of its values are timedeltas and others are not")
    return np.array(durations, dtype="timedelta64[us]").reshape(array.shape)


def _of_columns(arrays: list[NDArray[Any]]) -> tuple[list[NDArray[Any]], dict[str, Any]]:
    """Give a table's columns as they are to be read, and what their types say."""
    are_truth_values = [_has_truth_values(array) for array in arrays]
    if any(are_truth_values) and are_truth_values.count(False) <= MOST_COLUMNS_OF_IDS:
        raise InputError(NO_TRUTH_VALUES)
    are_durations = [_has_durations(array) for array in arrays]
    floats = [array.dtype for array in arrays if array.dtype.kind == "f"]
    facts = {
        "has_durations": any(are_durations) and not floats,
        "has_single_precision": bool(floats) and all(own == np.float32 for own in floats),
    }
    # As text, True and False can never pass for the values 1 and 0.
    taken = [
        array.astype(str) if is_true_or_false else _as_durations(array) if is_duration else array
        for array, is_true_or_false, is_duration in zip(
            arrays, are_truth_values, are_durations, strict=True
        )
    ]
    return taken, facts


def _of_frame(frame: Any) -> Times:
    # The index goes first, as in the CSV that pandas writes, since it may hold ids.
    levels = [
        (header, frame.index.get_level_values(level)) for level, header in enumerate(frame.index.names)
    ]
    named = [*levels, *frame.items()]
    arrays = [as_array(column) for _, column in named]
    # An index that only counts the rows is no column of ids.
    skipped = int(is_of("pandas", "RangeIndex", frame.index))
    values, facts = _of_columns(arrays[skipped:])
    columns = [
        ("" if header is None else str(header), as_values(array))
        for (header, _), array in zip(named, [*arrays[:skipped], *values], strict=True)
    ]
    return Times(Table(_native.Source.table("table", columns, None, None, None)), **facts)


def _of_dense(table: Any) -> Times:
    try:
        if hasattr(table, "collect"):
            raise ValueError(f"it is a {_tables.kind_of(table)}")
        matrix = np.ma.asarray(table)
        cells = np.asarray(matrix)
        if _has_truth_values(cells):
            raise InputError(NO_TRUTH_VALUES)
        if matrix.ndim != 2 or matrix.dtype.kind not in "fiumO":
            raise ValueError(
                f"it is a {_tables.kind_of(table)} with {matrix.ndim} dimensions of {matrix.dtype}"
            )
        has_durations = _has_durations(cells)
        numbers = (
            _as_durations(cells) / MINUTE if has_durations else cells.astype(np.float64, copy=False)
        )
    except InputError:
        raise
    except (TypeError, ValueError) as error:
        expected = "a path, a DataFrame, a dict of arrays, or a 2-D array of times or distances"
        raise InputError(f"table= takes {expected}; {error}") from None
    values = (
        np.where(np.ma.getmaskarray(matrix), np.nan, numbers) if np.ma.is_masked(matrix) else numbers
    )
    return Times(
        Table(_native.Source.matrix("table", values)),
        shape=(values.shape[0], values.shape[1]),
        unit="min" if has_durations else None,
        has_durations=has_durations,
        has_single_precision=matrix.dtype == np.float32,
    )


def _of_sparse(table: Any) -> Times:
    if table.dtype.kind == "b":
        raise InputError(f"{NO_TRUTH_VALUES}; a sparse one needs only astype(float)")
    if table.ndim != 2 or table.dtype.kind not in "fiu":
        raise InputError(f"table: the sparse matrix has {table.ndim} dimensions of {table.dtype}")
    rows = table.tocsr(copy=True)
    stored = table.nnz
    rows.sum_duplicates()
    if table.format in ("coo", "csr", "csc") and rows.nnz < stored:
        raise InputError(
            "table: the sparse matrix has several values for one pair, which SciPy would add up"
        )
    height, width = rows.shape
    own_pairs = np.repeat(np.arange(height), np.diff(rows.indptr)) == rows.indices
    if height == width > 1 and not own_pairs.any():
        warn(
            [
                "table: the sparse matrix stores nothing on its diagonal, and what it leaves out has no "
                "route; if a place serves itself at 0, store that with setdiag(0)"
            ]
        )
    columns, values = rows.indices.astype(np.int64), rows.data.astype(np.float64)
    source = _native.Source.sparse_matrix("table", width, rows.indptr.tolist(), columns, values)
    return Times(Table(source), shape=(height, width), has_single_precision=rows.dtype == np.float32)


def is_bare_number(limit: Any) -> bool:
    """Say whether a limit is a number without a unit."""
    if isinstance(limit, str):
        return limit.strip().replace(".", "", 1).isdigit()
    return limit is not None and not _keywords.is_duration(limit)


def has_the_sites(table: Any, shape: tuple[int, int] | None) -> bool:
    """Say whether a call's single table is the sites, since its length fits only a matrix's columns."""
    if table is None or shape is None or isinstance(table, str | os.PathLike):
        return False
    length, (rows, columns) = len(_tables.of("sites", table).index), shape
    if length == rows == columns:
        raise InputError(
            "the matrix is square, so the single table could be the sites or the requests; give "
            f'the requests as requests=, or for the sites add requests={{"id": range({rows})}}'
        )
    return length == columns


def warn_if_shuffled(table: Table | None, side: str, noun: str) -> None:
    """Warn if a frame's rows look shuffled since a matrix that goes by their order was made."""
    index = np.asarray([] if table is None or table.index is None else table.index)
    positions = np.arange(len(index))
    is_permuted = index.dtype.kind == "i" and np.array_equal(np.sort(index), positions)
    if is_permuted and not np.array_equal(index, positions):
        warn(
            [
                f"table: the matrix's {side} were taken in the {noun}' order, not by their index; "
                f"if the {noun} were sorted after it was made, undo that with sort_index()"
            ]
        )
