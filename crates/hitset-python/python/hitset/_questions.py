"""The questions whose answer is a table: today's coverage, the comparison of algorithms, and trips."""

from __future__ import annotations

import datetime
import json
from typing import TYPE_CHECKING

from . import _frames, _keywords, _native
from ._errors import InputError, warn
from ._keywords import Path
from ._live import Live, check_outputs
from ._misspelling import with_suggestions
from ._plan import Effort, choosing
from ._reading import Inputs, Reading
from ._results import Result, check_page_keywords, warning_on_unreachable
from ._tables import TableLike

if TYPE_CHECKING:
    from pandas import DataFrame
    from typing_extensions import Unpack

    from ._coverage import Coverage


@with_suggestions
def coverage(
    sites: TableLike | None = None,
    requests: TableLike | None = None,
    *,
    state: Path | None = None,
    summary: Path | None = None,
    report: Path | None = None,
    title: str | None = None,
    tiles: str | None = None,
    tiles_credit: str | None = None,
    plot: Path | None = None,
    open_sites: Path | None = None,
    assignments: Path | None = None,
    **reading: Unpack[Reading],
) -> Coverage:
    """Say for each request what the open sites reach today, and open nothing.

    The DataFrame has `request`, `status`, `site`, `distance` and `open_in_reach`, on the requests' own
    index. `status` is "covered", "uncovered" or "unreachable", and `site` is the nearest open one. It
    also has the methods `summary`, `groups`, `open_sites`, `assignments` and `report`.

    Args:
        sites: The candidates, of which a column `open` marks the open ones. With `existing=` there need
            be none, and a single table is the requests. In the `open_sites()` of a result, all are open.
        requests: Who should be reached. Name their weights with `request_columns={"weight": ...}`.
        state: A stored plan whose sites count as open too. It is not changed.
        summary: A file for the summary, as JSON.
        report: A file for one page of HTML with the answer, a map and tables.
        title: A title for that page, and for the picture.
        tiles: The URL of a base map for that page.
        tiles_credit: The credit that its provider asks for.
        plot: A file for a picture, as SVG.
        open_sites: A file for the rows of the open sites.
        assignments: A file for who goes where, with the columns of `Optimum.assignments`.
        **reading: The reach and the columns, such as `radius="50km"`. See `Reading`.
    """
    from ._coverage import Coverage

    inputs, source, table = Inputs.with_requests(sites, requests, None, reading)
    stored = _keywords.path_or_none("state", state)
    if stored is not None:
        inputs.paths.append(stored)
    check_outputs(
        inputs.paths,
        summary=summary,
        report=report,
        plot=plot,
        open_sites=open_sites,
        assignments=assignments,
    )
    rows_path = _keywords.path_or_none("assignments", assignments)
    page = check_page_keywords(title, tiles, tiles_credit, has_map=(report, plot) != (None, None))
    with inputs.progress() as show:
        answer, rows, notes = _native.coverage(show, inputs.setup, source, stored, rows_path)
    warn(notes)
    result = Result(Live(answer, inputs))
    result._save(summary, open_sites, plot, report, page)
    return Coverage._of(_frames.of_requests(rows, table, inputs, "open_in_reach"), result)


@with_suggestions
def compare(
    sites: TableLike | None = None,
    requests: TableLike | None = None,
    *,
    forecast: TableLike | None = None,
    effort: Effort = "normal",
    time_limit: float | datetime.timedelta = 2,
    seed: int = 0,
    **reading: Unpack[Reading],
) -> DataFrame:
    """Serve the requests with every algorithm that applies, and give a row for each.

    The ratios are to the best cover in hindsight, whose fields are in the frame's `attrs["optimum"]`.

    Args:
        sites: The candidates, unless `candidates=` makes them.
        requests: The requests, in order of arrival.
        forecast: Requests that may come, for "auto" to plan from.
        effort: How much work "auto" may do: "quick", "normal" or "best".
        time_limit: The seconds to search for the cover in hindsight.
        seed: The seed of every random choice.
        **reading: The reach and the columns, such as `radius="50km"`. See `Reading`.
    """
    inputs, source, _ = Inputs.with_requests(sites, requests, forecast, reading)
    seconds = _keywords.seconds("time_limit", time_limit)
    with inputs.progress() as show:
        found, notes = _native.compare(show, inputs.setup, source, choosing(effort, seed), seconds)
    headers, rows, best = json.loads(found)
    warn([*notes, *warning_on_unreachable(best)])
    comparison = _frames.of_records(headers, rows)
    comparison.attrs["optimum"] = best
    return comparison


@with_suggestions
def table(
    sites: TableLike | None = None, requests: TableLike | None = None, **reading: Unpack[Reading]
) -> DataFrame:
    """Give the time and the distance by road between each site and each request.

    The DataFrame has `site`, `request`, `minutes` and `km`. With `within` it has the pairs in reach.
    Without, it has every pair, and NaN where there is no route. Its `attrs["inputs"]` say how each input
    was read.

    Args:
        sites: The sites, unless `candidates=` or `existing=` gives them.
        requests: The requests.
        **reading: `roads`, and how they are travelled, such as `mode="foot"`. See `Reading`.
    """
    for keyword in ("need", "capacity", "by", "districts", "centroids"):
        if (value := reading.get(keyword)) is not None and value is not False:
            raise InputError(f"{keyword}= has no use in a table of trips")
    inputs, source, places = Inputs.with_requests(sites, requests, None, reading)
    with inputs.progress() as show:
        rows, (minutes, km), readings, notes = _native.table(show, inputs.setup, source)
    warn(notes)
    site = _frames.spread(_frames.site_ids(inputs, rows.sites), rows.codes()[1])
    trips = _frames.frame(
        {"site": site, "request": _frames.request_ids(rows, places), "minutes": minutes, "km": km}
    )
    trips.attrs["inputs"] = json.loads(readings)
    return trips
