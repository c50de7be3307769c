"""What a plan, an optimum and a coverage can all give: a summary, open sites, a map and a report."""

from __future__ import annotations

import html
import json
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _frames, _keywords, _native
from ._errors import InputError
from ._keywords import Path
from ._reading import Inputs

if TYPE_CHECKING:
    from pandas import DataFrame

GROUP_HEADERS = ("name", "requests", "covered_weight_before", "covered_weight", "total_weight")


def base_map(tiles: str | None, credit: str | None) -> _native.BaseMap | None:
    """Check the keywords for a report's base map."""
    if tiles is None and credit is not None:
        raise InputError("tiles_credit= needs tiles=")
    return (
        None if tiles is None else _native.BaseMap(str(tiles), None if credit is None else str(credit))
    )


def check_outputs(inputs: Inputs, **paths: Any) -> None:
    """Refuse, before any work, outputs that cannot be written or that would overwrite an input."""
    named = [(key, _keywords.path(key, path)) for key, path in paths.items() if path is not None]
    _native.check_outputs(inputs.paths, named)


class Result:
    """The sites that a question leaves open. In a notebook it shows as a map and a table."""

    def __init__(self, answer: _native.Answer, inputs: Inputs) -> None:
        self._answer = answer
        self._inputs = inputs
        # By the id of a request as text: the id as it came.
        self._request_ids: dict[str, Any] = {}

    def _output(self, kind: str, path: Path | None) -> str | None:
        name = _keywords.path_or_none("path", path)
        check_outputs(self._inputs, **{kind: name})
        return name

    @property
    def inputs(self) -> list[dict[str, Any]]:
        """How each input was read: its count, its columns and what was not used, also as `text`."""
        with self._inputs.progress() as show:
            readings: list[dict[str, Any]] = json.loads(self._answer.field(show, "inputs"))
        return readings

    def groups(self) -> DataFrame:
        """Give the weight that is reached in each group or district, the worst served first.

        The columns are `name`, `requests`, `covered_weight_before`, `covered_weight` and `total_weight`.
        """
        if not self._inputs.is_given("by", "districts"):
            raise InputError("there are no groups; name a column with by=, or give districts=")
        with self._inputs.progress() as show:
            groups = json.loads(self._answer.field(show, "groups")) or []
        return _frames.of_records(GROUP_HEADERS, [[own[key] for key in GROUP_HEADERS] for own in groups])

    def _remember(self, request_ids: Any) -> None:
        self._request_ids.update({str(request): request for request in request_ids})

    def summary(self, path: Path | None = None) -> dict[str, Any]:
        """Give the fields of the command's JSON, and save them if there is a path."""
        with self._inputs.progress() as show:
            fields: dict[str, Any] = json.loads(
                self._answer.summary(show, self._output("summary", path))[0]
            )
        return fields

    def open_sites(self, path: Path | None = None) -> DataFrame:
        """Give the open sites' own rows, and in `opened_by` the request that called for each.

        An optimum and a coverage add `assigned_weight` and `sole_weight`, which would be lost without
        the site. An optimum adds `rank` too, an order of building, and with capacities `assigned_load`.

        It is a GeoDataFrame, in its own coordinate system, if the sites came as one. A site with several
        contours has the row of the widest in use. Sites that are made, or come from several tables, have
        their `source` and their coordinates. A path that ends in .csv, .xlsx, .gpkg, .geojson or
        .jsonl is written as the command writes it.
        """
        sites = self._inputs.sole_sites()
        with self._inputs.progress() as show:
            found = self._answer.open_sites(show, self._output("open_sites", path))
            causes = [None if text is None else self._request_ids.get(text, text) for _, text in found]
            if sites is not None and sites.own is not None:
                rows, figures = [row for (_, row, _), _ in found], self._answer.site_figures(show)
                return _frames.own_rows(sites, rows, causes, figures)
            records = [json.loads(line) for line in self._answer.open_site_lines(show).splitlines()]
        headers = list(records[0]) if records else ["id", "opened_by"]
        table = _frames.of_records(headers, [list(record.values()) for record in records])
        if sites is not None:
            return table
        ids = _frames.site_ids(self._inputs, [site for site, _ in found])
        table["id"], table["opened_by"] = (
            _frames.spread(ids, np.arange(len(ids))),
            _frames.with_gaps(causes),
        )
        return _frames.with_points(table, self._inputs)

    def plot(self, path: Path | None = None) -> Document:
        """Draw the sites as SVG, and save that if there is a path."""
        with self._inputs.progress() as show:
            return Picture(self._answer.picture(show, self._output("plot", path)))

    def report(
        self, path: Path | None = None, *, tiles: str | None = None, tiles_credit: str | None = None
    ) -> Document:
        """Make one page of HTML with the answer, a map and tables, and save it if there is a path.

        Args:
            path: The file to write. It works offline, and can be mailed.
            tiles: The URL of a base map, with {z}, {x} and {y} in it.
            tiles_credit: What its provider asks to be shown, unless that is a well-known one.
        """
        with self._inputs.progress() as show:
            return Page(
                self._answer.report(show, self._output("report", path), base_map(tiles, tiles_credit))
            )

    def _save(
        self,
        summary: Path | None,
        open_sites: Path | None,
        plot: Path | None,
        report: Path | None,
        tiles: str | None,
        tiles_credit: str | None,
    ) -> None:
        """Write the files that every question can, as far as they have paths."""
        if summary is not None:
            self.summary(summary)
        if report is not None:
            self.report(report, tiles=tiles, tiles_credit=tiles_credit)
        if plot is not None:
            self.plot(plot)
        if open_sites is not None:
            self.open_sites(open_sites)

    def _lines(self) -> list[str]:
        with self._inputs.progress() as show:
            return self._answer.summary(show, None)[1]

    def _overview_html(self) -> str:
        try:
            picture = self.plot().replace("<svg ", '<svg style="max-width:100%;height:auto" ', 1)
        except InputError:
            # Sites without coordinates have no map.
            picture = ""
        return f"<p>{'<br>'.join(map(html.escape, self._lines()))}</p>{picture}"

    def _repr_html_(self) -> str:
        table: Any = self.open_sites()
        return self._overview_html() + str(table._repr_html_() or "")

    def __repr__(self) -> str:
        return f"<hitset.{type(self).__name__}: {self._lines()[0]}>"


class Document(str):
    """The text of a picture or a page, which a notebook shows as one."""

    def __repr__(self) -> str:
        return f"<hitset {type(self).__name__.lower()} of {len(self):,} characters>"


class Picture(Document):
    """SVG."""

    def _repr_svg_(self) -> str:
        return str(self)


class Page(Document):
    """HTML."""

    def _repr_html_(self) -> str:
        style = "width:100%;height:900px;border:0"
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(self)}"></iframe>'
