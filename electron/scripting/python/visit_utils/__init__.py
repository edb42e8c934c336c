"""The parts of VisIt's visit_utils that scripts use most."""

from __future__ import annotations

from typing import Any

import visit

from . import common, encoding, exprs

__all__ = ["common", "encoding", "exprs", "query"]


def query(name: str, rmode: str = "value", **arguments: Any) -> Any:
    """Runs a query, and returns its "value", its "string" or its "object"."""
    visit.Query(name, **arguments)
    if rmode == "string":
        return visit.GetQueryOutputString()
    return visit.GetQueryOutputValue() if rmode == "value" else visit.GetQueryOutputObject()


def __getattr__(name: str) -> Any:
    raise AttributeError(f"Farglass does not have VisIt's visit_utils.{name}.")
