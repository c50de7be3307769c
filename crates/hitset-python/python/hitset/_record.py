"""A result's outputs as plain values, which is what a pickle keeps of it."""

from __future__ import annotations

import copy
import json
from typing import TYPE_CHECKING, Any

from ._errors import InputError
from ._live import Live, PageOptions

if TYPE_CHECKING:
    from pandas import DataFrame

# A population grid may have tens of millions of cells, whose rows would take gigabytes.
MOST_RECORDED_REQUESTS = 2_000_000


def _refusal(what: str, remedy: str = "do that before pickling") -> InputError:
    return InputError(f"a result that was pickled cannot {what}; {remedy}")


class Record:
    """All that `Live` gives without further arguments. It needs neither the inputs nor their files."""

    def __init__(self, live: Live) -> None:
        self.input_paths, self.is_quiet = list(live.input_paths), live.is_quiet
        self.has_groups = live.has_groups
        self._summary, self._open_sites = live.summary(), live.open_sites(None)
        self._map, self._report = live.map(), live.report(PageOptions())
        self._picture = None if self._map is None else live.picture(None)
        has_rows = live.keeps_requests and self.field("requests") <= MOST_RECORDED_REQUESTS
        self._rows = (live.assignments(None), live.coverage()) if has_rows else None

    def summary(self) -> tuple[str, list[str]]:
        """Give the summary as JSON, and as lines for people."""
        return self._summary

    def field(self, name: str) -> Any:
        """Give one field of the summary."""
        return json.loads(self._summary[0]).get(name)

    def picture(self, title: str | None) -> str:
        """Give the map as SVG."""
        if self._picture is None:
            raise InputError("the sites have no coordinates, so there is no map to draw")
        if title is not None:
            raise _refusal("draw its picture under another title")
        return self._picture

    def map(self) -> str | None:
        """Give the map as a page for a frame, unless the sites have no coordinates."""
        return self._map

    def report(self, options: PageOptions) -> str:
        """Give the whole page."""
        if options != PageOptions():
            raise _refusal("make its report with a title or a base map")
        return self._report

    def open_sites(self, path: str | None) -> DataFrame:
        """Give the open sites' rows."""
        return self._unsaved(self._open_sites, path)

    def assignments(self, path: str | None) -> DataFrame:
        """Give who goes where."""
        return self._unsaved(self._recorded_rows()[0], path)

    def coverage(self) -> DataFrame:
        """Give the rows of a coverage of the open sites."""
        return copy.deepcopy(self._recorded_rows()[1])

    def _recorded_rows(self) -> tuple[DataFrame, DataFrame]:
        if self._rows is None:
            raise _refusal(f"list more than {MOST_RECORDED_REQUESTS:,} requests")
        return self._rows

    def _unsaved(self, table: DataFrame, path: str | None) -> DataFrame:
        if path is not None:
            raise _refusal(
                "write its tables to a file", "leave out the path, and save the frame instead"
            )
        return copy.deepcopy(table)
