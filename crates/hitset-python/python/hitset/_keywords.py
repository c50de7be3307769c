"""Checks the values of single keywords, so that a refusal names the keyword."""

import datetime
import numbers
import os
from typing import Any

import numpy as np

from ._errors import InputError

Path = str | os.PathLike[str]
GREATEST_COUNT = 2**64 - 1


def _refusal(keyword: str, expected: str, value: object) -> InputError:
    return InputError(f"{keyword}= takes {expected}, not {value!r:.80}")


def count(keyword: str, value: Any) -> int:
    """Take a whole number that is not negative."""
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if not (is_number and 0 <= value <= GREATEST_COUNT and value == int(value)):
        raise _refusal(keyword, "a whole number, 0 or more", value)
    return int(value)


def amount(keyword: str, value: Any) -> float:
    """Take a number that is not negative."""
    if not isinstance(value, numbers.Real) or isinstance(value, bool) or not float(value) >= 0:
        raise _refusal(keyword, "a number, 0 or more", value)
    return float(value)


def is_duration(value: Any) -> bool:
    """Say whether a value is a length of time, of Python, pandas or NumPy."""
    return isinstance(value, datetime.timedelta | np.timedelta64)


def seconds(keyword: str, value: Any) -> float:
    """Take a number of seconds that is not negative, or a length of time."""
    return amount(keyword, value / np.timedelta64(1, "s") if is_duration(value) else value)


def limit(keyword: str, value: Any) -> str:
    """Take a number that is not negative, a text with a unit, or a length of time."""
    if is_duration(value):
        return f"{seconds(keyword, value):.9f}s"
    return value if isinstance(value, str) else repr(amount(keyword, value))


def texts(value: Any) -> list[str]:
    """Take one number or text, or several."""
    return [str(each) for each in (value if isinstance(value, list | tuple | set) else [value])]


def text_or_none(keyword: str, value: Any) -> str | None:
    """Take a text, if there is one."""
    if value is not None and not isinstance(value, str):
        raise _refusal(keyword, "a text", value)
    return value


def switch(keyword: str, value: Any) -> bool:
    """Take True or False, since a text such as "no" would otherwise count as True."""
    if value not in (True, False):
        raise _refusal(keyword, "True or False", value)
    return bool(value)


def path(keyword: str, value: Any) -> str:
    """Take the path of a file."""
    if not isinstance(value, str | os.PathLike):
        raise _refusal(keyword, "a path", value)
    name = os.path.expanduser(value)
    # The command reads standard input for a dash, which a notebook must never wait for.
    return os.path.join(os.curdir, name) if name == "-" else name


def path_or_none(keyword: str, value: Any) -> str | None:
    """Take the path of a file, if there is one."""
    return None if value is None else path(keyword, value)
