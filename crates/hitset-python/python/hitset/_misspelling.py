"""Refuses a keyword that a call does not have, and says which was probably meant."""

from __future__ import annotations

import difflib
import functools
import inspect
from collections.abc import Callable, Collection
from typing import ParamSpec, TypeVar

Parameters = ParamSpec("Parameters")
Returned = TypeVar("Returned")

# The roles of columns, which people try as keywords.
ROLES = {
    "request_columns": ("weight", "load"),
    "site_columns": ("cost", "open", "id", "x", "y", "lon", "lat"),
}
# What other libraries call these.
SYNONYMS = {
    "p": "max_sites",
    "p_facilities": "max_sites",
    "service_radius": "within",
    "cost_matrix": "table",
    "matrix": "table",
    "random_state": "seed",
    "timeout": "time_limit",
}


def _suggestion(keyword: str, value: object, known: Collection[str]) -> str:
    """End a refusal with what to write instead, if anything comes near."""
    role = keyword.removesuffix("_column").removesuffix("_col").removesuffix("s")
    for holder, roles in ROLES.items():
        if role in roles and holder in known:
            header = value if isinstance(value, str) else "HEADER"
            return f'; to name a column, use {holder}={{"{role}": "{header}"}}'
    synonyms = [own for own in [SYNONYMS.get(keyword)] if own in known]
    likely = synonyms or difflib.get_close_matches(keyword, known, n=1)
    return f"; did you mean {likely[0]!r}?" if likely else ""


@functools.cache
def keywords_of(function: Callable[..., object]) -> tuple[str, ...]:
    """Give all that a function takes, where `**reading` stands for the keywords of `Reading`."""
    from ._reading import Reading

    names = [name for name in inspect.signature(function).parameters if name != "self"]
    shared = Reading.__annotations__ if "reading" in names else {}
    return (*(name for name in names if name != "reading"), *shared)


def with_suggestions(function: Callable[Parameters, Returned]) -> Callable[Parameters, Returned]:
    """Have a function check its keywords before it does anything."""

    @functools.wraps(function)
    def checked(*arguments: Parameters.args, **keywords: Parameters.kwargs) -> Returned:
        known = keywords_of(function)
        for keyword, value in keywords.items():
            if keyword not in known:
                raise TypeError(f"unexpected keyword {keyword!r}{_suggestion(keyword, value, known)}")
        return function(*arguments, **keywords)

    return checked
