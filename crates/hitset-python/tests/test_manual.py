"""The Python in the manual and in the docstrings runs, with its own assertions."""

import doctest
import re

import hitset
import pytest
from conftest import ROOT


@pytest.mark.parametrize(
    "page", ["README.md", "docs/python.md", "docs/spopt.md", "crates/hitset-python/README.md"]
)
def test_a_page(page, tmp_path):
    (tmp_path / "fixtures").symlink_to(ROOT / "fixtures")
    blocks = re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8"), re.M | re.S)
    assert blocks
    exec(compile("\n".join(blocks), page, "exec"), {})


@pytest.mark.parametrize("module", [hitset, hitset._plan])
def test_docstrings(module):
    failed, attempted = doctest.testmod(module)
    assert attempted > 0 and failed == 0
