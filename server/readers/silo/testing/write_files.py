"""Writes Silo files with LLNL's own library, once with each driver."""
import ctypes
import os
from typing import Any

import numpy as np

# Debian's library uses the C++ runtime without linking it.
ctypes.CDLL("libstdc++.so.6", ctypes.RTLD_GLOBAL)
silo = ctypes.CDLL("libsiloh5.so.0")
silo.DBCreateReal.restype = silo.DBMakeOptlist.restype = ctypes.c_void_p
INT, DOUBLE, LONG_LONG, NODE, ZONE, FACE = 16, 20, 22, 110, 111, 112
OPTIONS = dict(
    cycle=263, hi_offset=265, lo_offset=266, major_order=271, units=276, dtime=280, material_names=298,
    polyhedra=306, file_scheme=331, block_scheme=332, block_type=333, empty=334, empty_count=335,
    missing=337, ghost_nodes=340, ghost_zones=341,
)
kept: list[Any] = []


def pointer(value: Any) -> Any:
    """Text, an array, or a list of either, as C sees it."""
    if isinstance(value, str):
        value = np.frombuffer(value.encode() + b"\0", "u1")
    elif isinstance(value, list):
        value = np.array([pointer(item).value for item in value], "u8")
    if not isinstance(value, np.ndarray):
        return value
    kept.append(np.ascontiguousarray(value))
    return ctypes.c_void_p(kept[-1].ctypes.data)


def ints(*values: int) -> np.ndarray:
    return np.array(values, "i4")


def reals(*values: float) -> np.ndarray:
    return np.array(values, "f8")


def call(name: str, *arguments: Any) -> None:
    assert getattr(silo, "DB" + name)(*map(pointer, arguments)) >= 0, name


def options(**values: Any) -> ctypes.c_void_p:
    made = ctypes.c_void_p(silo.DBMakeOptlist(16))
    for name, value in values.items():
        call("AddOption", made, OPTIONS[name], value)
    return made


def create(path: str, driver: int) -> ctypes.c_void_p:
    return ctypes.c_void_p(silo.DBCreateReal(path.encode(), 0, 0, None, driver))


def quads(file: ctypes.c_void_p) -> None:
    """4 x 3 x 2 unit zones, of which the first layer along x are ghosts. Zone (i, j, k) has i + 10 j + 100 k."""
    axes = [np.arange(5.0), np.arange(4.0), np.arange(3.0)]
    k, j, i = np.indices((2, 3, 4))
    values = (i + 10 * j + 100 * k).astype("i8")
    for name, order in (("rows", 0), ("columns", 1)):
        stored = (lambda array: array.T) if order else (lambda array: array)
        common = dict(major_order=ints(order), dtime=reals(1.5), cycle=ints(7))
        grid = [stored(axis) for axis in np.meshgrid(*axes[::-1], indexing="ij")[::-1]]
        ghosts = options(**common, lo_offset=ints(1, 0, 0))
        call("PutQuadmesh", file, name, None, grid if order else axes, ints(5, 4, 3), 3, DOUBLE, 130 + order, ghosts)
        call("PutQuadvar1", file, f"{name}_id", name, stored(values), ints(4, 3, 2), 3, None, 0, LONG_LONG, ZONE, options(**common))
        call("PutQuadvar", file, f"{name}_xyz", name, 3, list("xyz"), grid, ints(5, 4, 3), 3, None, 0, DOUBLE, NODE, options(**common))
        entries = np.where(k == 0, 3, 8).astype("i4")
        entries[1, 0, 1] = -1
        call(
            "PutMaterial", file, f"{name}_mat", name, 2, ints(3, 8), stored(entries), ints(4, 3, 2), 3,
            ints(2, 0), ints(3, 8), None, reals(0.25, 0.75), 2, DOUBLE, options(**common, material_names=["steel", "air"]),
        )
        call("PutQuadvar1", file, f"{name}_rho", name, np.ones(24), ints(4, 3, 2), 3, reals(40, 4), 2, DOUBLE, ZONE, options(**common))
    call("PutQuadvar1", file, "flux", "rows", np.ones(180), ints(5, 4, 3), 3, None, 0, DOUBLE, FACE, None)
    labels = options(cycle=ints(7), ghost_zones=np.array([0, 1], "i1"), ghost_nodes=np.array([0, 0, 1] * 2, "i1"))
    call("PutQuadmesh", file, "labelled", None, [reals(0, 1, 3), reals(0, 1)], ints(3, 2), 2, DOUBLE, 130, labels)
    gaps = options(cycle=ints(7), missing=reals(-99), units="K")
    call("PutQuadvar1", file, "gaps", "labelled", reals(5, -99), ints(2, 1), 2, None, 0, DOUBLE, ZONE, gaps)


def zones(file: ctypes.c_void_p) -> None:
    cube = [reals(0, 1, 1, 0, 0, 1, 1, 0), reals(0, 0, 1, 1, 0, 0, 1, 1), reals(0, 0, 0, 0, 1, 1, 1, 1)]
    # A ghost hexahedron; a tetrahedron, pyramid, wedge, hexahedron and polyhedron; and a ghost tetrahedron.
    hexahedron, tet = list(range(8)), [1, 0, 3, 4]
    nodes = ints(*hexahedron, *tet, 0, 3, 2, 1, 4, 0, 3, 7, 4, 1, 2, *hexahedron) + 1
    stream = ints(4, 3, 1, 4, 2, 3, 1, 2, 5, 3, 2, 4, 5, 3, 4, 1, 5)
    nodes = np.concatenate([nodes, stream, ints(*tet) + 1])
    shapes, sizes = ints(38, 34, 35, 36, 38, 30, 34), ints(8, 4, 5, 6, 8, 17, 4)
    call("PutZonelist2", file, "list", 7, 3, nodes, len(nodes), 1, 1, 1, shapes, sizes, ints(*[1] * 7), 7, None)
    call("PutUcdmesh", file, "zoo", 3, None, cube, 8, 7, "list", None, DOUBLE, None)
    faces = ints(0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 5, 4, 1, 2, 6, 5, 2, 3, 7, 6, 3, 0, 4, 7)
    thrice = ints(*[~0, 1, 2, 3, 4, 5] * 3)
    for name, first, last in (("polyhedra", 0, 2), ("unsaid", 0, 0), ("middle", 1, 1)):
        call("PutPHZonelist", file, f"{name}_faces", 6, ints(*[4] * 6), 24, faces, None, 3, ints(6, 6, 6), 18, thrice, 0, first, last, None)
        call("PutUcdmesh", file, name, 3, None, cube, 8, 3, None, None, DOUBLE, options(polyhedra=f"{name}_faces"))
    edges = ints(0, 1, 3, 2, 1, 2, 3, 0)
    call("PutPHZonelist", file, "edges", 4, ints(2, 2, 2, 2), 8, edges, None, 1, ints(4), 4, ints(0, ~1, 2, 3), 0, 0, 0, None)
    call("PutUcdmesh", file, "square", 2, None, cube[:2], 4, 1, None, None, DOUBLE, options(polyhedra="edges"))
    call("PutPointmesh", file, "points", 3, cube, 8, DOUBLE, None)
    call("PutPointvar1", file, "height", "points", cube[2], 8, DOUBLE, None)
    call("PutPointvar", file, "place", "points", 3, cube, 8, DOUBLE, None)
    call("PutCurve", file, "parabola", reals(0, 1, 2), reals(0, 1, 4), DOUBLE, 3, None)
    call("PutDefvars", file, "definitions", 2, ["twice", "up"], ints(200, 201), ["2 * height", "{0, 0, height}"], None)


def blocks(folder: str, driver: int) -> None:
    """Four unit squares in two files. The third is empty."""
    for number in range(2):
        file = create(f"{folder}/part{number}.silo", driver)
        for block in (2 * number, 2 * number + 1):
            call("MkDir", file, f"block{block:03}")
            call("SetDir", file, f"block{block:03}")
            call("PutQuadmesh", file, "mesh", None, [reals(block, block + 1), reals(0, 1)], ints(2, 2), 2, DOUBLE, 130, None)
            call("PutQuadvar1", file, "rank", "mesh", reals(block), ints(1, 1), 2, None, 0, DOUBLE, ZONE, None)
            call("PutMaterial", file, "mat", "mesh", 1, ints(block + 1), ints(block + 1), ints(1, 1), 2, None, None, None, None, 0, DOUBLE, None)
            call("SetDir", file, "/")
        call("Close", file)
    for root in ("listed", "schemed"):
        file = create(f"{folder}/{root}.root", driver)
        call("Write", file, "owner", ints(0, 0, 1, 1), ints(4), 1, INT)
        for kind, name, code in (("mesh", "mesh", 130), ("var", "rank", 501), ("mat", "mat", None)):
            names = ["EMPTY" if i == 2 else f"part{i // 2}.silo:/block{i:03}/{name}" for i in range(4)]
            scheme = options(
                file_scheme="|part%d.silo|#owner[n]", block_scheme=f"@/block%03d/{name}@n",
                block_type=ints(code or 530), empty=ints(2), empty_count=ints(1),
            )
            listed = root == "listed"
            types = [ints(*[code] * 4) if listed else None] if code else []
            call(f"PutMulti{kind}", file, name, 4, names if listed else None, *types, None if listed else scheme)
        call("Close", file)


for folder, driver in (("pdb", 2), ("hdf5", 7), ("friendly", 7)):
    os.mkdir(folder)
    silo.DBSetFriendlyHDF5Names(folder == "friendly")
    for write in (quads, zones):
        made = create(f"{folder}/{write.__name__}.silo", driver)
        write(made)
        call("Close", made)
    # At level 2 arrays have only their friendly names, and the library cannot write vectors.
    silo.DBSetFriendlyHDF5Names(2 * (folder == "friendly"))
    blocks(folder, driver)
