"""The keywords that say what is in reach and how to read the inputs, which every call takes."""

from __future__ import annotations

import datetime
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypedDict

import numpy as np

from . import _keywords, _native, _roads, _tables, _travel
from ._errors import InputError
from ._progress import Progress
from ._roads import Mode, Roads, Speeds
from ._tables import Table, TableLike


class Reading(TypedDict, total=False):
    """The keywords that `Plan`, `optimum`, `coverage`, `compare` and `table` all take.

    Reach is a shape round each request, a service area round each site, a table, or a limit by road.
    Sites that are polygons, or that have a radius column, are service areas and need no keyword.

    Attributes:
        existing: Sites that are open today, as a path or a frame, or a list of those.
        candidates: Where to make candidates, in place of `sites`: "requests", a grid such as "grid:1km",
            "junctions" of the roads, or "anywhere" for a radius.
        area: Polygons outside which demand and generated sites are left out.
        cell: A size, such as "500m", into which requests that are polygons are cut, and a raster summed.
            A cell counts by its centre.
        density: The raster has people per km², not per cell.
        by: The requests' column of groups, for which `groups()` then has figures. With `districts`, it
            is their column of names.
        districts: Polygons for which `groups()` then has figures.
        radius: For each request without its own: "50km", "800m" or "30mi" on the ground, or a number
            in the coordinates' unit.
        table: Travel times or distances: a path, a long or wide frame, a dict of arrays, or a 2-D
            array with a row for each request and a column for each site. NaN is no route, and so is
            what a sparse matrix leaves out. The values may be timedeltas.
        roads: The path of an OpenStreetMap extract or of a layer of lines, a GeoDataFrame of lines, or
            `Roads` that have been read.
        mode: How people travel: "car", which is the default, "bike" or "foot".
        speeds: The km/h on some classes of road, as `Roads` takes them.
        towards: Where trips end: "requests", which is the default, or "sites".
        off_road_speed: The km/h between a place and its road, by default 5. Infinity makes that free.
        road_columns: The header of a layer's class, oneway, speed, maxspeed or wkt.
        road_crs: The coordinate system of a layer of lines.
        within: The longest trip by road, or the greatest value of the table or of a site's contour, that
            is in reach: "15min", "900s", "2h", "5km", a timedelta, or a number in the values' own unit.
        table_unit: The unit of the table's values, such as "min" or "km", where neither its header
            nor its cells say.
        no_route: A value in the table, such as -1 or 9999, that means out of reach; or several.
        need: How many open sites each request needs in reach.
        capacity: For `optimum`, the most load that a site can take, unless `site_columns` names a column
            of capacities. A request's load is its weight, unless `request_columns` names a `load`.
        centroids: Take requests that are polygons as demand at their centroids.
        template: The shape of rows x, y and scale, such as "regular:6", "lp:3" or a polygon.
        site_columns: The sites' header for each role, such as {"id": "name", "cost": "rent"}. None
            says that no column has that role.
        existing_columns: The same for the existing sites, where they differ.
        request_columns: The same for the requests, such as {"weight": "population"}.
        table_columns: The same for the table, whose roles are site, request and value.
        site_crs: The sites' coordinate system, such as "EPSG:25832". A GeoDataFrame needs none.
        existing_crs: The same for the existing sites, where it differs.
        request_crs: The same for the requests.
        decimal: "point" or "comma", for text whose numbers leave that open.
        encoding: That of a file whose text is not Unicode, such as "cp1250" or "shift_jis".
        skip_bad_rows: Leave out the sites and requests that have no usable place, with a warning.
        quiet: Leave the lines on how each input was read out of what a notebook shows.
        progress: Whether long work shows a line on standard error. By default it does in a terminal
            or a notebook.
    """

    existing: TableLike | Sequence[TableLike] | None
    candidates: str | None
    area: Any
    cell: str | float | None
    density: bool
    by: str | None
    districts: Any
    radius: str | float | None
    table: Any
    roads: TableLike | Roads | None
    mode: Mode | None
    speeds: Speeds | None
    towards: Literal["requests", "sites"] | None
    off_road_speed: float | None
    road_columns: Mapping[str, str | None] | None
    road_crs: Any
    within: str | float | datetime.timedelta | np.timedelta64 | None
    table_unit: str | None
    no_route: str | float | list[str | float] | None
    need: int | None
    capacity: float | None
    centroids: bool
    template: Any
    site_columns: Mapping[str, str | None] | None
    existing_columns: Mapping[str, str | None] | None
    request_columns: Mapping[str, str | None] | None
    table_columns: Mapping[str, str | None] | None
    site_crs: Any
    existing_crs: Any
    request_crs: Any
    decimal: Literal["point", "comma"] | None
    encoding: str | None
    skip_bad_rows: bool
    quiet: bool
    progress: bool | None


class Inputs:
    """The sites, any table, roads or forecast, and the way to read requests for them."""

    def __init__(self, sites: Any, forecast: Any, reading: Reading, times: _travel.Times | None) -> None:
        self._given: dict[str, Any] = {key: value for key, value in reading.items() if value is not None}
        self.is_quiet = _keywords.switch("quiet", self._given.get("quiet", False))
        self.paths: list[str] = []
        shape = None if times is None else times.shape
        self.matrix_rows: int | None = None if shape is None else shape[0]
        matrix_columns = None if shape is None else shape[1]
        self.sites = None if sites is None else self._read("site", _tables.of("sites", sites))
        if sites is None and matrix_columns is not None and not self.is_given("existing", "candidates"):
            self.sites = self._read("site", _tables.numbered("sites", matrix_columns))
        self._check_index("site", self.sites)
        self.existing = self._read_existing()
        if matrix_columns is not None:
            for own in (self.sites, *self.existing):
                _travel.warn_if_shuffled(own, "columns", "sites")
        table = None if times is None else self._read_times(times)
        if times is None and (idle := self._given.keys() & {"table_columns", "table_unit", "no_route"}):
            raise InputError(f"{min(idle)}= needs table=")
        self.has_table = table is not None
        roads, paths = _roads.of_keywords(self._given, self._how_to_read())
        self.paths.extend(paths)
        expected = None if forecast is None else self._read("request", _tables.of("forecast", forecast))
        # Sites that are made at some requests have those requests' ids.
        self.known_demand = expected
        self.setup = _native.Setup(
            self.sites.source if self.sites else None,
            table.source if table else None,
            roads,
            expected.source if expected else None,
            self._reach(),
            self._starting(),
        )

    @classmethod
    def with_requests(
        cls, sites: Any, requests: Any, forecast: Any, reading: Reading
    ) -> tuple[Inputs, _native.Source | None, Table | None]:
        """Take the inputs of a question whose requests are all known. A single table is the requests."""
        times = _travel.of_keyword(reading.get("table"))
        shape = None if times is None else times.shape
        has_other_sites = any(reading.get(keyword) is not None for keyword in ("existing", "candidates"))
        if requests is None and (has_other_sites or not _travel.has_the_sites(sites, shape)):
            sites, requests = None, sites
        inputs = cls(sites, forecast, reading, times)
        table = None if requests is None else inputs.requests(requests)
        if requests is None and shape is not None and not inputs.is_given("request_columns"):
            table = inputs._read("request", _tables.numbered("requests", shape[0]))
        inputs.known_demand = table
        if table is not None:
            inputs.check_order(table)
        elif inputs.is_given("request_columns"):
            raise InputError("request_columns= has no use, since there is no table of requests")
        return inputs, table.source if table else None, table

    def is_given(self, *keywords: str) -> bool:
        """Say whether any of some keywords is given."""
        return any(keyword in self._given for keyword in keywords)

    def _read_existing(self) -> list[Table]:
        """Take the existing sites. Without candidates of their own, `site_crs` is about these."""
        given = self._given.get("existing", [])
        if not isinstance(given, list | tuple):
            given = [given]
        nouns = [] if given else ["existing", *(["site"] if self.sites is None else [])]
        for keyword in (f"{noun}_{end}" for noun in nouns for end in ("columns", "crs")):
            if keyword in self._given:
                raise InputError(f"{keyword}= has no use, since there are no such sites")
        if self.sites is None and "site_crs" in self._given:
            self._given.setdefault("existing_crs", self._given["site_crs"])
        names = ["existing"] if len(given) == 1 else [f"existing[{k}]" for k in range(len(given))]
        named = zip(names, given, strict=True)
        tables = [self._read("existing", _tables.of(name, own)) for name, own in named]
        for table in tables:
            self._check_index("existing", table)
        return tables

    def _read_times(self, times: _travel.Times) -> Table:
        within = self._given.get("within")
        if times.has_durations and _travel.is_bare_number(within) and not self.is_given("table_unit"):
            raise InputError(
                f"table: its values are timedeltas, so within={within} could mean any unit; "
                f'give a timedelta, or a text such as "{within}min"'
            )
        own: dict[str, Any] = {"single_precision": times.has_single_precision}
        if times.unit is not None and self.is_given("table_unit"):
            raise InputError("table_unit= has no use, since the matrix has timedeltas")
        if times.unit is not None:
            own["table_unit"] = times.unit
        return self._read("table", times.table, **own)

    def _read_polygons(self, keyword: str) -> _native.Source | None:
        if keyword not in self._given:
            return None
        table = _tables.of_polygons(keyword, self._given[keyword])
        self.paths.extend([table.path] if table.path else [])
        return table.read_with(keyword, {}, None, self._how_to_read()).source

    def _starting(self) -> dict[str, Any]:
        if not isinstance(self._given.get("candidates", ""), str):
            raise InputError('candidates= takes a rule, such as "grid:1km"; a table of them is sites=')
        return {
            "existing": [table.source for table in self.existing],
            "area": self._read_polygons("area"),
            "districts": self._read_polygons("districts"),
            "density": _keywords.switch("density", self._given.get("density", False)),
            **{keyword: self._text(keyword) for keyword in ("candidates", "cell", "by")},
        }

    def _read(
        self, noun: str, table: Table, columns: Mapping[str, str] | None = None, **own: Any
    ) -> Table:
        if table.path is not None:
            self.paths.append(table.path)
        named = self._given.get(f"{noun}_columns", {}) if columns is None else columns
        likely = self._given.get("site_columns", {}) if noun == "existing" else {}
        others = {
            **self._how_to_read(),
            "likely_columns": _tables.named_columns("site", likely),
            "skip_bad_rows": _keywords.switch("skip_bad_rows", self._given.get("skip_bad_rows", False)),
            "table_unit": self._text("table_unit"),
            "no_route": _keywords.texts(self._given.get("no_route", [])),
            **own,
        }
        return table.read_with(noun, named, self._given.get(f"{noun}_crs"), others)

    def _how_to_read(self) -> dict[str, Any]:
        return _tables.how_to_read(self._given.get("decimal"), self._given.get("encoding"))

    def _text(self, keyword: str) -> str | None:
        return str(self._given[keyword]) if keyword in self._given else None

    def _reach(self) -> dict[str, Any]:
        given = self._given
        return {
            "radius": self._text("radius"),
            "template": self._text("template"),
            "within": _keywords.limit("within", given["within"]) if "within" in given else None,
            "need": _keywords.count("need", given["need"]) if "need" in given else None,
            "capacity": _keywords.amount("capacity", given["capacity"]) if "capacity" in given else None,
            "centroids": _keywords.switch("centroids", given.get("centroids", False)),
            "expects_needs": bool(given.get("request_columns", {}).get("need")),
        }

    def _check_index(self, noun: str, table: Table | None) -> None:
        """Refuse an index that repeats, as after `concat`, which would join areas as one site's."""
        if table is None:
            return
        named = {**self._given.get("site_columns", {}), **self._given.get(f"{noun}_columns", {})}
        ids, has_contours = table.ids, "within" in named
        if ids is table.index and not getattr(ids, "is_unique", True) and not has_contours:
            row = int(ids.duplicated().argmax())
            raise InputError(
                f"{'sites' if noun == 'site' else noun}, row {row + 1} (index {ids[row]}): "
                "the index gives the ids, but repeats; "
                f'use reset_index(drop=True), or name a column with {noun}_columns={{"id": "HEADER"}}'
            )

    def requests(self, table: Any) -> Table:
        """Take a table of requests."""
        return self._read("request", _tables.of("requests", table))

    def request(self, fields: Mapping[str, Any], number: int) -> Table:
        """Take one request, whose fields may go by their roles or by the named headers."""
        named = self._given.get("request_columns", {})
        columns = {role: header for role, header in named.items() if header is None or header in fields}
        # These two count only if they are named.
        columns |= {role: role for role in ("weight", "need") if role in fields and role not in columns}
        return self._read(
            "request",
            _tables.of_arrays("request", {key: [value] for key, value in fields.items()}, number),
            columns,
        )

    def check_order(self, requests: Table) -> None:
        """Warn if the requests look shuffled since their matrix was made."""
        if self.matrix_rows is not None:
            _travel.warn_if_shuffled(requests, "rows", "requests")

    def sole_sites(self) -> Table | None:
        """Give the table that all the sites are from, if it is one of candidates."""
        return None if self.existing else self.sites

    def tables_of_sites(self) -> dict[int | None, Table | None]:
        """Give the table that has a site's id, by which input of existing sites that is from."""
        is_at_requests = self._given.get("candidates", "").strip().lower() == "requests"
        made_from = self.known_demand if is_at_requests else None
        return {None: self.sites or made_from, **dict(enumerate(self.existing))}

    def progress(self) -> Progress:
        """Start a line of progress."""
        return Progress(self._given.get("progress"))
