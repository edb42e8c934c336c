"""Writes a mesh of tetrahedra to the path given, and prints what VTK's own filters make of it."""

import json
import sys

import numpy as np
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkDataSet, vtkImageData, vtkPlane
from vtkmodules.vtkCommonExecutionModel import vtkAlgorithm
from vtkmodules.vtkCommonTransforms import vtkTransform
from vtkmodules.vtkFiltersCore import vtkCutter, vtkProbeFilter, vtkResampleToImage, vtkThreshold
from vtkmodules.vtkFiltersGeneral import (
    vtkDataSetTriangleFilter,
    vtkReflectionFilter,
    vtkTableBasedClipDataSet,
    vtkTransformFilter,
    vtkWarpVector,
)
from vtkmodules.vtkFiltersSources import vtkLineSource
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter


def run(algorithm: vtkAlgorithm, data: vtkDataSet, **settings: object) -> vtkDataSet:
    algorithm.SetInputDataObject(data)
    for name, value in settings.items():
        getattr(algorithm, "Set" + name)(value)
    algorithm.Update()
    return algorithm.GetOutputDataObject(0)


def nodal(data: vtkDataSet, name: str = "n") -> np.ndarray:
    return vtk_to_numpy(data.GetPointData().GetArray(name))


def measure(data: vtkDataSet, size: str = "Volume") -> dict:
    cells = run(vtkCellSizeFilter(), data).GetCellData()
    sizes = np.abs(vtk_to_numpy(cells.GetArray(size)))
    return {"integral": float(sizes @ vtk_to_numpy(cells.GetArray("z"))), "bounds": data.GetBounds()}


def plane(origin: tuple, normal: tuple) -> vtkPlane:
    made = vtkPlane()
    made.SetOrigin(origin)
    made.SetNormal(normal)
    return made


def make_mesh() -> vtkDataSet:
    image = vtkImageData()
    image.SetDimensions(7, 6, 5)
    mesh = run(vtkDataSetTriangleFilter(), image)
    random = np.random.default_rng(1)
    points = vtk_to_numpy(mesh.GetPoints().GetData())
    inner = ((points > 0) & (points < [6, 5, 4])).all(axis=1)
    points[inner] += random.uniform(-0.15, 0.15, (inner.sum(), 3))
    for holder, name, values in [
        (mesh.GetPointData(), "n", random.random(len(points))),
        (mesh.GetPointData(), "v", random.uniform(-1, 1, (len(points), 3))),
        (mesh.GetCellData(), "z", random.random(mesh.GetNumberOfCells())),
    ]:
        array = numpy_to_vtk(values, deep=True)
        array.SetName(name)
        holder.AddArray(array)
    mesh.GetPointData().SetActiveScalars("n")
    mesh.GetPointData().SetActiveVectors("v")
    return mesh


def answers(mesh: vtkDataSet) -> dict:
    move = vtkTransform()
    move.Translate(1, 2, 3)
    move.Scale(2, 1, 0.5)
    move.RotateWXYZ(40, 1, -2, 3)
    moved = run(vtkTransformFilter(), mesh, Transform=move)
    above = run(vtkTableBasedClipDataSet(), mesh, Value=0.3)
    cuts = [run(vtkCutter(), mesh, CutFunction=plane((2.3, 1.4, 3.1), normal)) for normal in np.eye(3)]
    line = vtkLineSource()
    line.SetPoint1(0.25, 0.5, 0.75)
    line.SetPoint2(5.5, 4.25, 3.5)
    line.SetResolution(16)
    line.Update()
    grid = vtkResampleToImage()
    grid.SetSamplingBounds(0.5, 5.5, 0.25, 4.5, 1, 3.5)
    return {
        "measures": {
            "Clip": measure(run(vtkTableBasedClipDataSet(), mesh, ClipFunction=plane((3, 2, 2), (1, 2, 3)), InsideOut=True)),
            "Isovolume": measure(run(vtkTableBasedClipDataSet(), above, Value=0.7, InsideOut=True)),
            "Threshold": measure(run(vtkThreshold(), mesh, LowerThreshold=0.2, UpperThreshold=0.9, AllScalars=True)),
            "Reflect": measure(run(vtkReflectionFilter(), mesh, Plane=vtkReflectionFilter.USE_Y_MIN)),
            "Transform": measure(moved),
            "Displace": measure(run(vtkWarpVector(), mesh, ScaleFactor=0.1)),
            "ThreeSlice": {"integral": sum(measure(cut, "Area")["integral"] for cut in cuts), "bounds": mesh.GetBounds()},
        },
        "vectors": nodal(moved, "v").ravel().tolist(),
        "line": nodal(run(vtkProbeFilter(), line.GetOutput(), SourceData=mesh)).tolist(),
        "grid": nodal(run(grid, mesh, UseInputBounds=False, SamplingDimensions=(6, 5, 4))).tolist(),
    }


def main() -> None:
    mesh = make_mesh()
    writer = vtkXMLUnstructuredGridWriter()
    writer.SetFileName(sys.argv[1])
    writer.SetInputData(mesh)
    writer.Write()
    print(json.dumps(answers(mesh)))


main()
