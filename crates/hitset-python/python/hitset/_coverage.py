"""The table that `coverage` gives. It is a module of its own because it may import pandas."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import _frames
from ._keywords import Path
from ._results import Document, Result

if TYPE_CHECKING:
    from pandas import DataFrame as Base
else:
    Base = _frames.pandas().DataFrame if _frames.pandas() else _frames.Arrays


class Coverage(Base):
    """A DataFrame with a row for each request, which can also sum itself up and draw itself.

    Whatever is derived from it is a plain DataFrame.
    """

    _result: Result | None = None

    def _whole(self) -> Result:
        if self._result is None:
            raise ValueError("a copy has only the rows; its summary is in attrs")
        return self._result

    @property
    def inputs(self) -> list[dict[str, Any]]:
        """How each input was read, as `Plan.inputs` says."""
        return self._whole().inputs

    def summary(self, path: Path | None = None) -> dict[str, Any]:
        """Give the fields of the command's JSON, and save them if there is a path."""
        return self._whole().summary(path)

    def groups(self) -> Base:
        """Give the weight that is reached in each group or district, as `Plan.groups` does."""
        return self._whole().groups()

    def open_sites(self, path: Path | None = None) -> Base:
        """Give the open sites' own rows, as `Plan.open_sites` does."""
        return self._whole().open_sites(path)

    def report(
        self, path: Path | None = None, *, tiles: str | None = None, tiles_credit: str | None = None
    ) -> Document:
        """Make one page of HTML, as `Plan.report` does."""
        return self._whole().report(path, tiles=tiles, tiles_credit=tiles_credit)

    def _repr_html_(self) -> str:
        rows: Any = super()
        return (self._result._overview_html() if self._result else "") + str(rows._repr_html_() or "")
