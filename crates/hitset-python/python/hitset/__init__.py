"""Choose few sites for depots, stations or masts, so that every request has one in reach.

- `coverage` says what the sites that are open reach today.
- `optimum` finds the fewest sites that reach everyone, or the most that a budget reaches.
- `Plan` opens sites as requests come, and never closes one.
- `compare` runs every online algorithm that applies.
- `table` gives the times and distances by road, and `Roads` reads a map once for many calls.

Sites and requests are paths, dicts of arrays, or tables of pandas, GeoPandas, polars or pyarrow.
`Reading` lists the keywords that all the calls take. Keywords are the command's flags, with
underscores.

>>> import hitset
>>> depots = {"id": ["mill", "dock"], "x": [0, 6], "y": [0, 0]}
>>> hitset.optimum(depots, {"x": [3, 9], "y": [0, 0]}, radius=4).sites
['dock']
"""

from ._errors import HitsetWarning, InputError, MissingFileError, StorageError
from ._native import __version__
from ._optimum import Optimum, optimum
from ._plan import Decision, Plan
from ._questions import compare, coverage, table
from ._reading import Reading
from ._roads import Roads

__all__ = [
    "Decision",
    "HitsetWarning",
    "InputError",
    "MissingFileError",
    "Optimum",
    "Plan",
    "Reading",
    "Roads",
    "StorageError",
    "__version__",
    "compare",
    "coverage",
    "optimum",
    "table",
]
