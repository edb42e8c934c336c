"""What functions such as GetMetaData and GetPlotList return."""

from __future__ import annotations

from typing import Any, Callable, Iterator

from . import _link
from ._fields import capitalised, shown


class Record:
    """A structure to read. A list `things` also has GetThings(i) and GetNumThings()."""

    def __init__(self, type_name: str, fields: dict[str, Any]) -> None:
        self._type_name, self._fields = type_name, fields

    def _methods(self) -> dict[str, Callable[..., Any]]:
        methods: dict[str, Callable[..., Any]] = {}
        for name, value in self._fields.items():
            methods["Get" + capitalised(name)] = lambda index=None, value=value: (
                value if index is None else value[index]
            )
            if isinstance(value, tuple):
                methods["GetNum" + capitalised(name)] = value.__len__
        return methods

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        members = {**self._methods(), **self._fields}
        if name not in members:
            raise AttributeError(f'Farglass\'s {self._type_name} has no "{name}".')
        return members[name]

    def __dir__(self) -> list[str]:
        return [*self._fields, *self._methods()]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self._fields == other._fields

    def _lines(self, prefix: str) -> Iterator[str]:
        for name, value in self._fields.items():
            if isinstance(value, Record):
                yield from value._lines(f"{prefix}{name}.")
            elif isinstance(value, tuple) and value and isinstance(value[0], Record):
                for index, item in enumerate(value):
                    yield from item._lines(f"{prefix}Get{capitalised(name)}({index}).")
            else:
                yield f"{prefix}{name} = {shown(value)}\n"

    def __repr__(self) -> str:
        return "".join(self._lines(""))


_link.DECODERS["$record"] = lambda sent: Record(sent["$record"], sent["fields"])
