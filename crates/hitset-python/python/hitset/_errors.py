"""The package's exceptions and warnings."""

import errno
import inspect
import warnings
from collections.abc import Iterable
from typing import Any


class InputError(ValueError):
    """A table or a keyword is at fault. The message names the place and the cause.

    If `Plan.run` meets a bad row, the rows before it stay served, and `partial` has their decisions.
    """

    partial: Any = None


class MissingFileError(InputError, FileNotFoundError):
    """An input's file does not exist."""

    errno = errno.ENOENT


class StorageError(OSError):
    """A file cannot be written, or another run is using the stored plan."""


class HitsetWarning(UserWarning):
    """Something was assumed or ignored, or the result is probably not what was meant."""


def warn(texts: Iterable[str]) -> None:
    """Warn of each text, at the line where the user called into the package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for text in texts:
        warnings.warn(text, HitsetWarning, stacklevel=level)
