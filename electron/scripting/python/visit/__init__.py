"""VisIt's Python interface, on Farglass. apropos("word") finds functions and fields."""

from __future__ import annotations

from typing import Any

from . import _attributes, _functions, _helpers, _log
from ._link import VisItException
from ._sil import SILRestriction

_offered: dict[str, Any] = {
    **_functions.make_all(),
    **_attributes.constructible_types(),
    **_helpers.OFFERED,
    "ResamplePluginAttributes": _attributes.TYPES["ResampleAttributes"],
    "SmoothAttributes": _attributes.TYPES["SmoothOperatorAttributes"],
    "SILRestriction": SILRestriction,
    "VisItException": VisItException,
}
globals().update(_attributes.TYPES, **_offered)
__all__ = sorted(_offered)
_log.supply_on_demand()


def __dir__() -> list[str]:
    return __all__
