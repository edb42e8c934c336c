"""Prints, as JSON, what VTK reads of each series: python3 read_series.py NAME.pvd..."""

import json
import sys
import xml.etree.ElementTree as ElementTree
from pathlib import Path
from typing import Any

from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader


def describe(folder: Path, entry: ElementTree.Element) -> dict[str, Any]:
    reader = vtkXMLGenericDataObjectReader()
    reader.SetFileName(str(folder / entry.attrib["file"]))
    reader.Update()
    data = reader.GetOutput()
    arrays = [data.GetPointData().GetArray(at) for at in range(data.GetPointData().GetNumberOfArrays())]
    return {
        **entry.attrib,
        "type": data.GetClassName(),
        "cells": data.GetNumberOfCells(),
        "points": [data.GetPoint(at) for at in range(data.GetNumberOfPoints())],
        "arrays": {array.GetName(): vtk_to_numpy(array).tolist() for array in arrays},
    }


paths = map(Path, sys.argv[1:])
json.dump([[describe(path.parent, entry) for entry in ElementTree.parse(path).iter("DataSet")] for path in paths], sys.stdout)
