"""Makes a result's outputs from the compiled part's answer, in the terms of the user's own tables."""

from __future__ import annotations

import json
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _frames, _keywords, _native
from ._arrays import plain, plain_list
from ._reading import Inputs
from ._tables import Table

if TYPE_CHECKING:
    from pandas import DataFrame


def check_outputs(input_paths: list[str], **paths: Any) -> None:
    """Refuse, before any work, outputs that cannot be written or that would overwrite an input."""
    named = [(key, _keywords.path(key, path)) for key, path in paths.items() if path is not None]
    _native.check_outputs(input_paths, named)


@dataclass(frozen=True)
class PageOptions:
    """How a report is to look."""

    title: str | None = None
    base_map: _native.BaseMap | None = None


class Live:
    """The outputs of an answer that is still in memory. Each is made when it is asked for."""

    def __init__(
        self,
        answer: _native.Answer,
        inputs: Inputs,
        requests: Table | None = None,
        keeps_requests: bool = False,
    ) -> None:
        self._answer, self._inputs, self._requests = answer, inputs, requests
        self.keeps_requests = keeps_requests
        self.input_paths, self.is_quiet = inputs.paths, inputs.is_quiet
        self.has_groups = inputs.is_given("by", "districts")
        # By the id of a request as text: the id as it came.
        self._request_ids: dict[str, Any] = {}

    def remember(self, request_ids: Iterable[Any]) -> None:
        """Keep the ids of requests that have opened sites, as they came."""
        self._request_ids.update({str(request): request for request in request_ids})

    def summary(self) -> tuple[str, list[str]]:
        """Give the summary as JSON, and as lines for people."""
        with self._inputs.progress() as show:
            return self._answer.summary(show)

    def field(self, name: str) -> Any:
        """Give one field of the summary, without the work that a bound takes."""
        with self._inputs.progress() as show:
            return json.loads(self._answer.field(show, name))

    def picture(self, title: str | None) -> str:
        """Give the map as SVG."""
        with self._inputs.progress() as show:
            return self._answer.picture(show, title)

    def map(self) -> str | None:
        """Give the map as a page for a frame, unless the sites have no coordinates."""
        with self._inputs.progress() as show:
            return self._answer.map(show)

    def report(self, options: PageOptions) -> str:
        """Give the whole page."""
        with self._inputs.progress() as show:
            return self._answer.report(show, options.title, options.base_map)

    def curve(self, path: str | None) -> DataFrame | None:
        """Give the curve if there is one, and save it if there is a path."""
        with self._inputs.progress() as show:
            table = self._answer.curve(show, path)
        return None if table is None else _frames.of_records(*json.loads(table))

    def open_site_ids(self) -> list[Any]:
        """Give the ids of the open sites, in the order of opening."""
        with self._inputs.progress() as show:
            found = self._answer.open_sites(show, None)
        return plain_list(_frames.site_ids(self._inputs, [site for site, _ in found]))

    def _as_they_came(self, request_ids: list[str | None]) -> list[Any]:
        wanted = set(request_ids) - {None} - self._request_ids.keys()
        if wanted and self._requests is not None and self._requests.ids is not None:
            self.remember(plain(own) for own in self._requests.ids.tolist() if str(own) in wanted)
        return [None if text is None else self._request_ids.get(text, text) for text in request_ids]

    def open_sites(self, path: str | None) -> DataFrame:
        """Give the open sites' rows, and save them if there is a path."""
        sites = self._inputs.sole_sites()
        with self._inputs.progress() as show:
            found = self._answer.open_sites(show, path)
            causes = self._as_they_came([text for _, text in found])
            if sites is not None and sites.own is not None:
                rows, figures = [row for (_, row, _), _ in found], self._answer.site_figures(show)
                return _frames.own_rows(sites, rows, causes, figures)
            records = [json.loads(line) for line in self._answer.open_site_lines(show).splitlines()]
        headers = list(records[0]) if records else ["id", "opened_by"]
        table = _frames.of_records(headers, [list(record.values()) for record in records])
        if sites is not None:
            return table
        ids = _frames.site_ids(self._inputs, [site for site, _ in found])
        table["id"] = _frames.spread(ids, np.arange(len(ids)))
        table["opened_by"] = _frames.with_gaps(causes)
        return _frames.with_points(table, self._inputs)

    def assignments(self, path: str | None) -> DataFrame:
        """Give who goes where, and save that if there is a path. The answer must keep its requests."""
        source = self._requests.source if self._requests else None
        with self._inputs.progress() as show:
            if path is not None:
                self._answer.save_assignments(show, path)
            rows = self._answer.assignments(show, self._inputs.setup, source)
        return _frames.of_requests(rows, self._requests, self._inputs, "share")

    def coverage(self) -> DataFrame:
        """Give the rows of a coverage of the open sites, under the same terms."""
        source = self._requests.source if self._requests else None
        with self._inputs.progress() as show:
            rows = self._answer.coverage(show, self._inputs.setup, source)
        return _frames.of_requests(rows, self._requests, self._inputs, "open_in_reach")
