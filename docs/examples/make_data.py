"""Writes the data of the examples, from formulas.

python3 make_data.py [FOLDER]
"""

from __future__ import annotations

import json
import math
import sys
from pathlib import Path
from typing import Any, Callable, Iterator

Formula = Callable[[float, float, float], Any]


def nodes(shape: tuple[int, ...], origin: tuple[float, ...], step: float) -> Iterator[tuple[float, float, float]]:
    for k in range(shape[2]):
        for j in range(shape[1]):
            for i in range(shape[0]):
                yield origin[0] + i * step, origin[1] + j * step, origin[2] + k * step


def write_grid(path: Path, shape: tuple[int, ...], origin: tuple[float, ...], step: float, **fields: Formula) -> None:
    """A legacy VTK file with values at its nodes."""
    lines = ["# vtk DataFile Version 3.0", path.stem, "ASCII", "DATASET STRUCTURED_POINTS"]
    lines += ["DIMENSIONS %d %d %d" % shape, "ORIGIN %r %r %r" % origin, f"SPACING {step} {step} {step}"]
    lines.append(f"POINT_DATA {math.prod(shape)}")
    for name, formula in fields.items():
        values = [formula(*node) for node in nodes(shape, origin, step)]
        if isinstance(values[0], tuple):
            lines += [f"VECTORS {name} double", *("%r %r %r" % value for value in values)]
        else:
            lines += [f"SCALARS {name} double", "LOOKUP_TABLE default", *map(repr, values)]
    path.write_text("\n".join(lines) + "\n")


def write_two_metals(path: Path) -> None:
    """A unit cube in Conduit Blueprint: density 8 for x < 0.45 and 2 beyond, so that one layer of zones is mixed."""
    steel = [max(0.0, min(1.0, (0.45 - x) / 0.1)) for x, _, _ in nodes((10, 10, 10), (0, 0, 0), 0.1)]
    steel = [round(fraction, 9) for fraction in steel]
    coordinates = {"type": "uniform", "dims": dict.fromkeys("ijk", 11), "origin": dict.fromkeys("xyz", 0.0)}
    coordinates["spacing"] = {"dx": 0.1, "dy": 0.1, "dz": 0.1}
    density = {"association": "element", "topology": "mesh", "matset": "mat", "values": [2 + 6 * f for f in steel]}
    density["matset_values"] = {"1": [8.0] * len(steel), "2": [2.0] * len(steel)}
    materials = {"topology": "mesh", "material_map": {"1": 1, "2": 2}}
    materials["volume_fractions"] = {"1": steel, "2": [1 - f for f in steel]}
    domain = {"coordsets": {"coords": coordinates}, "topologies": {"mesh": {"type": "uniform", "coordset": "coords"}}}
    path.write_text(json.dumps({**domain, "matsets": {"mat": materials}, "fields": {"den": density}}))


def write_horizon(path: Path) -> None:
    """Points on a spheroid that is flattened along its spin, which leans 45 degrees from z towards x."""
    lines = ["x y z horizon"]
    for index in range(600):
        height = 1 - (2 * index + 1) / 600
        ring, angle = math.sqrt(1 - height**2), index * math.pi * (3 - math.sqrt(5))
        x, y, z = ring * math.cos(angle), ring * math.sin(angle), 0.7 * height
        lines.append(f"{(x + z) / math.sqrt(2)!r} {y!r} {(z - x) / math.sqrt(2)!r} 0")
    path.write_text("\n".join(lines) + "\n")


def write_orbit(folder: Path) -> None:
    """A hole that moves along x, in a field that winds about it, with particles that circle it."""
    folder.mkdir(exist_ok=True)
    times = range(3)
    for t in times:
        write_grid(folder / f"field{t}.vtk", (6, 6, 6), (-5, -5, -5), 2, B=lambda x, y, z, t=t: (-y, x - (t - 1), 1.0))
    particles = [
        f"{t} {t - 1 + radius * math.cos(t + step / 2)!r} {radius * math.sin(t + step / 2)!r} 0"
        for t in times
        for radius in (1, 2, 3)
        for step in range(12)
    ]
    files = {
        "field.visit": [*(f"!TIME {t}" for t in times), *(f"field{t}.vtk" for t in times)],
        "Trajectory_AhA.dat": [f"{t} {t - 1} 0 0" for t in times],
        "Spin_AhA.dat": [f"{t} 0 0 0.7" for t in times],
        "particles.mon": particles,
    }
    for name, lines in files.items():
        (folder / name).write_text("\n".join(lines) + "\n")


def write_all(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    write_grid(folder / "cube.vtk", (9, 9, 9), (0, 0, 0), 0.25, temp=lambda x, y, z: x + y + z)
    write_grid(
        folder / "plate.vtk",
        (17, 9, 1),
        (-2, 0, 0),
        0.25,
        even=lambda x, y, z: abs(x) + y,
        ramp=lambda x, y, z: 3 * x + 4 * y,
    )
    for step in range(4):
        write_grid(folder / f"wave{step:02d}.vtk", (9, 9, 1), (0, 0, 0), 0.125, alpha=lambda x, y, z, t=step: y + t * x)
    write_two_metals(folder / "metals.json")
    write_horizon(folder / "horizon.3d")
    write_orbit(folder / "orbit")
    write_grid(folder / "spin.vtk", (3, 3, 3), (-30, -30, -30), 30, spin=lambda x, y, z: (0.5, 0.0, 0.5))
    # A torus of gas in a helical field, with a wind that is fastest along the axis.
    write_grid(
        folder / "torus.vtk",
        (33, 33, 17),
        (-8, -8, -4),
        0.5,
        rho=lambda x, y, z: 10 ** (-((math.hypot(x, y) - 4.5) ** 2 + z**2) / 4),
        Bx=lambda x, y, z: -y,
        By=lambda x, y, z: x,
        Bz=lambda x, y, z: 0.25,
        vx=lambda x, y, z: 0.0,
        vy=lambda x, y, z: 0.0,
        vz=lambda x, y, z: math.copysign(0.9, z) * math.exp(-(x**2 + y**2) / 8),
    )


if __name__ == "__main__":
    write_all(Path(sys.argv[1] if len(sys.argv) > 1 else "data"))
