"""Turns one column of a user's table into the form that the compiled part takes."""

from __future__ import annotations

import decimal
import json
import numbers
import sys
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from ._native import Values

# Past this, a float no longer holds every whole number.
GREATEST_EXACT = 2**53
LISTS = (list, tuple, set, frozenset, np.ndarray)
# What None and pandas' marks for a missing value are called.
BLANKS = {"NoneType", "NAType", "NaTType"}


def as_array(column: Any) -> NDArray[Any]:
    """Make an array of one dimension, and change no value on the way."""
    dtype = getattr(column, "dtype", None)
    if isinstance(column, np.ma.MaskedArray):
        return as_array(column.tolist())
    if hasattr(column, "to_pylist") or (library_of(column) == "polars" and hasattr(column, "to_list")):
        return _of_arrow(column)
    if isinstance(dtype, np.dtype) and column.ndim == 1:
        return np.asarray(column)
    if dtype is not None and hasattr(column, "to_numpy"):
        # A nullable or categorical column of whole numbers would otherwise come as floats.
        return np.asarray(column.astype(object) if hasattr(column, "astype") else column.to_numpy())
    return np.fromiter(column, dtype=object)


def library_of(value: object) -> str:
    """Give the name of the package that a value's class is from."""
    return type(value).__module__.partition(".")[0]


def _of_arrow(column: Any) -> NDArray[Any]:
    """Take a column of polars or pyarrow, whose whole numbers would come as floats beside a gap."""
    kind = str(column.type if hasattr(column, "type") else column.dtype).lower()
    null_count = column.null_count() if callable(column.null_count) else column.null_count
    is_whole = kind.startswith(("int", "uint")) and "128" not in kind and null_count == 0
    if is_whole or kind.startswith(("float", "double", "duration")):
        return np.asarray(column)
    return np.fromiter(column.to_pylist() if hasattr(column, "to_pylist") else column.to_list(), object)


def plain(value: Any) -> Any:
    """Give an id as Python's own type, and not as NumPy's."""
    if isinstance(value, tuple):
        return tuple(map(plain, value))
    # A date's item() may be a bare count of nanoseconds.
    return value.item() if isinstance(value, np.generic) and value.dtype.kind not in "mM" else value


def plain_list(ids: Any) -> list[Any]:
    """Give an array, a column or an index of ids as a list of plain ones."""
    return [plain(own) for own in ids.tolist()]


def _is_blank(value: Any) -> bool:
    return type(value).__name__ in BLANKS or (isinstance(value, float | np.floating) and value != value)


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if hasattr(value, "wkb_hex"):
        return str(value.wkb_hex)
    if isinstance(value, bytes):
        return _of_bytes(value)
    return "" if _is_blank(value) else str(value)


def _of_bytes(value: bytes) -> str:
    """Give WKB in hexadecimal, as GeoArrow has geometries, and other bytes as Python shows them."""
    return value.hex() if value[:1] in (b"\x00", b"\x01") else str(value)


def _of_objects(objects: NDArray[Any]) -> Values:
    kinds = set(map(type, objects))
    filled = {kind for kind in kinds if kind.__name__ not in BLANKS}
    if kinds <= {str}:
        return objects.tolist(), False
    if all(issubclass(kind, numbers.Real | decimal.Decimal | np.bool_) for kind in filled):
        are_whole = all(issubclass(kind, numbers.Integral) for kind in filled)
        present = objects if kinds == filled else [np.nan if _is_blank(v) else v for v in objects]
        # Long ids keep their digits as text.
        if not any(issubclass(kind, numbers.Integral) for kind in filled) or _are_exact(objects):
            return as_values(
                np.array(present, dtype=np.int64 if are_whole and kinds == filled else np.float64)
            )
    if any(issubclass(kind, LISTS) for kind in filled):
        return [_json(value) for value in objects], True
    shapely = sys.modules.get("shapely")
    if shapely and filled == kinds and all(issubclass(kind, shapely.Geometry) for kind in filled):
        return shapely.to_wkb(objects, hex=True).tolist(), False
    return [_text(value) for value in objects], False


def _are_exact(objects: NDArray[Any]) -> bool:
    return all(abs(int(v)) <= GREATEST_EXACT for v in objects if isinstance(v, int | np.integer))


def _json(value: Any) -> str:
    if isinstance(value, set | frozenset):
        # A set's order changes from one process to the next, and runs must repeat.
        return json.dumps(sorted(map(_text, value)))
    if isinstance(value, LISTS):
        return json.dumps([_text(entry) for entry in value])
    return "" if _is_blank(value) else json.dumps(_text(value))


def _decimals(number: float) -> str:
    """Write a number exactly, and without an exponent."""
    text = _text(number)
    return np.format_float_positional(number) if "e" in text else text


def as_values(array: NDArray[Any]) -> Values:
    """Give numbers as an array, and anything else as texts. A missing value is NaN or empty."""
    kind = array.dtype.kind
    if kind == "f":
        return array.astype(np.float64, copy=False)
    if kind in "ib" or (kind == "u" and array.max(initial=0) <= np.iinfo(np.int64).max):
        return array.astype(np.int64, copy=False)
    if kind == "O":
        return _of_objects(array)
    if kind == "m":
        # NumPy's own text for a duration is cut off after 21 characters.
        minutes = (array / np.timedelta64(1, "m")).tolist()
        return ["" if _is_blank(own) else f"{_decimals(own)} min" for own in minutes], False
    return array.astype(str).tolist(), False
