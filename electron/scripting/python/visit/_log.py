"""VisIt leaves visitlog.py wherever it runs, and tidy scripts delete or move it. Farglass writes one only for those."""

from __future__ import annotations

import contextlib
import os
import sys
from typing import Any

_NAME = "visitlog.py"


def _supply(event: str, arguments: tuple[Any, ...]) -> None:
    if event not in ("os.remove", "os.rename") or os.path.basename(os.fsdecode(arguments[0])) != _NAME:
        return
    # A name that is relative to an open folder comes from a listing of it.
    if arguments[1 if event == "os.remove" else 2] == -1:
        with contextlib.suppress(OSError), open(arguments[0], "x") as log:
            log.write("# Farglass keeps no log of calls. WriteScript writes the scene as a script.\n")


def supply_on_demand() -> None:
    sys.addaudithook(_supply)
