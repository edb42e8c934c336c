"""Writes files as CarpetIOHDF5 does. Every variable is scale * (x + 10 y + 100 z)."""
import os
from typing import Any, Iterator

import h5py
import numpy as np

Patch = tuple[str, list[float], float, list[int]]


def write(path: str, patches: list[Patch], variable: str = "rho", cycles: tuple[int, ...] = (0,), scale: float = 1,
          processes: int = 1, **attributes: Any) -> None:
    """A patch is the end of its name, its origin, its spacing and its size."""
    os.makedirs(os.path.dirname(path), exist_ok=True)
    with h5py.File(path, "w") as file:
        file.create_group("Parameters and Global Attributes").attrs["nioprocs"] = processes
        for cycle in cycles:
            for name, origin, spacing, size in patches:
                axes = [10**axis * (origin[axis] + spacing * np.arange(n)) for axis, n in enumerate(size)]
                values = sum(np.meshgrid(*axes[::-1], indexing="ij"))
                data = file.create_dataset(f"TEST::{variable} it={cycle} tl=0 {name}", data=scale * values)
                data.attrs.update(origin=origin, delta=[spacing] * len(size), time=cycle / 4, **attributes)


def octants(level: int, low: float, spacing: float, points: int, ghosts: int) -> Iterator[Patch]:
    halves = [(0, points // 2 + ghosts), (points // 2 - ghosts, points)]
    for component in range(8):
        spans = [halves[component >> axis & 1] for axis in range(3)]
        yield f"rl={level} c={component}", [low + a * spacing for a, _ in spans], spacing, [b - a for a, b in spans]


# The cube from 0 to 8. The second level starts and ends halfway through a zone of the first.
for folder, ghosts in (("apart", 0), ("overlapping", 2)):
    levels = [list(octants(0, 0.0, 1.0, 9, ghosts)), list(octants(1, 1.5, 0.5, 11, ghosts)), list(octants(2, 3.0, 0.25, 9, ghosts))]
    for process in range(2):
        own = [patch for level in levels for patch in level[process::2]]
        write(f"{folder}/rho.xyz.file_{process}.h5", own, processes=2, cctk_nghostzones=[2] * 3)

write("centred/rho.h5", [("rl=0", [0.5] * 3, 1.0, [4] * 3), ("rl=1", [1.25] * 3, 0.5, [4] * 3)])
write("corner/rho.xy.h5", [("rl=0 c=0", [0.0, 0.0], 1.0, [2, 5]), ("rl=0 c=1", [2.0, 0.0], 1.0, [3, 2])])
write("line/rho.x.h5", [("rl=0 c=0", [0.0], 1.0, [3]), ("rl=0 c=1", [3.0], 1.0, [2]), ("rl=1", [1.0], 0.5, [4])])
write("curved/rho.h5", [("m=1 rl=0", [0.0] * 3, 1.0, [2] * 3)], MapIsCartesian=0)

square = [("rl=0", [0.0, 0.0], 1.0, [2, 2])]
for restart, cycles, scale in (("0000", (0, 2, 10, 12), 1), ("0001", (10, 14), 2), ("0001-active", (99,), 3)):
    for name in ("Bx", "By", "Bz", "rho"):
        write(f"run/output-{restart}/out/{name}.xz.h5", square, name, cycles, scale)

for process, cycles in enumerate([(0, 1), (0,)]):
    write(f"unfinished/rho.file_{process}.h5", [(f"rl=0 c={process}", [2.0 * process, 0, 0], 1.0, [2] * 3)], cycles=cycles, processes=2)
write("lonely/rho.file_0.h5", [("rl=0 c=0", [0.0] * 3, 1.0, [2] * 3)], processes=2)
