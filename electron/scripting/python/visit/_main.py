"""What Farglass runs in the user's Python: a script, a prompt, a regression test or the command window."""

from __future__ import annotations

import builtins
import code
import contextlib
import importlib.machinery
import io
import linecache
import os
import signal
import sys
import traceback
from types import CodeType
from typing import Any, Callable

import visit

from . import _helpers, _link, _python2, _source, _testing

_PACKAGE = os.path.dirname(__file__)


def attempt(work: Callable[[], Any]) -> int:
    """Returns an exit status. A traceback shows the user's lines alone."""
    try:
        work()
        return 0
    except SystemExit:
        raise
    except BaseException as error:
        report = traceback.TracebackException.from_exception(error)
        report.stack[:] = [frame for frame in report.stack if not frame.filename.startswith(_PACKAGE)]
        sys.stdout.flush()
        sys.stderr.write("".join(report.format()))
        return 130 if isinstance(error, KeyboardInterrupt) else 1


def _import_python2_modules() -> None:
    """Old scripts import their own old helpers."""
    loader: Any = importlib.machinery.SourceFileLoader
    usual = loader.source_to_code

    def source_to_code(self: Any, data: Any, path: Any, *args: Any, **keywords: Any) -> CodeType:
        try:
            compiled: CodeType = usual(self, data, path, *args, **keywords)
            return compiled
        except SyntaxError:
            # Any other Python would take a cached copy for Python 3.
            self.set_data = lambda *args, **keywords: None
            return _source.compile_script(_source.decode(data), path)

    loader.source_to_code = source_to_code


def _prompt(names: dict[str, Any]) -> None:
    try:
        import readline
        import rlcompleter

        readline.set_completer(rlcompleter.Completer(names).complete)
        readline.parse_and_bind("bind ^I rl_complete" if "libedit" in (readline.__doc__ or "") else "tab: complete")
    except ImportError:
        pass
    code.interact('Farglass. apropos("word") finds functions; exit() ends.', local=names, exitmsg="")


def _run_job(job: dict[str, str], names: dict[str, Any]) -> None:
    if "macro" in job:
        _helpers.ExecuteMacro(job["macro"])
        return
    name, text = job["name"], job["text"]
    linecache.cache[name] = (len(text), None, text.splitlines(keepends=True), name)
    exec(_source.compile_script(text, name), names)


def _serve_window(names: dict[str, Any]) -> None:
    """Runs until Farglass ends. exit() and Stop end only the job."""
    while True:
        with contextlib.suppress(SystemExit, KeyboardInterrupt):
            job = _link.call("_nextJob", list(_helpers.MACROS))
            attempt(lambda: _run_job(job, names))


def _serve_cycles(names: dict[str, Any]) -> None:
    """Farglass saves a cycle's images while the next call waits."""
    for cycle in iter(lambda: _link.call("_nextCycle"), None):
        if "on_cycle" in names:
            names["on_cycle"](cycle)


def main() -> None:
    # A process started in the background inherits deafness to Ctrl-C.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # A batch job's ASCII locale is no reason for a script to fail.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    _link.use_inherited_pipes()
    task = _link.call("_task")
    script, names = task.get("script"), vars(sys.modules["__main__"])
    sys.argv = [script or "", *task.get("args", ())]
    sys.path.insert(0, os.path.dirname(os.path.abspath(script)) if script else "")
    vars(builtins).update(_python2.BUILTINS)
    _import_python2_modules()
    _helpers.Launch()
    names.update({name: getattr(visit, name) for name in dir(visit)}, visit=visit, os=os, sys=sys)
    for path in task["startupFiles"]:
        attempt(lambda: _source.run_file(path, names))
    if script:
        names.update(__file__=script, __visit_script_file__=os.path.abspath(script))
        names.update(__visit_script_path__=sys.path[0])

    if task["mode"] == "window":
        _serve_window(names)
    if task["mode"] == "test":
        names.update(_testing.OFFERED)
        _testing.TurnOffAllAnnotations()

    status = 0
    if script:
        status = attempt(lambda: _source.run_file(script, names, task.get("python2", False)))
    elif not task.get("interactive"):
        status = attempt(
            lambda: exec(_source.compile_script(_source.decode(sys.stdin.buffer.read()), "<stdin>"), names)
        )
    if task["mode"] == "watch" and status == 0:
        status = attempt(lambda: _serve_cycles(names))
    if task.get("interactive"):
        _prompt(names)
        status = 0
    sys.exit(status)
