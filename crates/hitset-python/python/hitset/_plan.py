"""An online plan: requests are served as they come, and an opened site stays open."""

from __future__ import annotations

import threading
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from . import _frames, _keywords, _native, _travel
from ._arrays import plain_list
from ._errors import InputError, warn
from ._keywords import Path
from ._live import Live, check_outputs
from ._misspelling import with_suggestions
from ._reading import Inputs, Reading
from ._results import Result
from ._tables import Table, TableLike

if TYPE_CHECKING:
    from pandas import DataFrame
    from typing_extensions import Self, Unpack

Effort = Literal["quick", "normal", "best"]


def choosing(effort: Effort, seed: int, **others: Any) -> dict[str, Any]:
    """Gather the keywords that say how sites are chosen online."""
    defaults = {"algorithm": "auto", "lean": False, "state": None, "update_sites": False}
    return defaults | others | {"effort": str(effort), "seed": _keywords.count("seed", seed)}


@dataclass(frozen=True)
class Decision:
    """The answer to one request.

    Attributes:
        request: Its id.
        status: "opened", "covered" by a site that was open, or "unreachable" by any.
        site: The id of an open site in reach, or None.
        opened: The ids of the sites that were opened for it.
    """

    request: Any
    status: str
    site: Any
    opened: list[Any]


class Plan(Result):
    """Sites that open as requests need them. As a context manager, it releases its file at the end.

    Args:
        sites: The candidates. A column `cost` prices them, and `open` marks those that are open already.
            With `candidates=`, `existing=` or `table=` there need be none.
        forecast: Requests that may come, such as the towns or last year's calls.
        effort: How much work choosing may take: "quick", "normal" or "best".
        algorithm: "auto", or one that `compare` lists.
        lean: Open one of the algorithm's picks at a time.
        seed: The seed of every random choice.
        state: A file that keeps the open sites. The command can go on from it too.
        update_sites: Let that plan take sites that were added, removed or repriced.
        **reading: The reach and the columns, such as `radius="50km"`. See `Reading`.

    >>> plan = Plan({"id": ["mill", "dock"], "x": [0, 9], "y": [0, 0]}, radius=2)
    >>> plan.serve(x=8, y=1)
    Decision(request=0, status='opened', site='dock', opened=['dock'])
    """

    @with_suggestions
    def __init__(
        self,
        sites: TableLike | None = None,
        *,
        forecast: TableLike | None = None,
        effort: Effort = "normal",
        algorithm: str = "auto",
        lean: bool = False,
        seed: int = 0,
        state: Path | None = None,
        update_sites: bool = False,
        **reading: Unpack[Reading],
    ) -> None:
        inputs = Inputs(sites, forecast, reading, _travel.of_keyword(reading.get("table")))
        check_outputs(inputs.paths, state=state)
        options = choosing(
            effort,
            seed,
            algorithm=str(algorithm),
            lean=_keywords.switch("lean", lean),
            state=_keywords.path_or_none("state", state),
            update_sites=_keywords.switch("update_sites", update_sites),
        )
        with inputs.progress() as show:
            self._plan = _native.Plan(show, inputs.setup, options, inputs.matrix_rows is not None)
        self._inputs = inputs
        self._live = Live(self._plan.answer(), inputs)
        super().__init__(self._live)
        if state is not None:
            inputs.paths.append(options["state"])
        self._lock = threading.RLock()
        self._served = 0
        self._is_closed = False
        self._warned: set[str] = set()
        self._warn(has_run=False)

    def _inputs_to_serve_by(self) -> Inputs:
        if self._is_record:
            raise InputError(
                "a plan that was pickled only has its results; to go on, keep it with state="
            )
        return self._inputs

    def _warn(self, has_run: bool) -> None:
        texts = [text for text in self._plan.take_warnings(has_run) if text not in self._warned]
        self._warned.update(texts)
        warn(texts)

    def _may_open_with(self, requests: Table, is_single: bool) -> bool:
        """Say whether the first requests can show how a table is meant."""
        rows = self._inputs.matrix_rows
        if rows is None or self._served > 0:
            return not (is_single and self._inputs.has_table)
        if not is_single and (requests.ids is None or len(requests.ids) == rows):
            self._inputs.check_order(requests)
            return True
        ids = np.array(requests.ids.tolist())
        are_rows = ids.dtype.kind == "i" and bool(((ids >= 0) & (ids < rows)).all())
        if not (are_rows and (is_single or requests.ids is requests.index)):
            raise InputError(
                f"table: the matrix has {rows} rows and no ids, so the first run must have all {rows}; "
                "to serve some at a time, give table= as a DataFrame with the requests' ids as its index"
            )
        warn([f"table: the matrix's rows were taken for the requests 0 to {rows - 1}"])
        return False

    def _serve(
        self, requests: Table, is_single: bool
    ) -> tuple[_native.RequestColumns, BaseException | None]:
        with self._lock, self._inputs.progress() as show:
            if self._is_closed:
                raise InputError("the plan is closed")
            rows, failure = self._plan.serve(
                show, requests.source, self._may_open_with(requests, is_single)
            )
            self._served += rows.count
            if requests.ids is not None:
                self._live.remember(plain_list(_frames.take(requests.ids, rows.opening_rows)))
        return rows, failure

    def serve(self, **fields: Any) -> Decision:
        """Serve one request, whose fields are a row's: `lon` and `lat`, `x` and `y`, `geometry`, `id`.

        Without an id it gets its number in this run, from 0.
        """
        if self._inputs_to_serve_by().is_given("cell"):
            raise InputError("cell= may make many requests of one, so serve them with run()")
        # No other thread may take the same number before this request is served.
        with self._lock:
            request = self._inputs.request(fields, self._served)
            rows, failure = self._serve(request, is_single=True)
        if failure is not None:
            raise failure
        self._warn(has_run=False)
        (status,), (site,) = rows.codes()
        ids = plain_list(_frames.site_ids(self._inputs, rows.sites))
        opened = [ids[code] for code in rows.opened_codes]
        return Decision(
            plain_list(request.ids)[0], rows.statuses[status], ids[site] if site >= 0 else None, opened
        )

    def run(self, requests: TableLike) -> DataFrame:
        """Serve requests in their order, and give `request`, `status`, `site` and `opened` for each.

        `opened` is a count, and the frame has the requests' own index. After a bad row or Ctrl-C, the
        rows before stay served and stored, and the exception's `partial` has their decisions.
        """
        table = self._inputs_to_serve_by().requests(requests)
        rows, failure = self._serve(table, is_single=False)
        decisions = _frames.of_requests(rows, table, self._inputs, "opened")
        if failure is not None:
            vars(failure)["partial"] = decisions
            raise failure
        self._warn(has_run=True)
        return decisions

    def close(self) -> None:
        """Release the stored plan's file. Results can still be asked for, but no more is served."""
        self._is_closed = True
        if not self._is_record:
            self._plan.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
