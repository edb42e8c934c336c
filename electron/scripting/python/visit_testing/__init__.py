"""Runs regression tests as VisIt's module of this name does, through `farglass test`."""

from __future__ import annotations

import json
import os
import shlex
import subprocess
from typing import Any, Sequence

from visit import VisItException
from visit._link import farglass_command, say

__all__ = ["run_visit_test", "run_visit_tests"]

_OPTIONS = {"pixdiff", "avgdiff", "numdifftol", "limit"}


def run_visit_tests(
    tests: Sequence[str],
    data_dir: str | None = None,
    baseline_dir: str | None = None,
    output_dir: str | None = None,
    visit_bin: str | None = None,
    nprocs: int | None = None,
    verbose: bool = False,
    **others: Any,
) -> dict[str, Any]:
    """Runs test scripts, and returns what results.json holds. A failed test raises nothing."""
    command, environment = farglass_command()
    program, *flags = shlex.split(visit_bin or "farglass", posix=os.name != "nt")
    if "farglass" not in os.path.basename(program).lower():
        say(f"Farglass runs the tests, in place of {program}.")
    options = {"data-dir": data_dir, "baseline-dir": baseline_dir, "output-dir": output_dir}
    options.update({name: value for name, value in others.items() if name in _OPTIONS})
    options.update(np=dict(zip(flags, flags[1:])).get("-np"))
    unused = [*sorted(set(others) - _OPTIONS), *(["nprocs"] if nprocs and nprocs > 1 else [])]
    for name in [*unused, *(flag for flag in flags if flag.startswith("-") and flag != "-np")]:
        say(f"run_visit_tests: {name} has no effect.")
    words = [f"--{name}={value}" for name, value in options.items() if value is not None]
    words += ["--json", *(["--verbose"] if verbose else []), "--", *map(os.fspath, tests)]
    finished = subprocess.run([*command, "test", *words], env=environment, stdout=subprocess.PIPE, check=False)
    if not finished.stdout:
        raise VisItException("The tests could not be run; the message above says why.")
    results: dict[str, Any] = json.loads(finished.stdout)
    return results


def run_visit_test(script_file: str, *args: Any, **keywords: Any) -> dict[str, Any]:
    """Runs one script. The other arguments are those of run_visit_tests."""
    return run_visit_tests([script_file], *args, **keywords)
