"""The values that a plain field of an attribute object takes, and how they print."""

from __future__ import annotations

import json
from typing import Any

from ._link import plain

Field = Any


def capitalised(name: str) -> str:
    return name[:1].upper() + name[1:]


def shown(value: Any) -> str:
    if isinstance(value, tuple):
        return "(" + ", ".join(map(shown, value)) + ")"
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False)
    return "%g" % value if isinstance(value, float) else str(value)


def _item(kind: str, value: Any, label: str) -> Any:
    if kind in ("string", "colorTable", "variable"):
        if not isinstance(value, str):
            raise TypeError(f"{label} takes a string, not {value!r}.")
        return value
    if not isinstance(value, (int, float)):
        raise TypeError(f"{label} takes a number, not {value!r}.")
    if kind == "double":
        return float(value)
    if kind in ("byte", "int"):
        value = int(value)  # VisIt drops the fraction, and scripts pass such things as 0.1 * 255.
    if value != int(value):
        raise TypeError(f"{label} takes a whole number, not {value!r}.")
    highest = {"bool": 1, "byte": 255}.get(kind)
    if highest and not 0 <= value <= highest:
        raise ValueError(f"{label} takes a whole number from 0 to {highest}, not {value!r}.")
    return int(value)


def checked(field: Field, value: Any, label: str) -> Any:
    """The value as the field keeps it: ints for bools and enums, and tuples for lists."""
    kind, value = field["kind"], plain(value)
    items = value if isinstance(value, list) else [value]
    if kind.endswith("Vector"):
        return tuple(_item(kind[: -len("Vector")], item, label) for item in items)
    if kind == "color":
        if len(items) not in (3, 4):
            raise TypeError(f"{label} takes 3 or 4 numbers, not {value!r}.")
        return tuple(_item("byte", item, label) for item in [*items, 255][:4])
    if kind.endswith("Array"):
        if kind == "byteArray" and (len(items), field["length"]) == (3, 4):
            items = [*items, 255]
        if len(items) != field["length"]:
            raise TypeError(f"{label} takes {field['length']} numbers, not {len(items)}.")
        return tuple(_item(kind[: -len("Array")], item, label) for item in items)
    number = _item(kind, items[0] if len(items) == 1 else value, label)
    if kind == "enum" and not 0 <= number < len(field["values"]):
        choices = ", ".join(f"{name} ({index})" for index, name in enumerate(field["values"]))
        raise ValueError(f"{label} cannot be {number}; choose from {choices}.")
    return number
