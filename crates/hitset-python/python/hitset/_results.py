"""What a plan, an optimum and a coverage can all give: a summary, open sites, a map and a report."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from . import _frames, _keywords, _native, _notebook
from ._errors import InputError
from ._keywords import Path
from ._live import Live, PageOptions, check_outputs
from ._misspelling import with_suggestions
from ._notebook import Document, Page, Picture
from ._record import Record

if TYPE_CHECKING:
    from pandas import DataFrame

GROUP_HEADERS = ("name", "requests", "covered_weight_before", "covered_weight", "total_weight")


def check_page_keywords(title: Any, tiles: Any, credit: Any, has_map: bool = True) -> PageOptions:
    """Check the keywords that say how a report is to look."""
    if tiles is None and credit is not None:
        raise InputError("tiles_credit= needs tiles=")
    if title is not None and not has_map:
        raise InputError("title= has no use without report= or plot=")
    base_map = (
        None if tiles is None else _native.BaseMap(str(tiles), None if credit is None else str(credit))
    )
    return PageOptions(_keywords.text_or_none("title", title), base_map)


def _unreachable_in_words(summary: Mapping[str, Any]) -> str:
    count, requests = summary["unreachable"], summary["requests"]
    return f"{count:,} of {requests:,} requests {'is' if count == 1 else 'are'} unreachable"


def warning_on_unreachable(summary: Mapping[str, Any]) -> list[str]:
    """Give the warning for an answer whose unreachable requests no row shows, if there are any."""
    cause = "no candidate is in reach, so the answer leaves them out"
    return [f"{_unreachable_in_words(summary)}: {cause}"] if summary["unreachable"] else []


class Result:
    """The sites that a question leaves open. In a notebook it shows as the report's map and a table.

    It can be pickled. The copy has its figures, frames, picture and report as they were then.
    """

    def __init__(self, outputs: Live) -> None:
        self._outputs: Live | Record = outputs

    @property
    def _is_record(self) -> bool:
        return isinstance(self._outputs, Record)

    def _kept_attributes(self) -> dict[str, Any]:
        return {}

    def __getstate__(self) -> dict[str, Any]:
        outputs = self._outputs
        record = outputs if isinstance(outputs, Record) else Record(outputs)
        return {**self._kept_attributes(), "_outputs": record}

    def __copy__(self) -> Result:
        # Without this, a shallow copy would go by way of a pickle's record.
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        return twin

    def _output(self, kind: str, path: Path | None) -> str | None:
        name = _keywords.path_or_none("path", path)
        check_outputs(self._outputs.input_paths, **{kind: name})
        return name

    def _saved(self, kind: str, path: Path | None, text: str) -> str:
        name = self._output(kind, path)
        if name is not None:
            _native.save_text(name, text)
        return text

    @property
    def inputs(self) -> list[dict[str, Any]]:
        """How each input was read: its count, its columns and what was not used, also as `text`."""
        return list(self._outputs.field("inputs"))

    def groups(self) -> DataFrame:
        """Give the weight that is reached in each group or district, the worst served first.

        The columns are `name`, `requests`, `covered_weight_before`, `covered_weight` and `total_weight`.
        """
        if not self._outputs.has_groups:
            raise InputError("there are no groups; name a column with by=, or give districts=")
        groups = self._outputs.field("groups") or []
        return _frames.of_records(GROUP_HEADERS, [[own[key] for key in GROUP_HEADERS] for own in groups])

    def summary(self, path: Path | None = None) -> dict[str, Any]:
        """Give the fields of the command's JSON, and save them if there is a path."""
        return dict(json.loads(self._saved("summary", path, self._outputs.summary()[0])))

    def open_sites(self, path: Path | None = None) -> DataFrame:
        """Give the open sites' own rows, and in `opened_by` the request that called for each.

        An optimum and a coverage add `assigned_weight` and `sole_weight`, which would be lost without
        the site. An optimum adds `rank` too, an order of building, and with capacities `assigned_load`.

        It is a GeoDataFrame, in its own coordinate system, if the sites came as one. A site with several
        contours has the row of the widest in use. Sites that are made, or come from several tables, have
        their `source` and their coordinates. A path that ends in .csv, .xlsx, .gpkg, .geojson or
        .jsonl is written as the command writes it.
        """
        return self._outputs.open_sites(self._output("open_sites", path))

    @with_suggestions
    def plot(self, path: Path | None = None, *, title: str | None = None) -> Document:
        """Draw the report's map as SVG, under any title, and save it if there is a path."""
        picture = self._outputs.picture(_keywords.text_or_none("title", title))
        return Picture(self._saved("plot", path, picture))

    @with_suggestions
    def report(
        self,
        path: Path | None = None,
        *,
        title: str | None = None,
        tiles: str | None = None,
        tiles_credit: str | None = None,
    ) -> Document:
        """Make one page of HTML with the answer, a map and tables, and save it if there is a path.

        Args:
            path: The file to write. It works offline, and can be mailed.
            title: A title to stand above the headline.
            tiles: The URL of a base map, with {z}, {x} and {y} in it.
            tiles_credit: What its provider asks to be shown, unless that is a well-known one.
        """
        page = self._outputs.report(check_page_keywords(title, tiles, tiles_credit))
        return Page(self._saved("report", path, page))

    def _save(
        self,
        summary: Path | None,
        open_sites: Path | None,
        plot: Path | None,
        report: Path | None,
        page: PageOptions,
    ) -> None:
        """Write the files that every question can, as far as they have paths."""
        if summary is not None:
            self.summary(summary)
        if report is not None:
            self._saved("report", report, self._outputs.report(page))
        if plot is not None:
            self.plot(plot, title=page.title)
        if open_sites is not None:
            self.open_sites(open_sites)

    def _lines(self) -> list[str]:
        """Give the command's lines. The first tells of any unreachable requests."""
        text, (first, *others) = self._outputs.summary()
        summary = json.loads(text)
        is_untold = summary["unreachable"] and "unreachable" not in first
        return [f"{first}; {_unreachable_in_words(summary)}" if is_untold else first, *others]

    def _overview_html(self) -> str:
        readings = [] if self._outputs.is_quiet else [f"read: {own['text']}" for own in self.inputs]
        return _notebook.overview(self._lines(), readings, self._outputs.map())

    def _repr_html_(self) -> str:
        table: Any = self.open_sites()
        return self._overview_html() + str(table._repr_html_() or "")

    def __repr__(self) -> str:
        return f"<hitset.{type(self).__name__}: {self._lines()[0]}>"
