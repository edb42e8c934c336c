"""Calls to the Farglass process, which does the work. A line of JSON goes each way over two inherited pipes."""

from __future__ import annotations

import atexit
import builtins
import json
import math
import numbers
import os
import queue
import re
import shutil
import subprocess
import sys
import threading
from pathlib import Path
from typing import Any, Callable

LINK_VARIABLE = "_FARGLASS_LINK"


class VisItException(Exception):
    """An unknown plot or operator, the wrong kind of attribute object, or a function that Farglass lacks."""

    __module__ = "visit"


def farglass_command() -> tuple[list[str], dict[str, str]]:
    """The words that start Farglass, and the environment for them."""
    environment = {**os.environ, "ELECTRON_RUN_AS_NODE": "1"}
    node, program = shutil.which("node"), Path(__file__).resolve().parents[2] / "cli.mjs"
    installed = shutil.which("farglass")
    if "_FARGLASS_COMMAND" in environment:
        return json.loads(environment["_FARGLASS_COMMAND"]), environment
    if node and program.exists():
        return [node, str(program)], environment
    if installed:
        return [installed], environment
    raise VisItException("Farglass cannot be started: neither node nor farglass is on the PATH.")


def plain(value: Any) -> Any:
    """An argument as JSON holds it, be it a numpy number, a path or any sequence."""
    if value is None or isinstance(value, (bool, str)):
        return value
    if hasattr(type(value), "_sent"):
        return value._sent()
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real):
        if math.isnan(value):
            raise ValueError("NaN is not a usable number.")
        return max(-sys.float_info.max, min(sys.float_info.max, float(value)))
    if isinstance(value, (bytes, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    if hasattr(value, "__iter__"):
        return [plain(item) for item in value]
    raise TypeError(f"A {type(value).__name__} cannot be passed to a VisIt function.")


def _floats(value: Any) -> Any:
    if isinstance(value, tuple):
        return tuple(map(_floats, value))
    if isinstance(value, dict):
        return {key: _floats(item) for key, item in value.items()}
    return float(value) if type(value) is int else value


# By the key that marks it, what makes a Python value of an object in a result.
DECODERS: dict[str, Callable[[dict[str, Any]], Any]] = {
    "$number": lambda sent: float(sent["$number"]),
    "$floats": lambda sent: _floats(sent["$floats"]),
}


def _decoded(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(map(_decoded, value))
    if not isinstance(value, dict):
        return value
    items = {key: _decoded(item) for key, item in value.items()}
    return next((decode(items) for key, decode in DECODERS.items() if key in items), items)


class Link:
    def __init__(self, reads: int, writes: int, server: subprocess.Popen[bytes] | None) -> None:
        self._writes, self._server = writes, server
        self._replies: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._turn = threading.RLock()
        self._last_id = 0
        self._process = os.getpid()
        self._open = True
        threading.Thread(target=self._read, args=(reads,), daemon=True).start()

    def _read(self, reads: int) -> None:
        unfinished = bytearray()
        try:
            for chunk in iter(lambda: os.read(reads, 1 << 20), b""):
                unfinished += chunk
                if b"\n" in chunk:
                    *lines, unfinished = unfinished.split(b"\n")
                    for line in lines:
                        self._replies.put(bytes(line))
        except OSError:
            pass
        self._replies.put(None)
        if self._server is None:
            # Farglass started this Python, which must not outlive it.
            os._exit(1)
        os.close(reads)

    def _send(self, message: dict[str, Any]) -> None:
        data = (json.dumps(message) + "\n").encode()
        while data:
            data = data[os.write(self._writes, data) :]

    def _reply_to(self, call_id: int) -> dict[str, Any]:
        while True:
            try:
                # Windows delivers Ctrl-C only between waits.
                line = self._replies.get(timeout=0.5)
            except queue.Empty:
                continue
            if line is None:
                self._replies.put(None)
                raise BrokenPipeError
            reply: dict[str, Any] = json.loads(line)
            if reply["id"] == call_id:
                return reply

    def call(self, name: str, args: Any, keywords: dict[str, Any]) -> Any:
        if os.getpid() != self._process:
            raise VisItException(f"{name} was called in a forked process; only the one that launched Farglass can.")
        request = {"name": name, "args": plain(args), "keywords": plain(keywords), "directory": os.getcwd()}
        with self._turn:
            self._last_id += 1
            try:
                self._send({"id": self._last_id, **request})
                reply = self._reply_to(self._last_id)
            except KeyboardInterrupt:
                self._send({"cancel": self._last_id})
                raise
            except OSError:
                raise VisItException(f"{name} failed, because Farglass has ended.") from None
        for message in reply["messages"]:
            say(message)
        if "error" in reply:
            kind, message = reply["error"]
            raise getattr(builtins, kind, VisItException)(message)
        return _decoded(reply["value"])

    def close(self) -> None:
        """Returns once the server has ended its jobs."""
        if self._server and self._open and os.getpid() == self._process:
            self._open = False
            os.close(self._writes)
            self._server.wait()


_link: Link | None = None
_inherited = False
launch_arguments: list[str] = []


def say(message: str) -> None:
    sys.stdout.flush()
    # Names from files and hosts must not be able to steer the terminal.
    print("farglass:", re.sub(r"[\0-\x08\x0b-\x1f\x7f-\x9f]", "", message), file=sys.stderr, flush=True)


def is_inherited() -> bool:
    """Whether Farglass started this Python, rather than the other way round."""
    return _inherited


def use_inherited_pipes() -> None:
    global _link, _inherited
    reads, writes = map(int, os.environ.pop(LINK_VARIABLE).split(","))
    for descriptor in (reads, writes):
        os.set_inheritable(descriptor, False)
    _link, _inherited = Link(reads, writes, None), True


def _start_server() -> Link:
    command, environment = farglass_command()
    words = [*command, "-serve-python", *launch_arguments]
    (reads, its_writes), (its_reads, writes) = os.pipe(), os.pipe()
    if os.name == "nt":
        server = subprocess.Popen(words, env=environment, stdin=its_reads, stdout=its_writes)
    else:
        # It keeps the terminal, to ask for passwords on.
        environment[LINK_VARIABLE] = f"{its_reads},{its_writes}"
        stdin = None if os.isatty(0) else subprocess.DEVNULL
        server = subprocess.Popen(words, env=environment, stdin=stdin, pass_fds=(its_reads, its_writes))
    os.close(its_reads)
    os.close(its_writes)
    return Link(reads, writes, server)


def call(name: str, /, *args: Any, **keywords: Any) -> Any:
    global _link
    _link = _link or _start_server()
    return _link.call(name, args, keywords)


@atexit.register
def close() -> None:
    """Ends a server that this Python started. A later call starts another."""
    global _link
    if _link and not _inherited:
        closing, _link = _link, None
        closing.close()
