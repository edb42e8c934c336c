"""Writes small SpEC and SpECTRE runs from formulas, in which each segment leaves its number on the values."""

from pathlib import Path

import h5py
import numpy as np

PACKED = {"compression": "gzip", "shuffle": True}


def center(letter: str, t: np.ndarray) -> np.ndarray:
    side = {"A": 4, "B": -4, "C": 0}[letter]
    return np.column_stack([side * np.cos(t / 4), side * np.sin(t / 4), 0.5 + 0 * t])


def chi(t: np.ndarray) -> np.ndarray:
    return np.column_stack([0.36 * np.cos(t), 0.36 * np.sin(t), 0.48 + 0 * t])


def mass(t: np.ndarray, segment: int) -> np.ndarray:
    return 0.5 + t / 100 + segment / 1000


def sphere(degree: int, middle: np.ndarray, radius: float) -> np.ndarray:
    """x, y and z on a Gauss-Legendre grid, the latitude varying fastest."""
    polar = np.arccos(np.polynomial.legendre.leggauss(degree + 1)[0][::-1])
    azimuth, polar = np.meshgrid(2 * np.pi * np.arange(2 * degree + 1) / (2 * degree + 1), polar, indexing="ij")
    unit = [np.sin(polar) * np.cos(azimuth), np.sin(polar) * np.sin(azimuth), np.cos(polar)]
    return middle[:, None] + radius * np.array([part.ravel() for part in unit])


def spec_segment(folder: str, segment: int, times: dict[str, list[float]]) -> None:
    place = Path(folder, "Run/ApparentHorizons")
    place.mkdir(parents=True)
    with h5py.File(place / "Horizons.h5", "w") as tables, h5py.File(place / "HorizonsDump.h5", "w") as dumps:
        for letter, given in times.items():
            t = np.array(given, float)
            m = mass(t, segment)
            columns = {
                "ArealMass": m * np.sqrt(0.9),
                "ChristodoulouMass": m,
                "CoordCenterInertial": center(letter, t),
                "chiInertial": chi(t),
                "chiMagInertial": 0.6 + 0 * t,
                "DimensionfulInertialSpin": chi(t) * m[:, None] ** 2,
            }
            for name, values in columns.items():
                tables.create_dataset(f"Ah{letter}.dir/{name}.dat", data=np.column_stack([t, values]), **PACKED)
            degrees = [12 + row % 2 for row in range(len(t))]
            shapes = [sphere(degree, middle, 1 + segment) for degree, middle in zip(degrees, center(letter, t))]
            for name, parts in {"CoordsMeasurementFrame": shapes, "RicciScalar": [s[2] for s in shapes]}.items():
                group = dumps.create_group(f"Ah{letter}.dir/{name}.tdm")
                ends = np.cumsum([part.size for part in parts])
                group["index.dat"] = [[time, end, d + 1, 2 * d + 1] for time, end, d in zip(t, ends, degrees)]
                group.create_dataset("data.dat", data=np.concatenate([p.ravel() for p in parts])[:, None], **PACKED)


def observe(file: h5py.File, mesh: str, dimension: int, time: float, points: np.ndarray, **arrays: object) -> None:
    volume = file.require_group(f"{mesh}.vol")
    volume.attrs["dimension"] = dimension
    group = volume.create_group(f"ObservationId{int(time * 7919) % 10}{int(time)}")
    group.attrs["observation_value"] = float(time)
    for name, values in {**{f"InertialCoordinates_{a}": p for a, p in zip("xyz", points)}, **arrays}.items():
        group[name] = values


def spectre_file(path: Path) -> h5py.File:
    path.parent.mkdir(parents=True, exist_ok=True)
    file = h5py.File(path, "w")
    file.attrs["header.hdr"] = ["#\n"]
    return file


def spectre_segment(folder: str, segment: int, times: list[float]) -> None:
    t = np.array(times, float)
    with spectre_file(Path(folder, "BbhReductions.h5")) as file:
        tables = {
            "ApparentHorizons/ControlSystemAhA_Centers": {
                **{f"GridCenter_{axis}": 9 + 0 * t for axis in "xyz"},
                **{f"InertialCenter_{axis}": part for axis, part in zip("xyz", center("A", t).T)},
            },
            "ObservationAhA": {
                "ChristodoulouMass": mass(t, segment),
                **{f"DimensionlessSpinVector_{axis}": part for axis, part in zip("xyz", chi(t).T)},
            },
        }
        for name, columns in tables.items():
            file[f"{name}.dat"] = np.column_stack([t, *columns.values()])
            file[f"{name}.dat"].attrs["Legend"] = ["Time", *columns]
    with spectre_file(Path(folder, "BbhSurfaces.h5")) as file:
        for time, middle in zip(t, center("A", t)):
            corners = middle[:, None] + np.array([[1, 0, -1, 0, 0, 0], [0, 1, 0, -1, 0, 0], [0, 0, 0, 0, 1, -1]])
            cells = [node for pole in (4, 5) for side in range(4) for node in (4, side, (side + 1) % 4, pole)]
            arrays = {"connectivity": cells, "ElementId": [7] * 8, "total_extents": [2, 3], "RicciScalar": corners[2]}
            observe(file, "ObservationAhA", 2, time, corners, **arrays)
    for node in range(2):
        with spectre_file(Path(folder, f"BbhVolume{node}.h5")) as file:
            x, y, z = cube = np.array([[node + i, j, k] for k in (0, 1) for j in (0, 1) for i in (0, 1)], float).T
            for time in t[::2]:
                fields = {"Lapse": x + time + 1000 * segment, "Shift_x": x, "Shift_y": 2 * y, "Shift_z": 3 * z}
                observe(file, "VolumeData", 3, time, cube, connectivity=[0, 1, 3, 2, 4, 5, 7, 6], **fields)


spec_segment("spec/Ev/Lev3_AA", 0, dict.fromkeys("AB", [0, 1, 2, 3]))
spec_segment("spec/Ev/Lev3_AB", 1, {"A": [2, 3, 4], "B": [2, 3, 4], "C": [4]})
spec_segment("spec/Ev/Lev3_Ringdown/Lev3_AA", 2, {"C": [4, 5, 6]})
spec_segment("spec/Ev/Lev2_AA", 5, {"A": [0, 1]})
spectre_segment("spectre/000_Inspiral/Segment_0000", 0, [0, 1, 2, 3])
spectre_segment("spectre/000_Inspiral/Segment_0001", 1, [2, 3, 4])
