"""The module's functions, each of which passes its arguments on."""

from __future__ import annotations

from inspect import Parameter, Signature
from typing import Any, Callable

from . import _link, _records  # noqa: F401 (_records adds its decoder)
from ._schema import SCHEMA


def _named(function: Callable[..., Any], name: str, doc: str) -> Callable[..., Any]:
    function.__name__ = function.__qualname__ = name
    function.__doc__, function.__module__ = doc, "visit"
    return function


def _forwarding(name: str, described: dict[str, Any]) -> Callable[..., Any]:
    def function(*args: Any, **keywords: Any) -> Any:
        return _link.call(name, *args, **keywords)

    if described["parameters"] is not None:
        parameters = [
            Parameter(one["name"], Parameter.POSITIONAL_OR_KEYWORD, default=one.get("default", Parameter.empty))
            for one in described["parameters"]
        ]
        function.__dict__["__signature__"] = Signature(parameters)
    return _named(function, name, described["doc"])


def _lacking(name: str) -> Callable[..., Any]:
    def function(*args: Any, **keywords: Any) -> Any:
        raise _link.VisItException(f"Farglass does not have VisIt's {name}.")

    return _named(function, name, "Farglass does not have this; calling it raises VisItException.")


def make_all() -> dict[str, Callable[..., Any]]:
    return {
        **{name: _lacking(name) for name in SCHEMA["lacking"]},
        **{name: _forwarding(name, described) for name, described in SCHEMA["functions"].items()},
    }
