"""The best sites for requests that are all known: for cost, for reach or for travel."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any, Literal

from . import _frames, _keywords, _native
from ._errors import warn
from ._keywords import Path
from ._reading import Inputs, Reading
from ._results import Result, base_map, check_outputs
from ._tables import Table, TableLike

if TYPE_CHECKING:
    from pandas import DataFrame
    from typing_extensions import Unpack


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
    interrupted: bool
    curve: DataFrame | None

    def __init__(
        self, answer: _native.Answer, inputs: Inputs, requests: Table | None, curve: str | None
    ) -> None:
        super().__init__(answer, inputs)
        self._requests = requests
        # The groups have a method of that name.
        vars(self).update({key: value for key, value in self.summary().items() if key != "groups"})
        with inputs.progress() as show:
            found, table = answer.open_sites(show, None), answer.curve(show, curve)
        ids = _frames.site_ids(inputs, [site for site, _ in found]).tolist()
        given = len(self.already_open)
        self.already_open, self.sites = ids[:given], ids[given:]
        self.curve = None if table is None else _frames.of_records(*json.loads(table))
        if requests is not None and requests.ids is not None:
            causes = {cause for _, cause in found}
            self._remember(request for request in requests.ids.tolist() if str(request) in causes)

    def assignments(self, path: Path | None = None) -> DataFrame:
        """Say who goes where, and save that if there is a path.

        The columns are `request`, `status`, `site`, `distance` and `share`, on the requests' own index.
        `status` is "covered", "uncovered", "unreachable", or "full" if the open sites in reach have no
        room. A request that is split has a row for each of its sites, and one for any share without one.
        """
        name, requests = self._output("assignments", path), self._requests
        with self._inputs.progress() as show:
            if name is not None:
                self._answer.save_assignments(show, name)
            rows = self._answer.assignments(
                show, self._inputs.setup, requests.source if requests else None
            )
        return _frames.of_requests(rows, requests, self._inputs, "share")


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
    time_limit: float = 5,
    seed: int = 0,
    curve: bool | Path = False,
    report: Path | None = None,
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
            the requests. The path of a PACE `.hgr` or `.gr` file is a whole problem.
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
    check_outputs(inputs, curve=curve_path, export=export, assignments=assignments, **files)
    base_map(tiles, tiles_credit)
    asked = {
        "time_limit": _keywords.amount("time_limit", time_limit),
        "seed": _keywords.count("seed", seed),
        "max_sites": None if max_sites is None else _keywords.count("max_sites", max_sites),
        "budget": None if budget is None else _keywords.amount("budget", budget),
        "minimize": None if minimize is None else str(minimize),
        "target": None if target is None else str(target),
        "prefer": str(prefer),
        "split": _keywords.switch("split", split),
        "curve": bool(curve) or (report is not None and (max_sites, budget) != (None, None)),
        "export": _keywords.path_or_none("export", export),
    }
    with inputs.progress() as show:
        answer, notes, interruption = _native.optimum(show, inputs.setup, source, asked)
    best = Optimum(answer, inputs, table, None if interruption else curve_path)
    if interruption is not None:
        vars(interruption)["partial"] = best
        raise interruption
    warn(notes)
    if assignments is not None:
        with inputs.progress() as show:
            answer.save_assignments(show, _keywords.path("assignments", assignments))
    best._save(**files, tiles=tiles, tiles_credit=tiles_credit)
    return best
