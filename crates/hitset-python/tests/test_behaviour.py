"""Errors, warnings, threads and Ctrl-C."""

import signal
import threading

import hitset
import numpy as np
import pandas as pd
import pytest
from conftest import workload

SITES = pd.DataFrame({"lon": [10, 11], "lat": [50, 50]}, index=["mill", "dock"])
TOWNS = pd.DataFrame({"lon": [10, 11, 11], "lat": [50, 50, 50]})


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        (
            {"sites": SITES.assign(lat=[50, None])},
            'sites, row 2 (index "dock"): the value of "lat" is missing',
        ),
        ({"requests": TOWNS.assign(lon=[10, 11, "east"])}, 'row 3 (index 2): "east" in column "lon"'),
        ({"requests": {"lon": [1, 2], "lat": [1]}}, '"lon" has 2 values, but "lat" has 1'),
        ({"requests": {"lon": 1, "lat": 2}}, "must be a list"),
        ({"requests": {"id": ["\ud800"], "lon": [1], "lat": [1]}}, "not valid Unicode"),
        ({"requests": [1, 2]}, "requests: expected a path"),
        ({"sites": pd.concat([SITES, SITES])}, "reset_index"),
        ({"sites": SITES.set_axis(["p", "q"], axis=1)}, 'site_columns={"ROLE": "HEADER"}'),
        ({"radius": None}, "radius= for all"),
        ({"radius": "far"}, "radius=: a radius is a number"),
        ({"need": -1}, "need= takes a whole number"),
        ({"need": 0}, "need= is 0"),
        ({"max_sites": 1.5}, "max_sites= takes a whole number"),
        ({"max_sites": 1, "budget": 1}, "max_sites= and budget="),
        ({"time_limit": float("nan")}, "time_limit= takes a number"),
        ({"centroids": "no"}, "centroids= takes True or False"),
        ({"site_columns": {"colour": "lon"}}, "site_columns=: expected"),
        ({"site_crs": "EPSG:1"}, "site_crs=: "),
        ({"tiles": "osm", "report": "r.html"}, "tiles= takes"),
        ({"report": "no/folder/r.html"}, "cannot write there"),
        (
            {"radius": None, "table": np.ones((2, 3)), "within": 1},
            "2 rows and 3 columns, but there are 3 requests",
        ),
        (
            {"radius": None, "table": -np.ones((3, 2)), "within": 1},
            'at [0, 0], for the site "mill", is negative',
        ),
        ({"radius": None, "table": np.ones((3, 2), dtype=bool)}, "table= takes"),
        ({"radius": None, "table": np.ones((3, 2))}, "with within="),
    ],
)
def test_bad_input_names_the_place_and_the_keyword(keywords, words):
    with pytest.raises(ValueError) as caught:
        hitset.optimum(**{"sites": SITES, "requests": TOWNS, "radius": "5km", **keywords})
    assert (
        caught.type is hitset.InputError and words in str(caught.value) and "--" not in str(caught.value)
    )


def test_a_plan_refuses_bad_sites_and_keywords_at_once():
    for keywords in (
        {"sites": SITES.assign(lat=95)},
        {"effort": "most"},
        {"algorithm": "best"},
        {"update_sites": True},
    ):
        with pytest.raises(hitset.InputError):
            hitset.Plan(**{"sites": SITES, "radius": "5km", **keywords})
    with pytest.raises(TypeError, match="did you mean 'site_columns'"):
        hitset.Plan(SITES, site_column={})


def test_the_rows_before_a_bad_one_are_not_lost():
    plan = hitset.Plan(SITES, radius="5km")
    with pytest.raises(hitset.InputError, match="row 2") as caught:
        plan.run(TOWNS.assign(lat=[50, 95, 50]))
    assert caught.value.partial.site.tolist() == ["mill"]
    assert plan.run(TOWNS).status.tolist() == ["covered", "opened", "covered"]


def test_notes_are_warnings_at_the_callers_line():
    with pytest.warns(hitset.HitsetWarning, match='site_columns={"cost": "price"}') as caught:
        hitset.optimum(SITES.assign(price=3), TOWNS, radius="5km")
    assert caught[0].filename == __file__


def interrupted(call):
    """A timer can only fire during the call if that has let go of the GIL."""
    # A shell's background job starts with the signal ignored, and Python then leaves it so.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(1.5, signal.raise_signal, [signal.SIGINT])
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            call()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, inherited)
    return caught.value


def test_ctrl_c_stops_a_search_with_the_best_so_far(capsys):
    sites, towns = workload("cz-roads.sites"), workload("cz-roads.requests")
    best = interrupted(
        lambda: hitset.optimum(sites, towns, radius="20km", time_limit=60, progress=True)
    ).partial
    assert best.interrupted and "searching: best" in capsys.readouterr().err
    after = hitset.coverage(sites.assign(open=sites.id.isin(best.sites)), towns, radius="20km")
    assert after.summary()["uncovered"] == 0


def test_ctrl_c_leaves_a_stored_plan_whole():
    sites, towns = workload("us-airports.sites"), workload("us-airports.requests")
    with hitset.Plan(sites, radius="50km", effort="best", state="plan.db") as plan:
        served = interrupted(lambda: plan.run(towns)).partial
    assert len(served) < len(towns)
    with hitset.Plan(sites, radius="50km", state="plan.db") as plan:
        assert plan.open_sites().id.tolist() == served.site[served.status == "opened"].tolist()


def test_ctrl_c_stops_a_draft_and_releases_the_file():
    sites, towns = workload("us-airports.sites"), workload("us-airports.requests")
    plan = hitset.Plan(sites, radius="50km", forecast=towns, effort="best", state="plan.db")
    interrupted(lambda: plan.run(towns))
    assert (
        hitset.Plan(sites, radius="50km", state="plan.db").serve(lon=-71.1, lat=42.4).status == "opened"
    )


def test_a_plans_outputs_follow_each_new_request():
    plan = hitset.Plan({"x": [1000, 1010], "y": [0, 0]}, radius=2)
    for count, x in enumerate([1001, 1009], start=1):
        plan.serve(x=x, y=0)
        summary = plan.summary()
        assert (summary["opened"], summary["lower_bound"], len(plan.open_sites())) == (count,) * 3
