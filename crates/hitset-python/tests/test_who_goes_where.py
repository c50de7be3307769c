"""Assignments, travel and capacities from frames, and their exported models beside HiGHS."""

import itertools

import highspy
import hitset
import numpy as np
import pandas as pd
import pytest
from conftest import command

WEIGHTS = {"weight": "people"}


def town(seed):
    """Give 9 sites, of which one is open, and 30 requests."""
    rng = np.random.default_rng(seed)
    sites = pd.DataFrame(rng.integers(0, 40, (9, 2)), columns=["x", "y"], index=list("abcdefghi"))
    sites = sites.assign(
        cost=rng.integers(20, 200, 9), open=np.arange(9) == 4, beds=rng.integers(20, 60, 9)
    )
    towns = pd.DataFrame(rng.integers(0, 40, (30, 2)), columns=["x", "y"], index=range(100, 130))
    return sites, towns.assign(people=rng.integers(1, 9, 30))


def by_highs(path):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("mip_rel_gap", 0)
    solver.readModel(path)
    solver.run()
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    values = dict(zip(solver.getLp().col_names_, solver.getSolution().col_value, strict=True))
    return solver.getInfo().objective_function_value, values


QUESTIONS = [
    {"radius": 18},
    {"radius": 14, "max_sites": 2},
    {"radius": 14, "budget": 250},
    {"radius": 16, "target": "70%"},
    {"minimize": "worst", "max_sites": 4},
    {"minimize": "mean", "budget": 500},
    {"minimize": "mean", "max_sites": 2, "radius": 13},
    {"minimize": "total"},
]
ROOM = [{}, *({"site_columns": {"capacity": "beds"}, "split": split} for split in (False, True))]


@pytest.mark.filterwarnings("ignore::hitset.HitsetWarning")
@pytest.mark.parametrize(("question", "room"), list(itertools.product(QUESTIONS, ROOM)), ids=str)
def test_highs_finds_the_same_value_in_the_exported_model(question, room):
    for seed in range(3):
        sites, towns = town(seed)
        keywords = question | room | {"request_columns": WEIGHTS, "time_limit": 1}
        best = hitset.optimum(sites, towns, export="model.lp", **keywords)
        value, _ = by_highs("model.lp")
        if best.best is None:
            assert best.covered_weight * (1 - 1e-7) <= value <= best.upper_bound * (1 + 1e-7)
        else:
            assert best.lower_bound * (1 - 1e-7) <= value <= best.best * (1 + 1e-7)
        # A busy machine may not finish a proof, but most of these take a hundredth of a second.
        if best.optimal:
            assert value == pytest.approx(best.covered_weight if best.best is None else best.best)


def test_the_key_leads_from_the_models_names_back_to_the_ids():
    sites, towns = town(0)
    best = hitset.optimum(sites, towns, minimize="total", request_columns=WEIGHTS, export="model.lp")
    ids = pd.read_csv("model.key.csv", dtype=str).set_index("name")["id"]
    taken = [
        name[1:].split("_")
        for name, value in by_highs("model.lp")[1].items()
        if name[0] == "x" and value > 0.5
    ]
    theirs = {int(ids[f"r{request}"]): ids[f"s{site}"] for request, site in taken}
    assert theirs == best.assignments()["site"].to_dict()


def test_assignments_agree_with_the_sites_figures_and_the_commands():
    sites, towns = town(1)
    keywords = {"minimize": "mean", "max_sites": 3, "capacity": 36, "split": True}
    best = hitset.optimum(sites, towns, request_columns=WEIGHTS, assignments="ours.csv", **keywords)
    rows = best.assignments().join(towns["people"])
    assert len(rows) > len(towns) and np.allclose(rows.groupby(level=0)["share"].sum(), 1)

    served = rows.assign(load=rows["share"] * rows["people"]).query("status == 'covered'")
    loads, opened = served.groupby("site")["load"].sum(), best.open_sites()
    assert loads.max() == pytest.approx(36) and np.allclose(
        opened["assigned_weight"], loads[opened.index]
    )
    assert best.mean_distance == pytest.approx(np.average(served["distance"], weights=served["load"]))
    assert sorted(opened["rank"].dropna()) == [1, 2, 3]

    sites.to_csv("sites.csv", index_label="id")
    towns.to_csv("towns.csv", index_label="id")
    flags = "--minimize mean --max-sites 3 --capacity 36 --split --request-column weight=people"
    command("optimum", "sites.csv", "towns.csv", *flags.split(), "--assignments", "theirs.csv")
    assert pd.read_csv("ours.csv").equals(pd.read_csv("theirs.csv"))


def test_a_matrix_needs_no_limit_and_nan_is_no_route():
    sites, towns = pd.DataFrame(index=["mill", "dock"]), pd.DataFrame(index=["Ash", "Elm"])
    best = hitset.optimum(
        sites, towns, table=np.array([[1, 9], [np.nan, 8]]), minimize="worst", max_sites=1
    )
    assert (best.sites, best.best) == (["dock"], 9)


def test_a_lack_of_room_is_a_warning_and_what_has_no_capacities_says_so():
    sites, towns = town(2)
    with pytest.warns(hitset.HitsetWarning, match="room is lacking"):
        best = hitset.optimum(sites, towns, radius=99, capacity=3)
    assert (best.covered, best.full, best.lacking_load) == (27, 3, 3)
    assert (best.assignments()["status"] == "full").sum() == 3
    with pytest.raises(hitset.InputError, match="has no capacities"):
        hitset.Plan(sites, radius=9, capacity=3)
    with pytest.raises(hitset.InputError, match="minimize"):
        hitset.optimum(sites, towns, minimize="median", max_sites=2)
