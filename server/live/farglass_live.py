"""Shows a running simulation in Farglass.

    import farglass_live
    farglass_live.publish(mesh)  # on every rank, once a cycle

This one file needs Python 3.6 and its standard library, and may be copied anywhere. Farglass goes on reading every
version of it. The manual's page "Live simulations" describes its use and its wire format.
"""

import array
import atexit
import hashlib
import hmac
import json
import math
import os
import re
import socket
import struct
import sys
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, Dict, Iterator, List, Optional, Set, Tuple

__all__ = ["VERSION", "close", "publish"]

VERSION = 1

_GREETING = b"FARGLASS1\0"
# Keeps the simulation's own files within the usual limit of 1024.
_MAX_CONNECTIONS = 256
_MAX_REQUEST_BYTES = 4096
_MAX_READ_BYTES = 4 << 20
# A viewer speaks every few seconds, so this much silence means that it is dead.
_SILENCE_SECONDS = 30
_FAREWELL_SECONDS = 3
_ENTRY_CHECK_SECONDS = 60
# Arrays of up to this many values travel inside their tree.
_INLINE_VALUES = 8
# A field stops being copied when nobody has read it for both of these.
_WANTED_STEPS, _WANTED_SECONDS = 8, 60
# See _Server.give_way.
_YIELDED_SHARE, _QUIET_SECONDS = 0.05, 0.02

_Json = Any
_simulations: Dict[Optional[str], "_Simulation"] = {}


def publish(mesh: Any, *, name: Optional[str] = None, comm: Any = None, wait_seconds: float = 0) -> None:
    """Offers one cycle to viewers. Every rank of `comm` must call it. The arrays may change once it returns.

    mesh: this rank's Blueprint domain, or a list or dict of them, or None; as dicts of arrays or a conduit.Node.
    name: what viewers see, with ".live" added. The script's name by default.
    comm: an mpi4py communicator. COMM_WORLD by default, if mpi4py.MPI has been imported.
    wait_seconds: how long the first cycle waits for a viewer, so that it is not missed.
    """
    name = None if name is None else str(name)
    if name not in _simulations:
        _simulations[name] = _Simulation(name, _communicator(comm), _seconds(wait_seconds))
    _simulations[name].publish(mesh)


@atexit.register
def close() -> None:
    """Tells viewers that the run is over. Python calls it at exit, where an embedded Python may not."""
    while _simulations:
        _simulations.popitem()[1].close()


def _warn(message: str) -> None:
    print("farglass_live: " + message, file=sys.stderr, flush=True)


class _Alone:
    """The communicator of a process that has no MPI."""

    rank = 0

    def bcast(self, value: Any) -> Any:
        return value

    def gather(self, value: Any) -> List[Any]:
        return [value]


def _seconds(given: Any) -> float:
    try:
        return float(given or 0)
    except (TypeError, ValueError):
        _warn("wait_seconds is %r, not a number, so nothing is waited for." % (given,))
        return 0


def _communicator(given: Any) -> Any:
    if hasattr(given, "bcast"):
        return given
    if given is not None:
        _warn("comm is %r, so this process is shown alone. It must be mpi4py's, as from MPI.Comm.f2py." % (given,))
        return _Alone()
    mpi = sys.modules.get("mpi4py.MPI")
    if mpi and mpi.Is_initialized():
        return mpi.COMM_WORLD
    if any(os.environ.get(size, "1") != "1" for size in ("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS")):
        _warn("publish was given no comm, so each rank appears as a simulation of its own.")
    return _Alone()


def _children(node: Any) -> Optional[List[Tuple[str, Any]]]:
    """None for a leaf. The items of a list are named by number."""
    if hasattr(node, "number_of_children"):
        count = node.number_of_children()
        names = node.child_names() or [str(index) for index in range(count)]
        return [(names[index], node.child(index)) for index in range(count)] or None
    if isinstance(node, Mapping):
        return [(str(name), child) for name, child in node.items()]
    if isinstance(node, (list, tuple)) and node and (node[0] is None or _children(node[0]) is not None):
        return [(str(index), child) for index, child in enumerate(node)]
    return None


def _leaves(node: Any, path: Tuple[str, ...] = ()) -> Iterator[Tuple[Tuple[str, ...], Any]]:
    """As in Conduit, a name with slashes is a path."""
    children = _children(node)
    for name, child in children or []:
        yield from _leaves(child, path + tuple(filter(None, name.split("/"))))
    if children is None:
        value = node.value() if hasattr(node, "number_of_children") else node
        if value is not None and not hasattr(value, "number_of_children"):
            yield path, value


def _flat(values: Any) -> Any:
    """Lists of lists, such as the corners of each element, as one list."""
    while values and hasattr(values[0], "__len__") and not isinstance(values[0], str):
        values = [value for row in values for value in row]
    return values


class _Array:
    """Numbers that are borrowed from the simulation until they are copied. The last index varies fastest."""

    def __init__(self, value: Any, field: Optional[str]) -> None:
        if isinstance(value, (int, float)):
            value = [value]
        view = memoryview(array.array("d", _flat(value)) if isinstance(value, (list, tuple, range)) else value)
        code = view.format.lstrip("@=<>!")
        kind = "f" if code in ("f", "d") else "i" if code in tuple("bhilqn") else "u" if code in tuple("BHILQN?") else ""
        if not kind:
            raise TypeError(view.format)
        order = view.format[0].replace("!", ">")
        self.order = order if order in "<>" else "<" if sys.byteorder == "little" else ">"
        self.kind, self.size, self.field = kind, view.itemsize, field
        self.length = view.nbytes // view.itemsize
        self.shape = [list(view.shape)] if view.ndim > 1 else []
        self.rows: Any = view
        if view.ndim == 0 or self.length == 0:
            self.rows = memoryview(view.tobytes())
        elif view.c_contiguous:
            self.rows = view.cast("B")
        elif hasattr(value, "__array_interface__"):
            # NumPy gathers strided values much faster than a memoryview does.
            self.rows = value

    def read(self, first: int, count: int) -> bytes:
        if count == 0:
            return b""
        row_bytes = self.length * self.size // len(self.rows)
        start, end = first * self.size, (first + count) * self.size
        low = start // row_bytes
        return self.rows[low : -(-end // row_bytes)].tobytes()[start - low * row_bytes : end - low * row_bytes]

    def numbers(self) -> List[float]:
        code = {"f": {4: "f", 8: "d"}, "i": {1: "b", 2: "h", 4: "i", 8: "q"}, "u": {1: "B", 2: "H", 4: "I", 8: "Q"}}
        return list(struct.unpack(self.order + code[self.kind][self.size] * self.length, self.read(0, self.length)))


class _Step:
    """One rank's domains at one cycle."""

    def __init__(self, mesh: Any) -> None:
        self.arrays: List[_Array] = []
        self.trees: List[_Json] = []
        # One tree of each layout, by the paths that it has.
        self.outlines: Dict[Tuple[Any, ...], _Json] = {}
        self.states: List[_Json] = []
        leaves = list(_leaves(mesh))
        roots = {path[: path.index("coordsets")]: None for path, _ in leaves if "coordsets" in path[:3]}
        if leaves and not roots and any(path[:1] != ("state",) for path, _ in leaves):
            raise ValueError("its tree has no coordsets")
        domains: Dict[Tuple[str, ...], List[Any]] = {root: [] for root in roots}
        for path, value in leaves:
            for depth in range(3):
                if path[:depth] in domains:
                    domains[path[:depth]].append((path[depth:], value))
                    break
        common = [(path, value) for path, value in leaves if path in (("state", "cycle"), ("state", "time"))]
        for own in domains.values():
            self._add_domain(common + own)

    def _add_domain(self, leaves: List[Tuple[Tuple[str, ...], Any]]) -> None:
        tree: _Json = {}
        for path, value in leaves:
            parent = tree
            for name in path[:-1]:
                parent = parent.setdefault(name, {})
                if not isinstance(parent, dict):
                    raise ValueError("%s is both a value and a group" % name)
            parent[path[-1]] = self._describe(value, path[1] if len(path) > 1 and path[0] == "fields" else None)
        if not isinstance(tree.get("state", {}), dict):
            raise ValueError("its state is a value, where state/cycle and state/time are needed")
        self.trees.append(tree)
        self.outlines.setdefault(tuple(path for path, _ in leaves), tree)
        self.states.append({key: tree.get("state", {}).get(key) for key in ("cycle", "time", "domain_id")})

    def _describe(self, value: Any, field: Optional[str]) -> _Json:
        if isinstance(value, str):
            return value
        try:
            values = _Array(value, field)
        except (TypeError, ValueError, BufferError):
            return [str(getattr(value, "dtype", "")) + " " + type(value).__name__, 0, -1]
        if values.length <= _INLINE_VALUES and all(map(math.isfinite, values.numbers())):
            return values.numbers()
        self.arrays.append(values)
        return [values.order + values.kind + str(values.size), values.length, len(self.arrays) - 1, *values.shape]

    def keep(self, wanted: Set[str], spare_bytes: int) -> None:
        """Copies the mesh and the wanted fields, then as many others as fit, smallest first."""
        sizes: Dict[Optional[str], int] = {}
        for values in self.arrays:
            sizes[values.field] = sizes.get(values.field, 0) + values.length * values.size
        kept = wanted | {None}
        for field in sorted(set(sizes) - kept, key=sizes.get):
            spare_bytes -= sizes[field]
            if spare_bytes >= 0:
                kept.add(field)
        for values in self.arrays:
            borrowed, values.rows = values.rows, None
            if values.field in kept:
                with suppress(MemoryError):
                    values.rows = memoryview(borrowed.tobytes())


class _Viewer:
    """It has finished with the step `after`, and was last told of the step `told`."""

    def __init__(self) -> None:
        self.after = self.told = -1
        self.every = False
        self.spare_bytes = 0

    @property
    def asking(self) -> bool:
        return self.told <= self.after


def _receive(connection: socket.socket, length: int) -> bytes:
    data = b""
    while len(data) < length:
        more = connection.recv(length - len(data))
        if not more:
            raise EOFError
        data += more
    return data


def _send(connection: socket.socket, *parts: bytes) -> None:
    for part in parts:
        # An embedded Python may not ignore SIGPIPE.
        connection.sendall(part, getattr(socket, "MSG_NOSIGNAL", 0))


def _frame(message: _Json) -> bytes:
    text = json.dumps(message, separators=(",", ":")).encode()
    return struct.pack("<I", len(text)) + text


def _listen() -> socket.socket:
    listener = socket.socket()
    # Clusters run Linux. Elsewhere the viewer is on the same computer.
    listener.bind(("" if sys.platform == "linux" else "127.0.0.1", 0))
    listener.listen(4096)
    return listener


class _Server:
    """Answers viewers and engines from threads of its own. `changed` guards all that it shares with publish."""

    def __init__(self, secret: str) -> None:
        self.secret = secret.encode()
        self.changed = threading.Condition()
        self.steps: Dict[int, _Step] = {}
        # For each field, when it was last read: the count of steps taken, and the time.
        self.wanted: Dict[str, Tuple[int, float]] = {}
        self.taken = 0
        self.last_request = -math.inf
        self.connections: Set[socket.socket] = set()
        # The rest is used on rank 0 only. `current` is the step that the simulation is in.
        self.headers: Dict[int, _Json] = {}
        self.viewers: Set[_Viewer] = set()
        self.current: Optional[int] = None
        self.followed = False
        self.ending: Optional[str] = None
        self.listener = _listen()
        threading.Thread(target=self._accept, daemon=True).start()

    def offer(self) -> None:
        for viewer in self.viewers:
            if self.current is not None and viewer.asking and viewer.after < self.current:
                viewer.told = self.current
        self.changed.notify_all()

    def give_way(self, cycle_seconds: float) -> None:
        """Compiled code, Ascent included, may hold Python's lock between calls. Requests then move only here."""
        deadline = time.monotonic() + cycle_seconds * _YIELDED_SHARE - 0.001
        while time.monotonic() < min(deadline, self.last_request + _QUIET_SECONDS):
            time.sleep(0.001)

    def close(self) -> None:
        with self.changed:
            self.steps.clear()
            ends = [self.listener, *self.connections]
        for end in ends:
            with suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)
        self.listener.close()

    def _accept(self) -> None:
        while self.listener.fileno() >= 0:
            with self.changed:
                self.changed.wait_for(lambda: len(self.connections) < _MAX_CONNECTIONS)
            try:
                connection = self.listener.accept()[0]
                self.last_request = time.monotonic()
                threading.Thread(target=self._serve, args=(connection,), daemon=True).start()
            except (OSError, RuntimeError):
                time.sleep(0.1)

    def _serve(self, connection: socket.socket) -> None:
        viewer = _Viewer()
        with self.changed:
            self.connections.add(connection)
        # Nothing that a caller does may reach the simulation.
        with suppress(Exception), connection:
            connection.settimeout(_SILENCE_SECONDS)
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._demand_secret(connection)
            while True:
                (length,) = struct.unpack("<I", _receive(connection, 4))
                if length > _MAX_REQUEST_BYTES:
                    break
                request = json.loads(_receive(connection, length))
                if request["ask"] == "watch":
                    self._watch(connection, viewer, request)
                else:
                    with self.changed:
                        reply, data = self._answer(request)
                    _send(connection, _frame(reply), data)
                    self.last_request = time.monotonic()
        with self.changed:
            self.connections.discard(connection)
            self.viewers.discard(viewer)
            self.changed.notify_all()

    def _demand_secret(self, connection: socket.socket) -> None:
        if _receive(connection, len(_GREETING)) != _GREETING:
            raise PermissionError
        challenge = os.urandom(32)
        transcript = _GREETING + _receive(connection, 32) + challenge
        ours, theirs = (hmac.new(self.secret, side + transcript, hashlib.sha256) for side in (b"listener", b"caller"))
        _send(connection, challenge + ours.digest())
        if not hmac.compare_digest(_receive(connection, 32), theirs.digest()):
            raise PermissionError
        self.last_request = time.monotonic()

    def _answer(self, request: _Json) -> Tuple[_Json, bytes]:
        if request["ask"] == "steps":
            return {"steps": list(self.headers.values())}, b""
        step = self.steps.get(request["step"])
        if step is None:
            return {"error": "gone"}, b""
        if request["ask"] == "tree":
            return {"tree": step.trees[request["domain"]]}, b""
        values = step.arrays[request["array"]]
        if values.field is not None:
            self.wanted[values.field] = (self.taken, time.monotonic())
        if values.rows is None:
            return {"error": "not-kept"}, b""
        data = values.read(request["first"], min(request["count"], _MAX_READ_BYTES // values.size))
        return {"bytes": len(data)}, data

    def _watch(self, connection: socket.socket, viewer: _Viewer, request: _Json) -> None:
        with self.changed:
            viewer.after, viewer.every = int(request["after"]), bool(request["every"])
            viewer.spare_bytes = int(request["spareBytes"])
            self.followed = self.followed or viewer.every or viewer.after >= 0
            if viewer not in self.viewers:
                self.viewers.add(viewer)
                threading.Thread(target=self._announce, args=(connection, viewer), daemon=True).start()
            self.offer()

    def _announce(self, connection: socket.socket, viewer: _Viewer) -> None:
        sent = -1
        with suppress(OSError, KeyError):
            while True:
                with self.changed:
                    self.changed.wait_for(lambda: viewer.told != sent or self.ending or viewer not in self.viewers)
                    if viewer.told == sent:
                        break
                    sent, header = viewer.told, self.headers[viewer.told]
                _send(connection, _frame(header))
                self.last_request = time.monotonic()
            _send(connection, _frame({"ending": self.ending}))


def _entry_folder() -> str:
    """Beside the rest of Farglass's state: in the install that holds this file, or else in the user's own."""
    root = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
    folder = os.path.join(root, "state", "simulations")
    if os.access(folder, os.W_OK):
        return folder
    home = os.path.join("~", "Documents", "Farglass") if os.name == "nt" else os.path.join("~", ".farglass")
    return os.path.join(os.environ.get("FARGLASS_HOME") or os.path.expanduser(home), "state", "simulations")


def _connect(address: _Json, seconds: float) -> socket.socket:
    host = address["hosts"][0]
    return socket.create_connection(("127.0.0.1" if host == socket.gethostname() else host, address["port"]), seconds)


class _Entry:
    """The owner-only file by which viewers find the simulation. It holds the addresses and the secret."""

    def __init__(self, name: Optional[str], content: _Json) -> None:
        script = os.path.splitext(os.path.basename((getattr(sys, "argv", None) or [""])[0]))[0].strip("-")
        name = name or (script if script != "c" else "") or os.environ.get("SLURM_JOB_NAME") or "simulation"
        self.stem = os.path.join(_entry_folder(), re.sub(r"^\W|[^\w.-]", "_", re.sub(r"\.live$", "", name))[:100])
        self.text = json.dumps(content)
        self._write()

    def _write(self) -> None:
        os.makedirs(os.path.dirname(os.path.dirname(self.stem)), 0o700, exist_ok=True)
        os.makedirs(os.path.dirname(self.stem), 0o700, exist_ok=True)
        self.checked = time.monotonic()
        copy = 0
        while True:
            copy += 1
            self.path = self.stem + ("-%d" % copy if copy > 1 else "") + ".live"
            self._remove_if_dead()
            with suppress(FileExistsError):
                with open(os.open(self.path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "w") as file:
                    file.write(self.text)
                return

    def _remove_if_dead(self) -> None:
        with suppress(OSError, ValueError, LookupError, TypeError), open(self.path) as file:
            try:
                _connect(json.load(file)["ranks"][0], 1).close()
            except ConnectionRefusedError:
                os.remove(self.path)

    def _is_ours(self) -> bool:
        with suppress(OSError), open(self.path) as file:
            return file.read() == self.text
        return False

    def restore(self) -> None:
        """A viewer removes the entry of a simulation that it cannot reach, which may have been a passing fault."""
        if time.monotonic() - self.checked > _ENTRY_CHECK_SECONDS:
            self.checked = time.monotonic()
            with suppress(OSError):
                if not os.path.exists(self.path):
                    self._write()

    def remove(self) -> None:
        with suppress(OSError):
            if self._is_ours():
                os.remove(self.path)


class _Simulation:
    """Rank 0 decides for all, so that a step is the same cycle on every rank. Only the caller's thread uses MPI."""

    def __init__(self, name: Optional[str], comm: Any, wait_seconds: float) -> None:
        self.name, self.comm, self.pid = name, comm, os.getpid()
        self.leads = comm.rank == 0
        self.number = -1
        self.returned = time.monotonic()
        self.wait_until = self.returned + wait_seconds
        self.entry: Optional[_Entry] = None
        self.secret = comm.bcast(os.urandom(32).hex())
        self.server: Optional[_Server] = None
        address = None
        try:
            self.server = _Server(self.secret)
            hosts = [socket.gethostname(), os.environ.get("SLURMD_NODENAME")]
            address = {"hosts": list(dict.fromkeys(filter(None, hosts))), "port": self.server.listener.getsockname()[1]}
        except (OSError, RuntimeError) as error:
            _warn("the simulation cannot be watched, since rank %d cannot listen: %s" % (comm.rank, error))
        self.addresses = comm.gather(address)
        self.leader, listening = comm.bcast((address, self.leads and all(self.addresses)))
        if self.server and not listening:
            self.server.close()
            self.server = None

    def publish(self, mesh: Any) -> None:
        server = self.server
        if not server:
            return
        self.number += 1
        server.give_way(time.monotonic() - self.returned)
        take, pinned = self.comm.bcast(self._plan(server) if self.leads else None)
        with server.changed:
            for table in (server.steps, server.headers):
                for number in [number for number in table if number not in pinned]:
                    del table[number]
        if take:
            self._take(server, mesh)
        self.returned = time.monotonic()

    def _plan(self, server: _Server) -> Tuple[bool, List[int]]:
        if self.entry:
            self.entry.restore()
        with server.changed:
            take = self.number == 0 or any(viewer.asking or viewer.every for viewer in server.viewers)
            return take, [number for viewer in server.viewers for number in (viewer.after, viewer.told)]

    def _take(self, server: _Server, mesh: Any) -> None:
        problem = None
        try:
            step = _Step(mesh)
        except Exception as error:
            step, problem = _Step(None), "rank %d did not give a Blueprint mesh: %s" % (self.comm.rank, error)
        with server.changed:
            server.steps[self.number] = step
            server.taken += 1
            wanted = {
                field
                for field, (taken, when) in server.wanted.items()
                if server.taken - taken <= _WANTED_STEPS or time.monotonic() - when <= _WANTED_SECONDS
            }
        kept = None
        try:
            shares = self.comm.gather((step.states, step.outlines, problem, wanted))
            decision = self._lead(server, shares) if self.leads else None
            self._rest_until_all_are_here()
            kept = self.comm.bcast(decision)
        finally:
            # No reference to the simulation's memory outlives the call.
            with server.changed:
                if kept:
                    step.keep(*kept)
                else:
                    del server.steps[self.number]
                    step.arrays.clear()

    def _lead(self, server: _Server, shares: List[Any]) -> Optional[Tuple[Set[str], int]]:
        """Announces the step and waits for those who asked for that. Returns what to copy, if anything."""
        states, outlines, problems, wanted = zip(*shares)
        header = {
            "step": self.number,
            "states": states,
            "outlines": list({paths: tree for own in outlines for paths, tree in own.items()}.values()),
            "problem": next(filter(None, problems), None),
        }
        with server.changed:
            server.headers[self.number] = header
            server.current = self.number
            server.offer()
        if self.number == 0:
            self._register(header)
        with server.changed:
            while self.entry and self.number == 0 and not server.followed and time.monotonic() < self.wait_until:
                server.changed.wait(min(self.wait_until - time.monotonic(), _SILENCE_SECONDS))
            server.changed.wait_for(lambda: not any(v.every and v.after < self.number for v in server.viewers))
            server.current = None
            spare = [v.spare_bytes for v in server.viewers if v.told == self.number and not (v.every and v.asking)]
            if not spare:
                del server.headers[self.number]
            return (set().union(*wanted), max(spare)) if spare else None

    def _register(self, header: _Json) -> None:
        if header["problem"]:
            _warn(header["problem"])
        try:
            content = {"version": VERSION, "secret": self.secret, "ranks": self.addresses, "first": header}
            self.entry = _Entry(self.name, {**content, "folder": os.getcwd()})
            _warn("watch this run as " + os.path.basename(self.entry.path))
        except OSError as error:
            _warn("the simulation cannot be watched: %s" % error)

    def _rest_until_all_are_here(self) -> None:
        """A blocking call would keep a core busy for as long as rank 0 waits."""
        if isinstance(self.comm, _Alone):
            return
        began = time.monotonic()
        barrier = self.comm.Ibarrier()
        while not barrier.Test():
            time.sleep(min((time.monotonic() - began) / 8, 0.002))

    def close(self) -> None:
        """Uses no MPI, which may have ended. A viewer gets a moment to finish reading its step."""
        server = self.server
        if not server or os.getpid() != self.pid:
            return
        if self.leads:
            with server.changed:
                server.changed.wait_for(lambda: all(viewer.asking for viewer in server.viewers), _FAREWELL_SECONDS)
                server.ending = "failed" if hasattr(sys, "last_value") and not hasattr(sys, "ps1") else "finished"
                server.changed.notify_all()
                server.changed.wait_for(lambda: not server.viewers, 1)
            if self.entry:
                self.entry.remove()
        elif server.steps:
            # Rank 0 closes this connection when it is done.
            with suppress(OSError), _connect(self.leader, _FAREWELL_SECONDS) as connection:
                connection.recv(1)
        server.close()
