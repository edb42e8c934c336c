"""The functions that a regression test script finds among its globals."""

from __future__ import annotations

import operator
import os
import sys
from typing import Any, Callable, NoReturn

from . import _link


def Test(
    case: str, altSWA: Any = 0, alreadySaved: int = 0, pixdiff: float | None = None, avgdiff: float | None = None
) -> bool:
    """Compares a picture of the window with its baseline."""
    return bool(_link.call("_testImage", case, altSWA or None, alreadySaved, pixdiff, avgdiff))


def TestText(case: str, text: str, baseText: str | None = None, numdifftol: float | None = None) -> bool:
    """Compares a text with its baseline, or with baseText."""
    return bool(_link.call("_testText", case, text if isinstance(text, bytes) else str(text), baseText, numdifftol))


def TestSection(name: str) -> None:
    """Starts a section of the report."""
    _link.call("_testSection", name)


def Exit(code: int = 0) -> NoReturn:
    """Ends the script. One that does not get here has failed."""
    sys.exit(_link.call("_testExit", code))


def data_path(*parts: str) -> str:
    return os.path.join(_link.call("_testOptions")["data_dir"], *parts)


def out_path(*parts: str) -> str:
    return os.path.join(_link.call("_testOptions")["output_dir"], *parts)


def _show_annotations(on: int, given: Any) -> None:
    shown = given or _link.call("GetAnnotationAttributes")
    shown.axes2D.visible = shown.axes3D.visible = shown.axes3D.triadFlag = shown.axes3D.bboxFlag = on
    shown.databaseInfoFlag = shown.legendInfoFlag = shown.userInfoFlag = on
    _link.call("SetAnnotationAttributes", shown)


def TurnOffAllAnnotations(givenAtts: Any = 0) -> None:
    _show_annotations(0, givenAtts)


def TurnOnAllAnnotations(givenAtts: Any = 0) -> None:
    _show_annotations(1, givenAtts)


def _record(case: str, operation: str, holds: Callable[[], Any], details: str) -> bool:
    try:
        passed = bool(holds())
    except (TypeError, ValueError) as error:
        passed, details = False, f"{details}: {error}"
    return bool(_link.call("_testValue", case, operation, passed, details))


def _rounded(value: Any, decimals: int) -> Any:
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, (list, tuple)):
        return tuple(_rounded(item, decimals) for item in value)
    return round(value, decimals) if isinstance(value, float) else value


def AssertTrue(case: str, value: Any) -> bool:
    return _record(case, "true", lambda: value, f"{value!r} should be true")


def AssertFalse(case: str, value: Any) -> bool:
    return _record(case, "false", lambda: not value, f"{value!r} should be false")


def TestValueIN(case: str, bucket: Any, expected: Any, rndprec: int = 5) -> bool:
    def holds() -> bool:
        if isinstance(bucket, str):
            return expected in bucket
        return _rounded(expected, rndprec) in [_rounded(item, rndprec) for item in bucket]

    return _record(case, "in", holds, f"{expected!r} should be in {bucket!r}")


def _assertion(symbol: str, compare: Callable[[Any, Any], Any]) -> Callable[..., bool]:
    def check(case: str, first: Any, second: Any) -> bool:
        return _record(case, symbol, lambda: compare(first, second), f"{first!r} should be {symbol} {second!r}")

    return check


def _value_test(symbol: str, compare: Callable[[Any, Any], Any]) -> Callable[..., bool]:
    def check(case: str, actual: Any, expected: Any, rndprec: int = 5) -> bool:
        return _assertion(symbol, compare)(case, _rounded(actual, rndprec), _rounded(expected, rndprec))

    return check


OFFERED: dict[str, Any] = {
    name: value for name, value in globals().items() if name[0] != "_" and getattr(value, "__module__", "") == __name__
}
OFFERED["pjoin"] = os.path.join
for _old, _new, _symbol, _compare in [
    ("Equal", "EQ", "==", operator.eq),
    ("NotEqual", "NE", "!=", operator.ne),
    ("LT", "LT", "<", operator.lt),
    ("LTE", "LE", "<=", operator.le),
    ("GT", "GT", ">", operator.gt),
    ("GTE", "GE", ">=", operator.ge),
]:
    OFFERED["Assert" + _old] = _assertion(_symbol, _compare)
    OFFERED["TestValue" + _new] = _value_test(_symbol, _compare)
