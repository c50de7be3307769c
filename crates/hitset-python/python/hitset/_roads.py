"""A network of roads, which is read once and used in many calls."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from . import _keywords, _native, _tables
from ._errors import InputError
from ._misspelling import with_suggestions
from ._progress import Progress
from ._tables import TableLike

if TYPE_CHECKING:
    import pandas as pd

Mode: TypeAlias = Literal["car", "bike", "foot"]
Speeds: TypeAlias = "TableLike | Mapping[str, float] | pd.Series[float]"
# The keywords that make a network, and those that only say how it is travelled.
NETWORK_KEYWORDS = ("mode", "speeds", "road_columns", "road_crs")
TRIP_KEYWORDS = ("towards", "off_road_speed")


class Roads:
    """The roads of one mode of travel. Give them as `roads=` to any call, which then reads them no more.

    Args:
        source: The path of an OpenStreetMap extract (.osm.pbf or .osm) or of a layer of lines, or a
            GeoDataFrame of lines.
        mode: "car", "bike" or "foot".
        speeds: The km/h on some classes of road, such as {"track": 20}, or a path or a frame with the
            columns class and kmh. It opens a class that the mode does not use, and 0 shuts one.
        road_columns: The header of a layer's class, oneway, speed, maxspeed or wkt, if that is unusual.
        road_crs: A layer's coordinate system. A GeoDataFrame needs none.
        decimal: "point" or "comma", for text whose numbers leave that open.
        encoding: That of a file whose text is not Unicode.
        progress: Whether reading shows a line on standard error.

    Attributes:
        mode: As it was given.
        km: The length of all the roads that the mode may use.
    """

    @with_suggestions
    def __init__(
        self,
        source: TableLike,
        *,
        mode: Mode = "car",
        speeds: Speeds | None = None,
        road_columns: Mapping[str, str | None] | None = None,
        road_crs: Any = None,
        decimal: Literal["point", "comma"] | None = None,
        encoding: str | None = None,
        progress: bool | None = None,
    ) -> None:
        given = {"mode": mode, "speeds": speeds, "road_columns": road_columns, "road_crs": road_crs}
        self._native, self._paths = _unread(source, given, _tables.how_to_read(decimal, encoding))
        self.mode = mode
        with Progress(progress) as show:
            self.km = self._native.read(show)

    def __repr__(self) -> str:
        return f"<hitset.Roads: {self.km:,.0f} km, mode={self.mode!r}>"


def _speeds_table(speeds: Any) -> _tables.Table:
    by_class = speeds.to_dict() if _tables.is_of("pandas", "Series", speeds) else speeds
    if isinstance(by_class, Mapping) and not any(hasattr(own, "__len__") for own in by_class.values()):
        kmh = [_keywords.amount("speeds", own) for own in by_class.values()]
        return _tables.of("speeds", {"class": [str(own) for own in by_class], "kmh": kmh})
    return _tables.of("speeds", speeds)


def _unread(
    source: Any, given: Mapping[str, Any], others: dict[str, Any]
) -> tuple[_native.Roads, list[str]]:
    """Give a network that is read when it is first needed, and the paths of its files."""
    lines = _tables.of("roads", source).read_with("road", {}, given.get("road_crs"), others)
    speeds = given.get("speeds")
    table = None if speeds is None else _speeds_table(speeds).read_with("speeds", {}, None, others)
    columns = _tables.named_columns("road", given.get("road_columns") or {})
    mode = str(given.get("mode", "car"))
    roads = _native.Roads(lines.source, mode, None if table is None else table.source, columns)
    return roads, [own.path for own in (lines, table) if own is not None and own.path is not None]


def of_keywords(
    given: Mapping[str, Any], others: dict[str, Any]
) -> tuple[_native.Roads | None, list[str]]:
    """Give the roads that a call's keywords name, if any, and the paths of their files."""
    roads = given.get("roads")
    if roads is None:
        if idle := [keyword for keyword in NETWORK_KEYWORDS + TRIP_KEYWORDS if keyword in given]:
            raise InputError(f"{idle[0]}= needs roads=")
        return None, []
    if isinstance(roads, Roads):
        for keyword in NETWORK_KEYWORDS:
            if keyword in given and not (keyword == "mode" and given[keyword] == roads.mode):
                raise InputError(f"these roads have been read already; give {keyword}= to hitset.Roads")
        network, paths = roads._native, roads._paths
    else:
        network, paths = _unread(roads, given, others)
    kmh = given.get("off_road_speed")
    kmh = (
        None if kmh is None else _keywords.amount("off_road_speed", float(kmh) if kmh == "inf" else kmh)
    )
    return network.for_trips(str(given.get("towards", "requests")), kmh), paths
