"""The peer of the benchmark: reads one JSON request a line, and answers with VTK's time and result for that case."""

import json
import sys
import time
from functools import lru_cache
from typing import Callable

import numpy as np
import vtk
from vtk.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy

Case = tuple[Callable[[], vtk.vtkDataSet], Callable[[vtk.vtkDataSet], list[float]]]


def run(algorithm: vtk.vtkAlgorithm, data: vtk.vtkDataSet = None, **settings: object) -> vtk.vtkDataSet:
    for name, value in settings.items():
        getattr(algorithm, f"Set{name}")(*(value if isinstance(value, tuple) else (value,)))
    if data is not None:
        algorithm.SetInputData(data)
    algorithm.Update()
    return algorithm.GetOutput()


def read(path: str) -> vtk.vtkDataSet:
    readers = {"vti": vtk.vtkXMLImageDataReader, "vtu": vtk.vtkXMLUnstructuredGridReader, "vtk": vtk.vtkUnstructuredGridReader}
    return run(readers[path[-3:]](), FileName=path)


loaded = lru_cache(maxsize=1)(read)


def named(values: np.ndarray, name: str) -> vtk.vtkDataArray:
    array = numpy_to_vtk(values.astype(np.float32), deep=True)
    array.SetName(name)
    return array


def lattice(side: int) -> np.ndarray:
    z, y, x = np.meshgrid(*[np.arange(side + 1) / side] * 3, indexing="ij")
    return np.stack([x, y, z], -1).reshape(-1, 3)


def write_tetrahedra(path: str, side: int, shuffled: bool = False) -> None:
    steps = [1, side + 1, (side + 1) ** 2]
    corners = [[0, a, a + b, sum(steps)] for a in steps for b in steps if a != b]
    write_cells(path, side, vtk.VTK_TETRA, corners, shuffled)


def write_hexahedra(path: str, side: int) -> None:
    base = [0, 1, side + 2, side + 1]
    write_cells(path, side, vtk.VTK_HEXAHEDRON, [base + [node + (side + 1) ** 2 for node in base]], False)


def write_cells(path: str, side: int, kind: int, corners: list[list[int]], shuffled: bool) -> None:
    """`corners` are the cells of one cube of a lattice. Shuffling puts both cells and nodes in random order."""
    places = lattice(side) * 12 + 0.1
    firsts = np.arange((side + 1) ** 3).reshape([side + 1] * 3)[:-1, :-1, :-1].ravel()
    width = len(corners[0])
    nodes = (firsts[:, None, None] + np.array(corners)).reshape(-1, width)
    if shuffled:
        random = np.random.default_rng(1)
        order = random.permutation(len(places))
        places, nodes = places[order], np.argsort(order)[nodes[random.permutation(len(nodes))]]
    (x, y, z), nodes = places.T, nodes.ravel()
    cells, points, grid = vtk.vtkCellArray(), vtk.vtkPoints(), vtk.vtkUnstructuredGrid()
    cells.SetData(numpy_to_vtkIdTypeArray(np.arange(0, len(nodes) + 1, width), 1), numpy_to_vtkIdTypeArray(nodes, 1))
    points.SetData(named(places, "points"))
    grid.SetPoints(points)
    grid.SetCells(kind, cells)
    grid.GetPointData().SetScalars(named(np.sin(x) * np.cos(y) + np.sin(y) * np.cos(z) + np.sin(z) * np.cos(x), "f"))
    write(vtk.vtkXMLUnstructuredGridWriter() if path.endswith("vtu") else vtk.vtkUnstructuredGridWriter(), grid, path)


def write_helix(path: str, side: int) -> None:
    """A field of unit length, so that a step in time and a step in length are the same."""
    x, y, _ = (lattice(side) * 2 - 1).T
    vectors = np.stack([-y, x, np.full_like(x, 0.05)], -1)
    grid = vtk.vtkImageData()
    grid.SetDimensions([side + 1] * 3)
    grid.SetOrigin([-1] * 3)
    grid.SetSpacing([2 / side] * 3)
    grid.GetPointData().SetVectors(named(vectors / np.linalg.norm(vectors, axis=1)[:, None], "v"))
    write(vtk.vtkXMLImageDataWriter(), grid, path)


def write(writer: vtk.vtkAlgorithm, data: vtk.vtkDataSet, path: str) -> None:
    writer.SetFileName(path)
    writer.SetInputData(data)
    writer.Write()


def area(surface: vtk.vtkPolyData) -> list[float]:
    corners = vtk_to_numpy(surface.GetPolys().GetConnectivityArray()).reshape(-1, 3)
    a, b, c = (vtk_to_numpy(surface.GetPoints().GetData())[corners[:, at]] for at in range(3))
    return [len(corners), float(np.linalg.norm(np.cross(b - a, c - a), axis=1).sum(dtype=np.float64) / 2)]


def isosurface(path: str) -> Case:
    data = loaded(path)
    if path.endswith("vti"):
        return lambda: run(vtk.vtkFlyingEdges3D(), data, Value=(0, 0.0), ComputeNormals=False), area
    return lambda: run(vtk.vtkContour3DLinearGrid(), data, Value=(0, 0.0), MergePoints=True), area


def outer_faces(path: str) -> Case:
    data = loaded(path)
    return lambda: run(vtk.vtkGeometryFilter(), data), area


def reading(path: str) -> Case:
    return lambda: read(path), lambda data: [data.GetNumberOfCells(), *data.GetScalarRange()]


def slicing(path: str, origin: list[float], normal: list[float]) -> Case:
    data, plane = loaded(path), vtk.vtkPlane()
    plane.SetOrigin(origin)
    plane.SetNormal(np.array(normal) / np.linalg.norm(normal))
    if path.endswith("vti"):
        return lambda: run(vtk.vtkFlyingEdgesPlaneCutter(), data, Plane=plane), area
    return lambda: run(vtk.vtk3DLinearGridPlaneCutter(), data, Plane=plane, MergePoints=True), area


def field_lines(path: str, seeds: list[float], step: float, steps: int) -> Case:
    data, points, source = loaded(path), vtk.vtkPoints(), vtk.vtkPolyData()
    points.SetData(numpy_to_vtk(np.array(seeds).reshape(-1, 3), deep=True))
    source.SetPoints(points)
    settings = dict(IntegratorType=1, IntegrationStepUnit=1, InitialIntegrationStep=step, ComputeVorticity=False)
    return (
        lambda: run(vtk.vtkStreamTracer(), data, SourceData=source, MaximumPropagation=step * steps, **settings),
        lambda lines: list(lines.GetBounds()),
    )


def expression(path: str, text: str) -> Case:
    data = loaded(path)

    def compute() -> vtk.vtkDataSet:
        calculator = vtk.vtkArrayCalculator()
        for name in "fgh":
            calculator.AddScalarArrayName(name)
        result = run(calculator, data, Function=text, ResultArrayName="e")
        result.GetPointData().GetArray("e").GetRange()
        return result

    return compute, lambda result: list(result.GetPointData().GetArray("e").GetRange())


def timed(case: Case, runs: int) -> dict:
    compute, describe = case
    times = []
    for _ in range(runs):
        start, cpu = time.perf_counter(), time.process_time()
        result = compute()
        times.append((time.perf_counter() - start, time.process_time() - cpu))
    return {"wall": min(wall for wall, _ in times), "cpu": min(cpu for _, cpu in times), "result": describe(result)}


def version() -> str:
    return f"VTK {vtk.vtkVersion.GetVTKVersion()} with {vtk.vtkSMPTools.GetBackend()}"


for line in sys.stdin:
    request = json.loads(line)
    answer = globals()[request["name"]](*request["args"])
    print(json.dumps(timed(answer, request["runs"]) if "runs" in request else answer), flush=True)
