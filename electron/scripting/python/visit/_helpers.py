"""The functions of the module that are Python's own business."""

from __future__ import annotations

import builtins
import os
import re
import sys
from typing import Any, Callable, Iterator, Sequence, TextIO

from . import _attributes, _link, _source

MACROS: dict[str, Callable[[], Any]] = {}
_python_help = getattr(builtins, "help", print)


def AddArgument(argument: str) -> None:
    """Adds a flag, such as "-np", for Launch to start Farglass with."""
    _link.launch_arguments.extend(argument.split() if re.match(r"-[a-z]+ ", argument) else [argument])


def Launch(program: str | None = None, vdir: str | None = None) -> int:
    """Starts Farglass, with no window. Any other function starts it too, but only this adds the classes of plugins."""
    module, added = sys.modules["visit"], _attributes.add_plugin_types()
    vars(module).update(added)
    module.__all__[:] = sorted({*module.__all__, *added})
    return 1


def LaunchNowin(program: str | None = None, vdir: str | None = None) -> int:
    """The same as Launch."""
    return Launch()


def Close() -> int:
    """Ends the engines, and the Farglass that Launch started."""
    if _link.is_inherited():
        for host in _link.call("GetEngineList"):
            _link.call("CloseComputeEngine", host)
    _link.close()
    return 1


def LocalNameSpace() -> None:
    """Farglass needs nothing done for this."""


def Argv() -> tuple[str, ...]:
    """The arguments that follow the script's name."""
    return tuple(sys.argv[1:])


def Source(file: str) -> None:
    """Runs a script in the globals of the main one. ".py" may be left out."""
    name = os.fspath(file)
    folders = ["", *(os.path.dirname(path) for path in reversed(_source.RUNNING))]
    paths = [os.path.join(folder, name + ending) for folder in folders for ending in ("", ".py")]
    found = next(filter(os.path.isfile, paths), None)
    if found is None:
        raise _link.VisItException(f"Could not find the script {name}.")
    _source.run_file(found, vars(sys.modules["__main__"]))


def LoadAttribute(file: str, attributes: Any) -> int:
    """Changes an attribute object to what an XML file says. As in VisIt, it gives 1 even if the file is missing."""
    attributes._receive(_link.call("_loadAttribute", file, attributes) or {})
    return 1


def WriteScript(file: TextIO) -> None:
    """Writes, to an open file, a script that sets the scene up."""
    file.write(_link.call("_script"))


def FollowDatabase(name: str, idle: float | None = None, skip: bool = False) -> Iterator[int]:
    """Opens a source that is being written, moves to each step as it is completed, and yields its cycle.

    It ends with the simulation, or when no step has come for idle seconds. skip takes only the newest each time.
    """
    queue = _link.call("_followDatabase", os.fspath(name), idle, bool(skip))
    try:
        yield from iter(lambda: _link.call("_nextStep", queue), None)
    finally:
        _link.call("_stopFollowing", queue)


def RegisterMacro(name: str, function: Callable[[], Any]) -> None:
    """Gives a function a button in the command window."""
    if not callable(function):
        raise TypeError("RegisterMacro needs a name and a function.")
    MACROS[name] = function


def ExecuteMacro(name: str) -> Any:
    """Calls a function that RegisterMacro was given."""
    if name not in MACROS:
        raise _link.VisItException(f'There is no macro "{name}".')
    return MACROS[name]()


def ClearMacros() -> None:
    """Forgets every macro."""
    MACROS.clear()


def EvalLinear(t: float, c0: Any, c1: Any) -> Any:
    """Interpolates between two numbers or views, for t from 0 to 1."""
    return c0 * (1.0 - t) + c1 * t


def EvalQuadratic(t: float, c0: Any, c1: Any, c2: Any) -> Any:
    """A quadratic Bezier curve of numbers or views."""
    return EvalLinear(t, EvalLinear(t, c0, c1), EvalLinear(t, c1, c2))


def EvalCubic(t: float, c0: Any, c1: Any, c2: Any, c3: Any) -> Any:
    """A cubic Bezier curve of numbers or views."""
    return EvalLinear(t, EvalQuadratic(t, c0, c1, c2), EvalQuadratic(t, c1, c2, c3))


def EvalCubicSpline(t: float, times: Sequence[float], values: Sequence[Any]) -> Any:
    """The cubic through the four numbers or views whose times are nearest to t."""
    t = min(max(t, times[0]), times[-1])
    first = max(0, min(sum(time < t for time in times) - 2, len(times) - 4))
    near = range(first, min(first + 4, len(times)))
    terms = []
    for i in near:
        weight = 1.0
        for j in near:
            weight *= 1.0 if i == j else (t - times[j]) / (times[i] - times[j])
        terms.append(values[i] * weight)
    return sum(terms[1:], terms[0])


def _matches(pattern: str) -> list[str]:
    module, search = sys.modules["visit"], re.compile(pattern, re.IGNORECASE).search

    def texts(name: str) -> list[str]:
        value = getattr(module, name)
        members = getattr(value, "_public", [])
        return [name, value.__doc__ or "", *members]

    return [name for name in module.__all__ if any(map(search, texts(name)))]


def apropos(pattern: str, truncate: int = 30) -> list[str] | None:
    """The functions and types whose name, description or members match a regular expression. truncate=0 gives all."""
    found = _matches(pattern)
    if not found:
        print(f'Nothing matches "{pattern}".')
        return None
    if 0 < truncate < len(found):
        print(f"These are the first {truncate} of {len(found)} matches; truncate=0 gives all.")
    return found[: truncate or None]


def help(*topic: Any) -> None:
    """Python's help. For a word, it also lists what apropos finds."""
    if len(topic) != 1 or not isinstance(topic[0], str):
        _python_help(*topic)
        return
    word, module = topic[0], sys.modules["visit"]
    found = _matches(re.escape(word))
    if word in module.__all__ or not found:
        _python_help(getattr(module, word) if word in module.__all__ else word)
    if found:
        print(f'These mention "{word}":', ", ".join(found))


OFFERED = {
    name: value for name, value in globals().items() if name[0] != "_" and getattr(value, "__module__", "") == __name__
}
