"""Planning by road, from paths, frames and a network that is read once."""

import json

import geopandas as gpd
import hitset
import numpy as np
import pandas as pd
import pytest
import shapely
from conftest import ROOT, as_text, command, rows_of
from pandas.testing import assert_frame_equal

HELSINKI = ROOT / "fixtures/helsinki/helsinki.osm.pbf"
PLACES = [f"{HELSINKI}#amenity=cafe", f"{HELSINKI}#amenity=restaurant"]
KM_IN_A_DEGREE = 111.195


@pytest.fixture
def streets():
    """A one-way road of a hundredth of a degree to the east, and a track of three that leads back."""
    lines = [[(10, 0), (10.01, 0)], [(10.01, 0), (10.01, 0.01), (10, 0.01), (10, 0)]]
    columns = {"highway": ["residential", "track"], "oneway": [True, False]}
    return gpd.GeoDataFrame(columns, geometry=[shapely.LineString(own) for own in lines], crs=4326)


@pytest.fixture
def ends():
    return [
        pd.DataFrame({"lon": [lon], "lat": [0.0]}, index=[own]) for own, lon in [(7, 10.0), ("e", 10.01)]
    ]


@pytest.mark.parametrize(
    "keywords",
    [
        {"within": "2min"},
        {"within": "2min", "mode": "bike", "towards": "sites"},
        {"within": "300m", "mode": "foot", "off_road_speed": float("inf")},
    ],
)
@pytest.mark.filterwarnings("ignore:no site is open")
def test_every_call_answers_as_the_command_does(keywords):
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in keywords.items()]
    line = [*PLACES, "--roads", HELSINKI, *flags]
    for roads in (HELSINKI, hitset.Roads(HELSINKI, mode=keywords.get("mode", "car"))):
        decisions = hitset.Plan(PLACES[0], roads=roads, **keywords).run(PLACES[1])
        assert_frame_equal(as_text(decisions), rows_of("run", *line))
        best = hitset.optimum(*PLACES, roads=roads, **keywords)
        assert best.summary() == json.loads(command("optimum", *line))
        today = hitset.coverage(*PLACES, roads=roads, **keywords)
        assert list(today.status) == list(rows_of("coverage", *line).status)
        expected = rows_of("table", *line).astype({"minutes": float, "km": float})
        trips = hitset.table(*PLACES, roads=roads, **keywords)
        assert_frame_equal(as_text(trips), as_text(expected))


@pytest.mark.parametrize(
    "speeds", [{"track": 30}, pd.Series({"track": 30}), pd.DataFrame({"class": ["track"], "kmh": [30]})]
)
def test_lines_in_a_frame_keep_their_direction_and_take_speeds(streets, ends, speeds):
    roads = hitset.Roads(streets.to_crs(3857), speeds=speeds)
    assert roads.km == pytest.approx(0.04 * KM_IN_A_DEGREE, rel=1e-3)
    there, back = (
        hitset.table(*ends, roads=roads, towards=own).iloc[0] for own in ("requests", "sites")
    )
    assert (there.site, there.request) == (7, "e")
    assert [there.km, back.km] == pytest.approx(np.array([0.01, 0.03]) * KM_IN_A_DEGREE, rel=1e-3)
    assert [there.minutes, back.minutes] == pytest.approx(
        [60 * there.km / 25, 60 * back.km / 30], rel=1e-3
    )


def test_a_pair_without_a_route_is_nan(streets, ends):
    assert hitset.table(*ends, roads=streets, towards="sites").minutes.isna().all()


def test_a_plan_serves_a_new_place_and_notices_other_speeds(streets, ends):
    reach = {"roads": streets, "within": "3min", "state": "plan.db"}
    with hitset.Plan(ends[0], **reach) as plan:
        statuses = [plan.serve(lon=lon, lat=0.0).status for lon in (10.002, 10.009)]
    assert statuses == ["opened", "covered"]
    with pytest.raises(hitset.InputError, match=r"the speeds have changed.*update_sites"):
        hitset.Plan(ends[0], speeds={"residential": 10}, **reach).run(ends[1])
    with hitset.Plan(ends[0], speeds={"residential": 10}, update_sites=True, **reach) as plan:
        assert plan.serve(lon=10.009, lat=0.0).status == "unreachable"


def test_a_place_far_from_the_roads_is_told(streets, ends):
    with pytest.warns(hitset.HitsetWarning, match="longitude and latitude look swapped"):
        hitset.table(ends[0], {"lon": [0.0], "lat": [10.005]}, roads=streets)


def test_keywords_that_cannot_apply_are_refused(streets, ends):
    for keywords, words in [
        ({"mode": "foot", "radius": "1km"}, "mode= needs roads="),
        (
            {"roads": hitset.Roads(streets), "mode": "foot", "within": "1min"},
            "give mode= to hitset.Roads",
        ),
        ({"roads": streets, "mode": "boat", "within": "1min"}, "car, bike or foot"),
        ({"roads": streets, "speeds": {"track": -1}, "within": "1min"}, "speed"),
        ({"roads": streets}, "within="),
        ({"roads": ends[0], "within": "1min"}, "it has no lines"),
    ]:
        with pytest.raises(hitset.InputError, match=words):
            hitset.optimum(*ends, **keywords)
