"""The workloads as frames, and the command to compare with."""

import io
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

ROOT = Path(__file__).parents[3]
WORKLOADS = ROOT / "fixtures/workloads"


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def workload(name):
    return pd.read_csv(WORKLOADS / f"{name}.csv", keep_default_na=False)


def command(*arguments):
    program = Path(sys.executable).with_name("hitset")
    return subprocess.run(
        [program, *map(str, arguments)], capture_output=True, text=True, check=True
    ).stdout


def rows_of(*arguments):
    return pd.read_csv(io.StringIO(command(*arguments)), dtype=str, keep_default_na=False)


def as_text(frame):
    return frame.astype(object).where(frame.notna(), "").astype(str).reset_index(drop=True)
