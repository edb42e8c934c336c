"""The selection of domains and materials."""

from __future__ import annotations

import re
from typing import Any, ClassVar

from . import _link

_WHOLE = 0


class SILRestriction:
    """A copy of the active plot's selection of domains and materials, for SetPlotSILRestriction. Set 0 is the mesh."""

    __module__ = "visit"
    _public: ClassVar[list[str]]

    def __init__(self) -> None:
        found = _link.call("_subsets")
        if found is None:
            raise _link.VisItException("A SILRestriction needs an open database.")
        whole, sets = found
        self._names: list[str] = [whole, *(name for _, name, _ in sets)]
        self._categories: dict[int, str] = {index: category for index, (category, _, _) in enumerate(sets, 1)}
        self._off = frozenset(index for index, (_, _, on) in enumerate(sets, 1) if not on)

    def _sent(self) -> dict[str, Any]:
        return {"$setsOff": [[self._categories[index], self._names[index]] for index in self._off]}

    def _members(self, which: int | str) -> frozenset[int]:
        index = self.SetIndex(which) if isinstance(which, str) else which
        if not 0 <= index < len(self._names):
            raise ValueError(f"There is no set {index}; the sets are 0 to {len(self._names) - 1}.")
        return frozenset(self._categories if index == _WHOLE else [index])

    def Categories(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self._categories.values()))

    def NumCategories(self) -> int:
        return len(self.Categories())

    def SetsInCategory(self, category: str) -> tuple[int, ...]:
        # Files have their own words for domains.
        wanted = "domains" if category in ("blocks", "patches") and category not in self.Categories() else category
        if wanted not in self.Categories():
            raise ValueError(f'There is no category "{category}"; there are {self.Categories()}.')
        return tuple(index for index, name in self._categories.items() if name == wanted)

    def SetName(self, index: int) -> str:
        """The name of a set."""
        self._members(index)
        return self._names[index]

    def SetIndex(self, name: str) -> int:
        """The number of a set."""
        if name in self._names:
            return self._names.index(name)
        # Files have their own words for domains, and a mesh in one piece is its only domain.
        domain = re.fullmatch(r"(?:domain|block|patch|piece)[ _]?(\d+)", name, re.IGNORECASE)
        if domain and f"domain{int(domain[1])}" in self._names:
            return self._names.index(f"domain{int(domain[1])}")
        if domain and int(domain[1]) <= 1 and "domains" not in self.Categories():
            return _WHOLE
        raise ValueError(f'There is no set "{name}".')

    def NumSets(self) -> int:
        return len(self._names)

    def TopSet(self) -> int:
        return _WHOLE

    def Wholes(self) -> tuple[int, ...]:
        return (_WHOLE,)

    def MapsOut(self, index: int) -> tuple[int, ...]:
        self._members(index)
        return tuple(range(self.NumCategories())) if index == _WHOLE else ()

    def UsesData(self, index: int | str) -> int:
        members = self._members(index)
        return int(not members or not members <= self._off)

    def UsesAllData(self) -> int:
        return int(not self._off)

    def TurnSet(self, index: int | str, on: int) -> None:
        members = self._members(index)
        # In VisIt a set that is turned on brings all of its parts, in whichever other category they lie.
        for category in self.Categories() if on else ():
            others = frozenset(self.SetsInCategory(category))
            if others <= self._off and not others & members:
                self._off -= others
        self._off = self._off - members if on else self._off | members

    def TurnOnSet(self, index: int | str) -> None:
        self.TurnSet(index, 1)

    def TurnOffSet(self, index: int | str) -> None:
        self.TurnSet(index, 0)

    def TurnOnAll(self) -> None:
        self.TurnSet(_WHOLE, 1)

    def TurnOffAll(self) -> None:
        self.TurnSet(_WHOLE, 0)

    def SuspendCorrectnessChecking(self) -> None:
        """Farglass needs nothing done for this."""

    def EnableCorrectnessChecking(self) -> None:
        """Farglass needs nothing done for this."""

    def __dir__(self) -> list[str]:
        return self._public

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SILRestriction) and vars(self) == vars(other)

    def __repr__(self) -> str:
        return "".join(
            f"Set {i}: {name} ({'on' if self.UsesData(i) else 'off'})\n" for i, name in enumerate(self._names)
        )


SILRestriction._public = [name for name in vars(SILRestriction) if not name.startswith("_")]
