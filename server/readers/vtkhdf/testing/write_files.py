"""Writes VTKHDF files from the format's specification."""
from typing import Any

import h5py
import numpy as np

CUBE = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]], "f8")


def write(name: str, **contents: Any) -> None:
    """Keys with a leading underscore are attributes, and dictionaries are groups."""
    def fill(group: h5py.Group, items: dict[str, Any]) -> None:
        for key, value in items.items():
            if key.startswith("_"):
                group.attrs[key[1:]] = np.bytes_(value) if isinstance(value, str) else value
            elif isinstance(value, dict):
                fill(group.create_group(key), value)
            else:
                group[key] = value

    with h5py.File(f"{name}.vtkhdf", "w") as file:
        fill(file.create_group("VTKHDF"), dict(_Version=[2, 5]) | contents)


k, j, i = np.indices((3, 2, 4))
index = i + 10 * j + 100 * k
image = dict(_Type="ImageData", _WholeExtent=[1, 4, 0, 1, 0, 2], _Origin=[1e9, 0, 0], _Spacing=[0.5, 1, 2])
write(
    "image", **image, Steps=dict(_NSteps=2, Values=[0.5, 1.5]), PointData=dict(index=[index, -index]),
    CellData=dict(pair=np.arange(24).reshape(2, 2, 1, 3, 2), vtkGhostType=np.eye(2, 6, dtype="u1").reshape(2, 2, 1, 3)),
)
write("rectilinear", _Type="RectilinearGrid", _Dimensions=[3, 2, 2], XCoordinates=[0.0, 1, 4], YCoordinates=[0.0, 2], ZCoordinates=[0.0, 3])
write("structured", _Type="StructuredGrid", _Dimensions=[4, 2, 3], Points=np.stack([i + k, j, 2.0 * k], axis=-1))

# A cube, then a step of a tetrahedron and a cube of side 2 in two partitions, then that step's mesh with new values.
write(
    "steps", _Type="UnstructuredGrid", NumberOfPoints=[8, 4, 8], NumberOfCells=[1, 1, 1], NumberOfConnectivityIds=[8, 4, 8],
    Points=np.concatenate([CUBE, CUBE[[0, 1, 3, 4]], 2 * CUBE]), Types=np.array([12, 10, 12], "u1"),
    Offsets=[0, 8, 0, 4, 0, 8], Connectivity=[*range(8), *range(4), *range(8)], CellData=dict(id=[1, 2, 3, 4, 5]),
    Steps=dict(
        _NSteps=4, Values=[0.0, 1, 2, 3], PartOffsets=[0, 1, 1, 3], NumberOfParts=[1, 2, 2, 1], PointOffsets=[0, 8, 8, 20],
        CellOffsets=[[0], [1], [1], [3]], ConnectivityIdOffsets=[[0], [8], [8], [20]], CellDataOffsets=dict(id=[0, 1, 3, 5]),
    ),
)
polyhedron = dict(
    _Type="UnstructuredGrid", NumberOfPoints=[8], NumberOfCells=[2], NumberOfConnectivityIds=[12], Points=CUBE,
    Types=[12, 42], Offsets=[0, 8, 12], Connectivity=[*range(8), 0, 1, 3, 4], NumberOfFaces=[4],
    NumberOfFaceConnectivityIds=[12], NumberOfPolyhedronToFaceIds=[4], FaceOffsets=[0, 3, 6, 9, 12],
    FaceConnectivity=[0, 3, 1, 0, 1, 4, 1, 3, 4, 3, 0, 4], PolyhedronOffsets=[0, 0, 4], PolyhedronToFaces=[0, 1, 2, 3],
)


def cells(*nodes: int) -> dict[str, Any]:
    offsets = [0, len(nodes)] if nodes else [0]
    return dict(NumberOfCells=[len(offsets) - 1], NumberOfConnectivityIds=[len(nodes)], Offsets=offsets, Connectivity=np.array(nodes, "i8"))


surface = dict(
    _Type="PolyData", NumberOfPoints=[8], Points=CUBE, Vertices=cells(), Lines=cells(0, 4), Polygons=cells(0, 1, 2, 3),
    Strips=cells(4, 5, 7, 6), CellData=dict(id=[1, 2, 3], label=[b"a", b"b", b"c"]),
)
write("composite", _Type="PartitionedDataSetCollection", wall=dict(surface, _Index=0), solid=dict(polyhedron, _Index=1), unused={}, Assembly={})
write(
    "amr", _Type="OverlappingAMR", _Origin=[0.0, 0, 0],
    Level0=dict(_Spacing=[1.0] * 3, AMRBox=[[0, 3, 0, 1, 0, 1]], CellData=dict(level=np.zeros(16))),
    Level1=dict(_Spacing=[0.5] * 3, AMRBox=[[2, 2, 0, 1, 2, 3], [3, 5, 0, 1, 2, 3]], CellData=dict(level=np.repeat([1, 2], [4, 12]))),
)
write("trees", _Type="HyperTreeGrid")
