"""Expressions, by the name of their kind."""

from __future__ import annotations

import visit


def define(ename: str, edef: str, etype: str = "scalar", echo: bool = True) -> None:
    if echo:
        print(f"[Adding {etype} expression: {ename} = {edef}]")
    getattr(visit, f"Define{etype.capitalize()}Expression")(ename, edef)


def exists(ename: str) -> bool:
    return any(name == ename for name, _ in visit.Expressions())
