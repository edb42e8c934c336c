"""A hot spot circles in a cube with cold walls. Each rank has a slab of it, with ghost zones towards its neighbours.

    PYTHONPATH=~/.farglass/live mpirun -n 4 python3 heat.py

It appears in Farglass as heat.live. It needs NumPy and mpi4py.
"""

import argparse
import time
from typing import Any, Dict

import farglass_live
import numpy as np
from mpi4py import MPI

COMM = MPI.COMM_WORLD


class Slab:
    """Zones `low` to `high` along z, inside one layer of padding. Arrays are indexed [z, y, x]."""

    def __init__(self, size: int) -> None:
        self.size, self.spacing = size, 1 / size
        self.low, self.high = (size * rank // COMM.size for rank in (COMM.rank, COMM.rank + 1))
        self.below = COMM.rank - 1 if self.low > 0 else MPI.PROC_NULL
        self.above = COMM.rank + 1 if self.high < size else MPI.PROC_NULL
        self.padded = np.zeros((self.high - self.low + 2, size + 2, size + 2))
        self.own = self.padded[1:-1, 1:-1, 1:-1]
        self.time = 0.0

        # What is published leaves out the walls, and keeps the layers that are copies of a neighbour's.
        first, last = int(self.low > 0), int(self.high < size)
        self.shown = self.padded[1 - first : len(self.padded) - 1 + last, 1:-1, 1:-1]
        self.origin_z = (self.low - first) * self.spacing
        self.ghosts = np.ones(self.shown.shape, np.uint8)
        self.ghosts[first : len(self.ghosts) - last] = 0

    def advance(self) -> None:
        u, step = self.padded, self.spacing**2 / 8
        centres = (np.arange(self.size) + 0.5) * self.spacing
        x, y = 0.5 + 0.3 * np.cos(100 * self.time), 0.5 + 0.3 * np.sin(100 * self.time)
        gauss = [np.exp(-(((centres - at) / 0.2) ** 2)) for at in (0.7, y, x)]
        source = 1000 * gauss[0][self.low : self.high, None, None] * gauss[1][:, None] * gauss[2]
        around = u[:-2, 1:-1, 1:-1] + u[2:, 1:-1, 1:-1] + u[1:-1, :-2, 1:-1] + u[1:-1, 2:, 1:-1]
        around += u[1:-1, 1:-1, :-2] + u[1:-1, 1:-1, 2:]
        self.own += (around - 6 * self.own) / 8 + step * source
        self.time += step
        COMM.Sendrecv(u[-2], self.above, recvbuf=u[0], source=self.below)
        COMM.Sendrecv(u[1], self.below, recvbuf=u[-1], source=self.above)

    def blueprint(self, cycle: int) -> Dict[str, Any]:
        nodes = [zones + 1 for zones in self.shown.shape]
        on_zones = {"association": "element", "topology": "mesh"}
        return {
            "state": {"cycle": cycle, "time": self.time, "domain_id": COMM.rank},
            "coordsets/coords": {
                "type": "uniform",
                "dims": {"i": nodes[2], "j": nodes[1], "k": nodes[0]},
                "origin": {"x": 0, "y": 0, "z": self.origin_z},
                "spacing": {"dx": self.spacing, "dy": self.spacing, "dz": self.spacing},
            },
            "topologies/mesh": {"type": "uniform", "coordset": "coords"},
            "fields/temperature": {**on_zones, "values": self.shown},
            "fields/ascent_ghosts": {**on_zones, "values": self.ghosts},
        }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--size", type=int, default=48, help="zones along each side")
    parser.add_argument("--cycles", type=int, default=10000)
    parser.add_argument("--pause", type=float, default=0.05, help="seconds of rest after each cycle")
    parser.add_argument("--wait", type=float, default=0, help="seconds that the first cycle waits for a viewer")
    options = parser.parse_args()
    if options.size < COMM.size:
        parser.error("each rank needs at least one layer of zones")

    slab = Slab(options.size)
    for cycle in range(options.cycles):
        slab.advance()
        total = COMM.reduce(float(slab.own.sum()))
        if COMM.rank == 0:
            print("cycle %d time %r sum %r" % (cycle, slab.time, total), flush=True)
        farglass_live.publish(slab.blueprint(cycle), comm=COMM, wait_seconds=options.wait)
        time.sleep(options.pause)


if __name__ == "__main__":
    main()
