"""Writes meshes of each kind with VTK into a folder, and prints what VTK's own filters measure on them."""

import json
import sys

import numpy as np
import vtk
from vtk.util.numpy_support import numpy_to_vtk, vtk_to_numpy


def run(algorithm: vtk.vtkAlgorithm, data: vtk.vtkDataSet = None, **settings: object) -> vtk.vtkDataSet:
    for name, value in settings.items():
        getattr(algorithm, f"Set{name}")(*(value if isinstance(value, tuple) else (value,)))
    if data is not None:
        algorithm.SetInputData(data)
    algorithm.Update()
    return algorithm.GetOutput()


def total(data: vtk.vtkDataSet, measure: str) -> float:
    return float(np.abs(vtk_to_numpy(run(vtk.vtkCellSizeFilter(), data).GetCellData().GetArray(measure))).sum())


def add_fields(data: vtk.vtkDataSet) -> vtk.vtkDataSet:
    def formula(points: np.ndarray) -> np.ndarray:
        return np.sin(0.5 * points[:, 0]) + np.cos(0.4 * points[:, 1]) * points[:, 2] / 4

    nodes = np.array([data.GetPoint(at) for at in range(data.GetNumberOfPoints())])
    centres = vtk_to_numpy(run(vtk.vtkCellCenters(), data).GetPoints().GetData())
    for attributes, name, points in ((data.GetPointData(), "n", nodes), (data.GetCellData(), "z", centres)):
        array = numpy_to_vtk(formula(points).astype(np.float64), deep=True)
        array.SetName(name)
        attributes.AddArray(array)
    return data


def contour(data: vtk.vtkDataSet, name: str) -> vtk.vtkDataSet:
    return run(vtk.vtkContourFilter(), data, Value=(0, 0.71), InputArrayToProcess=(0, 0, 0, 0, name))


def measure(name: str, data: vtk.vtkDataSet) -> dict:
    path = f"{sys.argv[1]}/{name}.{'vti' if name == 'image' else 'vtu'}"
    writer = vtk.vtkXMLDataSetWriter()
    writer.SetFileName(path)
    writer.SetInputData(add_fields(data))
    writer.Write()
    plane = vtk.vtkPlane()
    plane.SetOrigin(3.1, 2.2, 3.3)
    plane.SetNormal(1, 2, 3)
    return {
        "path": path,
        "volume": total(data, "Volume"),
        "outer": total(run(vtk.vtkDataSetSurfaceFilter(), data), "Area"),
        "slice": total(run(vtk.vtkCutter(), data, CutFunction=plane), "Area"),
        "nodal": total(contour(data, "n"), "Area"),
        "zonal": total(contour(run(vtk.vtkCellDataToPointData(), data), "z"), "Area"),
    }


meshes = {"image": vtk.vtkImageData()}
meshes["image"].SetDimensions(9, 9, 9)
for kind in ["TETRA", "HEXAHEDRON", "WEDGE", "PYRAMID", "QUADRATIC_TETRA", "QUADRATIC_HEXAHEDRON", "QUADRATIC_WEDGE"]:
    source = vtk.vtkCellTypeSource()
    meshes[kind.lower()] = run(source, CellType=getattr(vtk, f"VTK_{kind}"), BlocksDimensions=(8, 8, 8), OutputPrecision=1)
print(json.dumps({name: measure(name, data) for name, data in meshes.items()}))
