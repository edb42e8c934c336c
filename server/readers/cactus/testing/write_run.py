"""Writes `merger`, a made-up Cactus run of two restarts, as the Einstein Toolkit lays one out.

Output k is at iteration 3 k and time 3 k / 16. Horizons 1 and 2 spiral in until k = 12, and horizon 3 exists from
k = 11. All are spheres. The first job is killed in a row at k = 15, and what it wrote from k = 14 on is wrong.
"""
import os
from typing import Iterator, TextIO

import h5py
import numpy as np

RADIUS = {1: 0.6, 2: 0.5, 3: 1.0}
IRREDUCIBLE_MASS = {1: 0.5, 2: 0.4, 3: 0.8}
SPIN = {1: (0.06, 0.0, 0.08), 2: (0.0, -0.06, 0.08), 3: (0.0, 0.0, 0.6)}
# The horizon that QuasiLocalMeasures has under each index.
MEASURED = (3, 1, 2)
PARAMETERS = """ActiveThorns = "AHFinderDirect QuasiLocalMeasures
  SphericalSurface"
SphericalSurface::name[7] = "common"
AHFinderDirect::which_surface_to_store_info [1] = 2
ahfinderdirect::which_surface_to_store_info[2]=0  # the lighter one
AHFinderDirect::which_surface_to_store_info_by_name[3] = "common"
QuasiLocalMeasures::surface_index[0] = 7
QuasiLocalMeasures::surface_index[1] = 2
QuasiLocalMeasures::surface_index[2] = 0
# QuasiLocalMeasures::surface_index[2] = 5
IsolatedHorizon::surface_index[0] = 7
"""


def exists(horizon: int, k: float) -> bool:
    return k >= 11 if horizon == 3 else k <= 12


def centre(horizon: int, k: float) -> np.ndarray:
    distance = {1: 1, 2: -1, 3: 0}[horizon] * (3 - 0.22 * k)
    return np.array([distance * np.cos(k / 4), distance * np.sin(k / 4), 0])


def patches(half: bool) -> Iterator[tuple[str, np.ndarray]]:
    """Directions through the faces of a cube. With `half`, only those with z >= 0."""
    full = np.tan(np.radians(np.linspace(-45, 45, 11)))
    for axis, name in enumerate("xyz"):
        for sign in (1,) if half and name == "z" else (1, -1):
            u, v = np.meshgrid(full, full[5:] if half and name != "z" else full, indexing="ij")
            parts = [u, v]
            parts.insert(axis, np.full_like(u, sign))
            rays = np.stack(parts, axis=-1)
            yield "+-"[sign < 0] + name, rays / np.linalg.norm(rays, axis=-1, keepdims=True)


def write_shape(file: TextIO, middle: np.ndarray, radius: float, half: bool) -> None:
    # The finder's origin is not the sphere's centre.
    shift = np.array([0.1 * radius, 0, 0])
    grids = list(patches(half))
    file.write("# N_patches = %d\n# origin = %.15g %.15g %.15g\n\n" % (len(grids), *(middle + shift)))
    for name, rays in grids:
        file.write(f"### {name} patch\n# N_rho = {rays.shape[0]}\n# N_sigma = {rays.shape[1]}\n")
        file.write("# dpx\tdpy\tgridfn\tglobal_x\tglobal_y\tglobal_z\n")
        lengths = np.sqrt((rays @ shift) ** 2 - shift @ shift + radius**2) - rays @ shift
        for row in np.dstack([lengths, middle + shift + lengths[..., None] * rays]).tolist():
            file.writelines("0\t0\t%.15g\t%#.10g\t%#.10g\t%#.10g\n" % tuple(point) for point in row)
            file.write("\n")


def diagnostics(horizon: int, k: int, wrong: bool) -> str:
    row = np.zeros(40)
    mass = 9 if wrong else IRREDUCIBLE_MASS[horizon]
    row[2:5], row[5:8], row[20:23] = centre(horizon, k), RADIUS[horizon], np.array([4, 3, 2]) * np.pi * mass
    row[25:28] = 16 * np.pi * mass**2, mass, 2 * mass
    return f"{3 * k}\t{3 * k / 16:.3f}\t" + "\t".join("%#.10g" % value for value in row[2:]) + "\n"


def measures(k: int) -> dict[str, float]:
    values = {}
    for index, horizon in enumerate(MEASURED):
        spin, irreducible = np.linalg.norm(SPIN[horizon]), IRREDUCIBLE_MASS[horizon]
        own = dict(irreducible_mass=irreducible, spin=spin, mass=np.hypot(irreducible, spin / (2 * irreducible)))
        own.update({f"coordspin{axis}": part for axis, part in zip("xyz", SPIN[horizon])})
        absent = np.nan if horizon == 3 else 0
        values.update({f"qlm_{name}[{index}]": value if exists(horizon, k) else absent for name, value in own.items()})
    return values


def write_grid(path: str, variable: str, cycles: list[int], rank: int, scale: float) -> None:
    with h5py.File(path, "w") as file:
        file.create_group("Parameters and Global Attributes").attrs["nioprocs"] = 1
        for cycle in cycles:
            for level, (reach, count) in enumerate([(32, 17), (8, 65 if rank < 3 else 17)]):
                places = np.meshgrid(*[np.linspace(-reach, reach, count)] * rank, indexing="ij")[::-1]
                wells = [centre(horizon, min(cycle / 3, 13.6)) for horizon in (1, 2)]
                values = sum(scale / (2 + sum((x - c) ** 2 for x, c in zip(places, well))) for well in wells)
                data = file.create_dataset(f"HYDROBASE::{variable} it={cycle} tl=0 rl={level} c=0", data=values)
                data.attrs.update(origin=[-reach * 1.0] * rank, delta=[2 * reach / (count - 1)] * rank, time=cycle / 16)


def text_grid(axes: str, cycles: list[int], compact: bool) -> str:
    """Two levels of two components that overlap. `alp` is the iteration plus x + 2 z, and `one` is 1."""
    place = "1:it\t2:ix 3:iy 4:iz\t5:time\t6:x 7:y 8:z\t9" if compact else "1:it\t2:tl\t3:rl 4:c 5:ml\t6:ix 7:iy 8:iz\t9:time\t10:x 11:y 12:z\t13"
    first = int(place.split()[-1])
    text = f"# column format: {place}:data\n# data columns: {first}:one {first + 1}:alp\n"
    for cycle, level, component in ((c, rl, n) for c in cycles for rl in (0, 1) for n in (0, 1)):
        text += f"# iteration {cycle}\n# refinement level {level}   multigrid level 0   map 0   component {component}\n"
        indices = range(4, 13) if level else range(0, 17, 2)
        for k in indices if "z" in axes else [8]:
            for i in indices[3:] if component else indices[:6]:
                where, x, z = "" if compact else f"0\t{level} {component} 0\t", i / 2 - 4, k / 2 - 4
                text += f"{cycle}\t{where}{i} 8 {k}\t{cycle / 16}\t{x} 0 {z}\t1 {cycle + x + 2 * z}\n"
            text += "\n"
        text += "\n" * (len(axes) - 1)
    return text


def write_restart(number: int, outputs: range) -> None:
    folder = f"merger/output-{number:04}/merger"
    os.makedirs(folder)
    texts = {"../merger.par": PARAMETERS}

    def append(name: str, text: str, header: str = "") -> None:
        texts[name] = texts.get(name, header) + text

    for k in outputs:
        wrong = number == 0 and k >= 14
        for horizon in (horizon for horizon in RADIUS if exists(horizon, k)):
            append(f"BH_diagnostics.ah{horizon}.gp", diagnostics(horizon, k, wrong), f"# apparent horizon {horizon}/3\n")
            with open(f"{folder}/h.t{3 * k}.ah{horizon}.gp", "w") as file:
                write_shape(file, centre(horizon, k), 9 if wrong else RADIUS[horizon], half=horizon == 3)
        start, values = f"{3 * k}\t0\t0 0 0\t0 0 0\t{3 * k / 16}\t0 0 0\t", measures(k)
        append(
            "quasilocalmeasures-qlm_scalars..asc",
            "# column format: 1:it\t2:tl\t3:rl 4:c 5:ml\t6:ix 7:iy 8:iz\t9:time\t10:x 11:y 12:z\t13:data\n"
            + "# data columns: " + " ".join(f"{13 + at}:{name}" for at, name in enumerate(values)) + "\n"
            + start + " ".join("%.15g" % value for value in values.values()) + "\n\n",
        )
        append("ih_mass[0]..asc", f"{start}{0.85 if exists(3, k) else 0}\n")
        append("hydrobase-rho.maximum.asc", f"{3 * k} {3 * k / 16} {-1 if wrong else k}\n", "# data columns: 3:rho\n")
        append("mp_psi4_l2_m2_r100.00.asc", f"{3 * k / 16} {k} {-k}\n")
    if number == 0:
        texts["BH_diagnostics.ah3.gp"] = texts["BH_diagnostics.ah3.gp"][:-200]
    cycles = [3 * k for k in outputs if k % 5 == 0]
    for axes in "x", "xz":
        texts[f"admbase-lapse.{axes}.asc"] = text_grid(axes, cycles, compact=number == 1)
    for name, text in texts.items():
        with open(f"{folder}/{name}", "w") as file:
            file.write(text)
    for variable, scale in ("rho", 1), ("press", 3):
        write_grid(f"{folder}/{variable}.xy.h5", variable, cycles, 2, scale)
        write_grid(f"{folder}/{variable}.x.h5", variable, cycles, 1, scale)
    write_grid(f"{folder}/rho.xyz.h5", "rho", [[7], [50]][number], 3, 1)


write_restart(0, range(16))
write_restart(1, range(14, 21))
os.symlink("output-0001", "merger/output-0001-active")
