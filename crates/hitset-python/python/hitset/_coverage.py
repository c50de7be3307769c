"""The table that `coverage` gives. It is a module of its own because it may import pandas."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, cast

import numpy as np

from . import _frames
from ._keywords import Path
from ._misspelling import with_suggestions
from ._notebook import Document
from ._results import Result

if TYPE_CHECKING:
    from pandas import DataFrame as Base
else:
    Base = _frames.pandas().DataFrame if _frames.pandas() else _frames.Arrays


class Coverage(Base):
    """A DataFrame with a row for each request, which can also sum itself up and draw itself.

    Whatever is derived from it is a plain DataFrame.
    """

    _result: Result | None = None

    @classmethod
    def _of(cls, rows: Any, result: Result | None) -> Coverage:
        coverage = cls(rows)
        coverage._result = result
        if result is not None:
            coverage.attrs["summary"] = result.summary()
        return coverage

    def __reduce__(self) -> tuple[Any, ...]:
        return Coverage._of, (Base(self), self._result)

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

    def assignments(self) -> Base:
        """Say who goes where, as `Optimum.assignments` does."""
        of_optimum = getattr(self._whole(), "assignments", None)
        if of_optimum is not None:
            return cast("Base", of_optimum())
        is_covered = np.asarray(self["status"] == "covered")
        own_rows = np.where(is_covered, np.arange(len(is_covered)), -1)
        columns = {
            "request": getattr(self["request"], "array", self["request"]).copy(),
            "status": np.array(self["status"]),
            "site": _frames.spread(getattr(self["site"], "array", self["site"]), own_rows),
            "distance": np.where(is_covered, self["distance"], np.nan),
            "share": np.ones(len(is_covered)),
        }
        return _frames.frame(columns, getattr(self, "index", None))

    @with_suggestions
    def report(
        self,
        path: Path | None = None,
        *,
        title: str | None = None,
        tiles: str | None = None,
        tiles_credit: str | None = None,
    ) -> Document:
        """Make one page of HTML, as `Plan.report` does."""
        return self._whole().report(path, title=title, tiles=tiles, tiles_credit=tiles_credit)

    def _repr_html_(self) -> str:
        rows: Any = super()
        return (self._result._overview_html() if self._result else "") + str(rows._repr_html_() or "")
