"""Small helpers that scripts import from VisIt's visit_utils.common."""

from __future__ import annotations

import re
import socket
import subprocess
from typing import Any, Iterable

from visit import VisItException

__all__ = ["VisItException", "hostname", "lsearch", "sexe"]


def lsearch(names: Iterable[str], pattern: str) -> list[str]:
    """The names that match a regular expression."""
    return [name for name in names if re.search(pattern, name)]


def hostname(full: bool = True) -> str:
    """This computer's name, or its first word without the number at its end."""
    name = socket.gethostname()
    return name if full else name.split(".")[0].rstrip("0123456789")


def sexe(cmd: str, ret_output: bool = False, echo: bool = False) -> Any:
    """Runs a shell command. Returns its status, and its output too if asked."""
    if echo:
        print(f"[exe: {cmd}]")
    return subprocess.getstatusoutput(cmd) if ret_output else subprocess.call(cmd, shell=True)
