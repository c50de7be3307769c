"""The command and the package offer the same: each flag is a keyword, and each field an attribute."""

import inspect
import json
import re
import subprocess
import sys

import hitset
import pytest
from conftest import ROOT, command
from hitset._misspelling import keywords_of

CALLS = {
    "run": hitset.Plan.__init__,
    "optimum": hitset.optimum,
    "coverage": hitset.coverage,
    "compare": hitset.compare,
    "table": hitset.table,
}
# These two are for research, and have no call.
OTHER_COMMANDS = {"lattice", "adversary", "completions", "help"}
# A call gives a frame, and takes its tables and its line of progress as keywords.
ONLY_FLAGS, ONLY_KEYWORDS = {"help", "format"}, {"sites", "requests", "progress"}
HELSINKI = ROOT / "fixtures/helsinki/helsinki.osm.pbf"


def flags_of(name):
    """Each flag's help, by the keyword that it should be."""
    entries = re.split(
        r"^ +(?:-\w, )?--(?=[\w-]+(?: <\S*>)?(?:$|  ))", command(name, "--help"), flags=re.M
    )[1:]
    as_keyword = [re.match(r"[\w-]+", own)[0].replace("-", "_") for own in entries]
    flags = dict(zip((re.sub("_column$", "_columns", own) for own in as_keyword), entries, strict=True))
    assert "quiet" in flags and "help" in flags
    return flags


def test_each_command_has_a_call():
    commands = re.search(r"^Commands:\n(.*?)\n\n", command("--help"), re.M | re.S)[1]
    assert set(re.findall(r"^  (\w+)", commands, re.M)) == CALLS.keys() | OTHER_COMMANDS


@pytest.mark.parametrize("name", CALLS)
def test_each_flag_is_a_keyword(name):
    offered = set(keywords_of(CALLS[name]))
    if name == "run":
        # A plan goes on, so it writes its files by methods.
        offered |= {"report", "plot", "summary", "open_sites", *keywords_of(hitset.Plan.report)}
    # Nothing in a coverage is random.
    idle = {"seed"} if name == "coverage" else set()
    assert flags_of(name).keys() - offered - ONLY_FLAGS == idle


@pytest.mark.parametrize("name", CALLS)
def test_a_keyword_without_a_flag_is_refused_and_not_ignored(name):
    values = {
        "capacity": 5,
        "radius": "1km",
        "table": [[1.0]],
        "table_unit": "min",
        "table_columns": {"value": "minutes"},
        "no_route": -1,
        "need": 2,
        "centroids": True,
        "template": "regular:6",
        "by": "half",
        "districts": {"name": ["all"], "wkt": ["POLYGON((24 60,25 60,25 61,24 61,24 60))"]},
    }
    places = {"lon": [24.945], "lat": [60.17], "half": ["west"]}
    for keyword in set(keywords_of(CALLS[name])) - flags_of(name).keys() - ONLY_KEYWORDS:
        keywords = {"roads": HELSINKI, "within": "5min", keyword: values[keyword]}
        with pytest.raises(hitset.InputError, match=f"{keyword}=|no capacities"):
            if name == "run":
                hitset.Plan(places, **keywords).run(places)
            else:
                CALLS[name](places, places, **keywords)


@pytest.mark.parametrize("name", CALLS)
def test_defaults_and_choices_are_the_same(name):
    parameters, compared = inspect.signature(CALLS[name]).parameters, 0
    for keyword, text in flags_of(name).items():
        default = re.search(r"\[default: (\S*?)\]", text)
        if default and keyword in parameters:
            assert str(parameters[keyword].default) == default[1], keyword
            compared += 1
    assert compared > 0 or name in ("coverage", "table")
    with_choices = 0
    for keyword, text in flags_of(name).items():
        own = parameters[keyword].annotation if keyword in parameters else None
        literal = re.search(r"Literal\[(.*?)\]", str(own or hitset.Reading.__annotations__.get(keyword)))
        choices = re.search(r"\[possible\s+values:(.*?)\]", text, re.S)
        if literal and choices:
            assert re.findall(r"\w+", literal[1]) == re.findall(r"\w+", choices[1]), keyword
            with_choices += 1
    assert with_choices > 0


def test_each_keyword_and_each_public_name_is_documented():
    documented = {
        **{call: call.__doc__ for call in CALLS.values()},
        hitset.Plan.__init__: hitset.Plan.__doc__,
        hitset.Plan.report: hitset.Plan.report.__doc__,
        hitset.Roads.__init__: hitset.Roads.__doc__,
    }
    for call, text in documented.items():
        text = text.split("Attributes:")[0]
        shared = hitset.Reading.__doc__ if "**reading" in text else ""
        assert set(re.findall(r"^ +(\w+): ", text + shared, re.M)) == set(keywords_of(call)), call
    assert all(getattr(hitset, name).__doc__ for name in hitset.__all__ if name != "__version__")


@pytest.mark.filterwarnings("ignore::hitset.HitsetWarning")
def test_each_field_of_an_optimum_is_a_declared_attribute():
    with open("places.csv", "w") as places:
        places.write("x,y,half\n1000,0,a\n1001,0,a\n1009,0,b\n")
    fields = set()
    for question in (
        "places.csv --radius 2 --by half",
        "places.csv --radius 2 --max-sites 1",
        "places.csv --radius 2 --budget 1 --prefer backup",
        "places.csv --radius 2 --target 50%",
        "places.csv --radius 2 --capacity 0.5 --split",
        "places.csv --minimize mean --max-sites 1",
        "--radius 2 --candidates anywhere",
    ):
        fields |= json.loads(command("optimum", "places.csv", *question.split())).keys()
    declared = hitset.Optimum.__annotations__.keys() - {"curve"}
    assert fields == declared | {"groups", "inputs"}


def test_the_stubs_are_those_of_the_extension():
    # These are names for types, but for the list that the extension makes of itself.
    with open("only-on-one-side.txt", "w") as allowed:
        allowed.write(r"hitset\._native\.(Codes|Identity|Show|Values|__all__)")
    check = [sys.executable, "-m", "mypy.stubtest", "--allowlist", allowed.name, "hitset._native"]
    result = subprocess.run(check, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout
