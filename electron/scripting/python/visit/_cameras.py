"""The methods that camera objects have beside those of their fields."""

from __future__ import annotations

import math
from typing import Any, Callable, Sequence

Vector = Sequence[float]


def _blend(first: Any, combine: Callable[[Any, Any], float], second: Any) -> Any:
    restore, (type_name, values) = first.__reduce__()
    for name, field in first._fields.items():
        ours, theirs = values[name], second._values[name]
        if field["kind"].startswith("double"):
            values[name] = tuple(map(combine, ours, theirs)) if isinstance(ours, tuple) else combine(ours, theirs)
    return restore(type_name, values)


def _add(self: Any, other: Any) -> Any:
    return _blend(self, lambda a, b: a + b, other) if type(other) is type(self) else NotImplemented


def _multiply(self: Any, factor: float) -> Any:
    return _blend(self, lambda a, _: a * factor, self)


ARITHMETIC = {"__add__": _add, "__mul__": _multiply, "__rmul__": _multiply}


def _cross(a: Vector, b: Vector) -> Vector:
    return [a[i - 2] * b[i - 1] - a[i - 1] * b[i - 2] for i in range(3)]


def _unit(vector: Vector) -> Vector:
    return [part / math.hypot(*vector) for part in vector]


def RotateAxis(self: Any, axis: int, degrees: float) -> None:
    """Turns the plots about the picture's x (0), y (1) or z (2) axis."""
    if axis not in (0, 1, 2):
        raise ValueError(f"The axis is 0, 1 or 2, not {axis!r}.")
    about = _unit([_cross(self.viewUp, self.viewNormal), self.viewUp, self.viewNormal][axis])
    cosine, sine = math.cos(math.radians(degrees)), -math.sin(math.radians(degrees))

    def turned(vector: Vector) -> Vector:
        along = sum(a * b for a, b in zip(about, vector)) * (1 - cosine)
        return [v * cosine + across * sine + a * along for v, across, a in zip(vector, _cross(about, vector), about)]

    self.viewNormal, self.viewUp = _unit(turned(self.viewNormal)), _unit(turned(self.viewUp))
    if self.centerOfRotationSet:
        offset = turned([focus - centre for focus, centre in zip(self.focus, self.centerOfRotation)])
        self.focus = [centre + part for centre, part in zip(self.centerOfRotation, offset)]
