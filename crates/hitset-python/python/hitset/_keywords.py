"""Checks the values of single keywords, so that a refusal names the keyword."""

import datetime
import numbers
import os
from typing import Any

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


def limit(keyword: str, value: Any) -> str:
    """Take a number that is not negative, a text with a unit, or a length of time."""
    if isinstance(value, datetime.timedelta):
        return f"{amount(keyword, value.total_seconds()):f}s"
    return value if isinstance(value, str) else repr(amount(keyword, value))


def texts(value: Any) -> list[str]:
    """Take one number or text, or several."""
    return [str(each) for each in (value if isinstance(value, list | tuple | set) else [value])]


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
