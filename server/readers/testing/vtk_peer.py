"""VTK as the independent party: `write FOLDER` makes files in every encoding, `read FILE...` describes ours."""

import itertools
import json
import sys
from pathlib import Path
from typing import Any, Iterator

import numpy as np
from vtkmodules import vtkCommonCore as core, vtkCommonDataModel as model, vtkIOLegacy as legacy, vtkIOXML as xml
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy

RANDOM = np.random.default_rng(7)
CELL_SIZES = {
    1: 1, 2: 3, 3: 2, 4: 4, 5: 3, 6: 5, 7: 6, 8: 4, 9: 4, 10: 4, 11: 8, 12: 8, 13: 6, 14: 5, 15: 10, 16: 12,
    21: 3, 22: 6, 23: 8, 24: 10, 25: 20, 26: 15, 27: 13, 28: 9, 29: 27, 30: 6, 31: 12, 32: 18, 33: 24, 34: 7,
    35: 4, 36: 8, 37: 19, 41: 7, 68: 4, 69: 10, 70: 16, 71: 20, 72: 64, 73: 40,
}
TYPES = ["int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64", "float32", "float64"]


def points(count: int) -> core.vtkPoints:
    result = core.vtkPoints()
    result.SetData(numpy_to_vtk(1e7 + RANDOM.integers(0, 80, (count, 3)) / 8, deep=True))
    return result


def nodes(count: int) -> list[int]:
    return RANDOM.permutation(70)[:count].tolist()


def with_fields(data: Any) -> Any:
    for fields, count in (data.GetPointData(), data.GetNumberOfPoints()), (data.GetCellData(), data.GetNumberOfCells()):
        for width, kind in zip(itertools.cycle([1, 3, 2, 9]), TYPES):
            if kind.startswith("float"):
                values = RANDOM.integers(-999, 999, (count, width)) / 8
            else:
                limits = np.iinfo(kind)
                values = RANDOM.integers(max(limits.min, -2**53), min(limits.max, 2**53), (count, width))
            array = numpy_to_vtk(values.astype(kind), deep=True)
            array.SetName(f"{kind} é")
            array.SetComponentName(0, "first")
            fields.AddArray(array)
        labels = core.vtkStringArray()
        labels.SetName("labels")
        for index in range(count):
            labels.InsertNextValue("a b" * index)
        fields.AddArray(labels)
        fields.SetActiveScalars("float32 é")
        fields.SetActiveVectors("uint16 é")
    time = numpy_to_vtk(np.array([2.5]), deep=True)
    time.SetName("TIME")
    data.GetFieldData().AddArray(time)
    return data


def datasets() -> Iterator[tuple[str, Any]]:
    image = model.vtkImageData()
    image.SetDimensions(4, 3, 5)
    image.SetOrigin(1, -2, 3)
    image.SetSpacing(0.5, 0.25, 2)
    yield "vti", image
    rectilinear = model.vtkRectilinearGrid()
    rectilinear.SetDimensions(3, 2, 4)
    rectilinear.SetXCoordinates(numpy_to_vtk(np.array([0, 1, 4], "float32"), deep=True))
    rectilinear.SetYCoordinates(numpy_to_vtk(np.array([-1, 7], "int32"), deep=True))
    rectilinear.SetZCoordinates(numpy_to_vtk(np.array([0, 0.5, 2, 9]), deep=True))
    yield "vtr", rectilinear
    curvilinear = model.vtkStructuredGrid()
    curvilinear.SetDimensions(2, 3, 4)
    curvilinear.SetPoints(points(24))
    yield "vts", curvilinear
    poly = model.vtkPolyData()
    poly.SetPoints(points(70))
    poly.Allocate()
    for kind in 1, 2, 3, 4, 5, 9, 7, 6:
        poly.InsertNextCell(kind, CELL_SIZES[kind], nodes(CELL_SIZES[kind]))
    yield "vtp", poly
    grid = model.vtkUnstructuredGrid()
    grid.SetPoints(points(70))
    for kind, size in CELL_SIZES.items():
        grid.InsertNextCell(kind, size, nodes(size))
        if kind in (10, 14):
            a, b, c, d = sorted(nodes(4))
            faces = core.vtkIdList()
            for value in 4, 3, a, b, c, 3, a, d, b, 3, b, d, c, 3, c, d, a:
                faces.InsertNextId(value)
            grid.InsertNextCell(42, faces)
    yield "vtu", grid


def describe(data: Any) -> dict[str, Any]:
    def ids(method: Any, cell: int) -> list[int]:
        found = core.vtkIdList()
        method(cell, found)
        return [found.GetId(i) for i in range(found.GetNumberOfIds())]

    def arrays(fields: Any) -> dict[str, list[float]]:
        numeric = filter(None, (fields.GetArray(i) for i in range(fields.GetNumberOfArrays())))
        return {array.GetName(): vtk_to_numpy(array).ravel().tolist() for array in numeric}

    def cell(index: int) -> list[int]:
        kind = data.GetCellType(index)
        return [kind, *ids(data.GetFaceStream if kind == 42 else data.GetCellPoints, index)]

    unstructured = data.IsA("vtkPolyData") or data.IsA("vtkUnstructuredGrid")
    return {
        "points": [value for i in range(data.GetNumberOfPoints()) for value in data.GetPoint(i)],
        "cells": [cell(i) for i in range(data.GetNumberOfCells())] if unstructured else None,
        "node": arrays(data.GetPointData()),
        "zone": arrays(data.GetCellData()),
    }


def write_all(folder: Path, extension: str, data: Any) -> Iterator[str]:
    modes = ["raw", "base64", "inline"], ["None", "ZLib", "LZ4", "LZMA"], [32, 64], ["Little", "Big"]
    for mode, compressor, bits, order in [("ascii", "None", 32, "Little"), *itertools.product(*modes)]:
        writer = xml.vtkXMLDataObjectWriter.NewWriter(data.GetDataObjectType())
        writer.SetDataMode({"ascii": 0, "inline": 1}.get(mode, 2))
        writer.SetEncodeAppendedData(mode == "base64")
        getattr(writer, f"SetCompressorTypeTo{compressor}")()
        getattr(writer, f"SetByteOrderTo{order}Endian")()
        writer.SetCompressionLevel(1)
        writer.SetHeaderType(bits)
        writer.SetIdType(bits)
        writer.SetBlockSize(400)
        yield run(writer, data, folder / f"{mode}-{compressor}-{bits}-{order}.{extension}")
    for version, binary in itertools.product([42, 51], [False, True]):
        writer = legacy.vtkDataSetWriter()
        writer.SetFileVersion(version)
        writer.SetFileType(2 if binary else 1)
        yield run(writer, data, folder / f"{extension}-{version}-{'binary' if binary else 'ascii'}.vtk")


def run(writer: Any, data: Any, path: Path) -> str:
    writer.SetInputData(data)
    writer.SetFileName(str(path))
    writer.Write()
    return str(path)


def read(path: str) -> list[dict[str, Any]]:
    if path.endswith(".vtk"):
        reader = legacy.vtkDataSetReader()
    else:
        reader = xml.vtkXMLMultiBlockDataReader() if path.endswith(".vtm") else xml.vtkXMLGenericDataObjectReader()
    reader.SetFileName(path)
    reader.Update()
    data = reader.GetOutputDataObject(0)
    blocks = [data.GetBlock(i) for i in range(data.GetNumberOfBlocks())] if path.endswith(".vtm") else [data]
    return [describe(block) for block in blocks]


if __name__ == "__main__":
    if sys.argv[1] == "write":
        made = {kind: with_fields(data) for kind, data in datasets()}
        folder = Path(sys.argv[2])
        print(json.dumps({k: {"files": list(write_all(folder, k, d)), "data": describe(d)} for k, d in made.items()}))
    else:
        print(json.dumps([read(path) for path in sys.argv[2:]]))
