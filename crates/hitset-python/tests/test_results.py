"""What a result shows in a notebook, and how it is passed on: to a call, to JSON, or in a pickle."""

import html
import json
import pickle
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import hitset
import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("error::hitset.HitsetWarning")

SITES = pd.DataFrame({"x": [1000, 2000, 3000], "y": 0, "open": [1, 0, 0]})
HOMES = pd.DataFrame({"x": [1001, 2001, 2002, 3001], "y": 0, "half": list("wwee")})


def best_of_one(**others):
    return hitset.optimum(SITES, HOMES, radius=5, max_sites=1, **others)


def data_of_map(result):
    page = html.unescape(
        re.search(r'<iframe sandbox="allow-scripts[^>]*srcdoc="(.*?)"', result._repr_html_(), re.S)[1]
    )
    return json.loads(re.search(r'type="application/json"[^>]*>(.*?)</script>', page, re.S)[1])


def test_the_notebook_shows_the_reports_map_with_those_who_are_left_out():
    for result, uncovered in [
        (best_of_one(), [3001]),
        (hitset.coverage(SITES, HOMES, radius=5), [2001, 2002, 3001]),
    ]:
        data = data_of_map(result)
        assert data["isMapAlone"] and sorted(row[1] for row in data["uncovered"]) == uncovered
        assert len(data["covered"]) == 4 - len(uncovered)


def test_the_picture_has_the_pages_colours_and_circles_round_the_sites():
    best = best_of_one()
    picture, kinds = best.plot(), {own["kind"]: own for own in data_of_map(best)["legend"]["kinds"]}
    for kind in ("open", "given", "uncovered"):
        assert f'fill="{kinds[kind]["fill"]}"' in picture
        assert f"{kinds[kind]['label']} (1)" in picture
    assert "Reach of an open site" in picture


def test_a_title_is_on_the_page_and_the_picture():
    best = best_of_one(title="Q3 <draft>", report="plan.html", plot="plan.svg")
    for text in (
        Path("plan.html").read_text("utf-8"),
        Path("plan.svg").read_text("utf-8"),
        best.report(title="Q3 <draft>"),
    ):
        assert "Q3 &lt;draft&gt;" in text
    with pytest.raises(hitset.InputError, match="title="):
        best_of_one(title="Unused")


def test_the_coverage_of_a_results_open_sites_is_that_results():
    best = best_of_one()
    with pytest.warns(hitset.HitsetWarning, match="all .*count as open"):
        read_back = hitset.coverage(best.open_sites(), HOMES, radius=5)
    assert read_back.summary()["covered"] == best.covered == 3
    assert list(best.coverage()["status"]) == ["covered"] * 3 + ["uncovered"]
    assert list(best.coverage()["site"][:3]) == list(read_back["site"][:3]) == [0, 1, 1]
    before = hitset.coverage(best.open_sites(), HOMES, radius=5, site_columns={"open": "open"})
    assert before.summary()["covered"] == 1


def test_a_coverage_says_who_goes_where_as_an_optimum_does():
    best = best_of_one()
    same_sites = hitset.coverage(SITES.assign(open=[1, 1, 0]), HOMES, radius=5)
    pd.testing.assert_frame_equal(same_sites.assignments(), best.assignments())


def test_unreachable_requests_are_told_of_beside_a_proof():
    with pytest.warns(hitset.HitsetWarning, match="1 of 4 requests is unreachable"):
        best = hitset.optimum(SITES[:2], HOMES, radius=5)
    assert best.optimal and "unreachable" in repr(best)


def test_ids_are_plain_values():
    best, plan = best_of_one(), hitset.Plan(SITES, radius=5)
    decision = plan.serve(x=3001, y=0)
    assert (
        json.dumps([best.sites, best.already_open, decision.site, decision.opened])
        == "[[1], [0], 2, [2]]"
    )


def test_a_pickled_result_gives_what_it_gave():
    plan = hitset.Plan(SITES, radius=5, by="half")
    plan.run(HOMES)
    best = best_of_one(by="half", curve=True)
    for result in (best, plan, hitset.coverage(SITES, HOMES, radius=5, by="half"), best.coverage()):
        copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(result))))
        assert type(copy) is type(result) and copy.inputs == result.inputs
        assert (copy.summary(), copy.report(), copy._repr_html_()) == (
            result.summary(),
            result.report(),
            result._repr_html_(),
        )
        for method in ("open_sites", "groups", *([] if result is plan else ["assignments"])):
            pd.testing.assert_frame_equal(getattr(copy, method)(), getattr(result, method)())
    copy = pickle.loads(pickle.dumps(best))
    assert copy.sites == [1] and copy.curve.equals(best.curve)
    with pytest.raises(hitset.InputError, match="pickled"):
        pickle.loads(pickle.dumps(plan)).serve(x=1001, y=0)


def test_threads_that_serve_one_plan_get_distinct_numbers():
    plan = hitset.Plan(SITES, radius=5)
    with ThreadPoolExecutor(4) as pool:
        decisions = list(pool.map(lambda _: plan.serve(x=1001, y=0), range(300)))
    assert sorted(own.request for own in decisions) == list(range(300))


@pytest.mark.parametrize(
    ("keyword", "hint"),
    [
        ("max_site", "did you mean 'max_sites'"),
        ("raduis", "did you mean 'radius'"),
        ("p_facilities", "did you mean 'max_sites'"),
        ("weight", 'request_columns={"weight": "people"}'),
    ],
)
def test_a_wrong_keyword_gets_a_suggestion(keyword, hint):
    with pytest.raises(TypeError, match=re.escape(hint)):
        hitset.optimum(SITES, HOMES, **{keyword: "people"})


@pytest.mark.parametrize("keyword", ["sites", "requests", "table", "roads", "area", "existing", "state"])
def test_a_missing_file_is_an_error_of_both_kinds(keyword):
    reach = {"within": "5min"} if keyword in ("table", "roads") else {"radius": 5}
    with pytest.raises(FileNotFoundError, match=r"none\.csv") as raised:
        hitset.coverage(**{"sites": SITES, "requests": HOMES, **reach, keyword: "none.csv"})
    assert isinstance(raised.value, hitset.InputError)
    assert isinstance(pickle.loads(pickle.dumps(raised.value)), FileNotFoundError)


def test_a_missing_file_is_named_with_the_cause():
    with pytest.raises(hitset.MissingFileError, match=r"^none\.csv: cannot open"):
        hitset.optimum(SITES, "none.csv", radius=5)
