"""The best sites for requests that are all known: for cost, for reach or for travel."""

from __future__ import annotations

import datetime
from typing import TYPE_CHECKING, Any, Literal

from . import _keywords, _native
from ._errors import warn
from ._keywords import Path
from ._live import Live, check_outputs
from ._misspelling import with_suggestions
from ._reading import Inputs, Reading
from ._results import Result, check_page_keywords, warning_on_unreachable
from ._tables import TableLike

if TYPE_CHECKING:
    from pandas import DataFrame
    from typing_extensions import Unpack

    from ._coverage import Coverage


class Optimum(Result):
    """What `optimum` found. Each field of the command's JSON is an attribute.

    Attributes:
        sites: The ids of the chosen sites, in the order of the table.
        already_open: Those of the sites that were open before.
        cost: What the chosen sites cost.
        optimal: Whether it is proved that no answer is better.
        best: The cost of a cover or a target, or the travel that was minimised.
        lower_bound: A value that no answer is below, if it serves as much.
        upper_bound: For a budget, or where not everyone fits, a weight that no answer passes.
        mean_distance: The weighted mean of the trips, if their values are known.
        worst_distance: The longest of them.
        shortfalls: With capacities, each place where room is lacking, and by how much.
        covered_weight: The weight of the requests that are reached.
        total_weight: The weight of all requests.
        unreachable: How many requests have no site at all in reach. No answer counts those as reached.
        curve: The best with each number of sites or step of cost, if that was asked for.
    """

    sites: list[Any]
    already_open: list[Any]
    cost: float
    optimal: bool
    best: float | None = None
    lower_bound: float | None = None
    upper_bound: float | None = None
    max_sites: int | None = None
    budget: float | None = None
    minimize: str | None = None
    target: float | None = None
    mean_distance: float | None
    worst_distance: float | None
    backup_weight: float | None = None
    lacking_load: float | None = None
    shortfalls: list[dict[str, Any]] | None = None
    full: int = 0
    covered: int
    uncovered: int
    covered_weight: float
    total_weight: float
    requests: int
    unreachable: int
    short: int
    places: list[dict[str, Any]] | None = None
    interrupted: bool
    curve: DataFrame | None

    def __init__(self, outputs: Live, curve_path: str | None) -> None:
        super().__init__(outputs)
        # The groups have a method of that name, and the inputs are a property.
        fields = {key: value for key, value in self.summary().items() if key not in ("groups", "inputs")}
        vars(self).update(fields)
        ids, given = outputs.open_site_ids(), len(self.already_open)
        self.already_open, self.sites = ids[:given], ids[given:]
        self.curve = outputs.curve(curve_path)

    def _kept_attributes(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if not name.startswith("_")}

    def assignments(self, path: Path | None = None) -> DataFrame:
        """Say who goes where, and save that if there is a path.

        The columns are `request`, `status`, `site`, `distance` and `share`, on the requests' own index.
        `status` is "covered", "uncovered", "unreachable", or "full" if the open sites in reach have no
        room. A request that is split has a row for each of its sites, and one for any share without one.
        """
        return self._outputs.assignments(self._output("assignments", path))

    def coverage(self) -> Coverage:
        """Say for each request what this plan's sites reach, as `hitset.coverage` does for today's.

        Among capacities a request is covered only if all of it has room, and its site is the one that
        takes the most of it.
        """
        from ._coverage import Coverage

        return Coverage._of(self._outputs.coverage(), self)


@with_suggestions
def optimum(
    sites: TableLike | None = None,
    requests: TableLike | None = None,
    *,
    max_sites: int | None = None,
    budget: float | None = None,
    minimize: Literal["worst", "mean", "total"] | None = None,
    target: str | float | None = None,
    prefer: Literal["near", "backup"] = "near",
    split: bool = False,
    time_limit: float | datetime.timedelta = 5,
    seed: int = 0,
    curve: bool | Path = False,
    report: Path | None = None,
    title: str | None = None,
    tiles: str | None = None,
    tiles_credit: str | None = None,
    plot: Path | None = None,
    open_sites: Path | None = None,
    assignments: Path | None = None,
    summary: Path | None = None,
    export: Path | None = None,
    **reading: Unpack[Reading],
) -> Optimum:
    """Find the fewest sites, the most that a budget reaches, or the least travel, with a proved bound.

    Ctrl-C raises KeyboardInterrupt, whose `partial` is the best so far if there is one.

    Args:
        sites: The candidates. A column `cost` prices them, and `open` marks those that are open already.
            With `candidates=`, `existing=` or `table=` there need be none, and a single table is
            the requests, or the sites if it fits only a matrix's columns. The path of a PACE `.hgr`
            or `.gr` file is a whole problem.
        requests: Who must be reached, or the path of a population grid. Name a table's weights with
            `request_columns={"weight": ...}`.
        max_sites: Reach the most weight with this many new sites, in place of a full cover.
        budget: Reach the most weight with new sites of this cost.
        minimize: Find the least worst trip, mean trip, or total of trips and costs, within that limit.
            `within` and `radius` are then optional.
        target: Find the cheapest sites that reach this share of the weight, such as "90%" or 0.9.
        prefer: Among equally good answers, take the nearer sites, or those that give more of the weight
            a second site in reach.
        split: With `capacity`, let a request be shared among several sites.
        time_limit: The seconds to search for, unless the answer is proved sooner.
        seed: The seed of the search.
        curve: Whether to find what each smaller budget reaches too, or a file to save that in.
        report: A file for the page of `Optimum.report`, which then has a budget's curve.
        title: A title for that page, and for the picture.
        tiles: The URL of a base map for that page.
        tiles_credit: The credit that its provider asks for.
        plot: A file for the picture of `Optimum.plot`.
        open_sites: A file for the rows of `Optimum.open_sites`.
        assignments: A file for the rows of `Optimum.assignments`.
        summary: A file for the fields of `Optimum.summary`, as JSON.
        export: A file, .lp or .hgr, for an exact solver. The key to its ids goes beside it.
        **reading: The reach and the columns, such as `radius="50km"`. See `Reading`.
    """
    inputs, source, table = Inputs.with_requests(sites, requests, None, reading)
    curve_path = None if curve in (True, False) else _keywords.path_or_none("curve", curve)
    files = {"summary": summary, "open_sites": open_sites, "plot": plot, "report": report}
    check_outputs(inputs.paths, curve=curve_path, export=export, assignments=assignments, **files)
    page = check_page_keywords(title, tiles, tiles_credit, has_map=(report, plot) != (None, None))
    asked = {
        "time_limit": _keywords.seconds("time_limit", time_limit),
        "seed": _keywords.count("seed", seed),
        "max_sites": None if max_sites is None else _keywords.count("max_sites", max_sites),
        "budget": None if budget is None else _keywords.amount("budget", budget),
        "minimize": None if minimize is None else str(minimize),
        "target": None if target is None else str(target),
        "prefer": str(prefer),
        "split": _keywords.switch("split", split),
        "curve": bool(curve) or (report is not None and (max_sites, budget) != (None, None)),
        "has_report": report is not None,
        "export": _keywords.path_or_none("export", export),
    }
    with inputs.progress() as show:
        answer, notes, interruption = _native.optimum(show, inputs.setup, source, asked)
    best = Optimum(
        Live(answer, inputs, table, keeps_requests=True), None if interruption else curve_path
    )
    if interruption is not None:
        vars(interruption)["partial"] = best
        raise interruption
    warn([*notes, *warning_on_unreachable(vars(best))])
    if assignments is not None:
        with inputs.progress() as show:
            answer.save_assignments(show, _keywords.path("assignments", assignments))
    best._save(**files, page=page)
    return best
