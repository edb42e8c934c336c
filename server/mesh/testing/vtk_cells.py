"""Prints where VTK puts the nodes of each kind of cell, as JSON."""

import json

import vtk

FIXED = [3, 5, 8, 9, 10, 11, 12, 13, 14, 15, 16, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35]
LAGRANGE = {68: [2, 5], 69: [3, 7, 10, 28], 70: [4, 25], 71: [4, 15, 35, 120], 72: [8, 64], 73: [6, 21, 40, 75]}
UNEVEN = [(70, (2, 3, 0), 12), (72, (1, 2, 3), 24), (73, (3, 3, 2), 30)]


def describe(kind: int, size: int = 0, degrees: tuple = ()) -> dict:
    cell = vtk.vtkGenericCell.InstantiateCell(kind)
    if size:
        cell.GetPointIds().SetNumberOfIds(size)
        cell.GetPoints().SetNumberOfPoints(size)
        if degrees:
            cell.SetOrder(*(degrees[:2] if kind == 70 else degrees), *([size] if kind == 73 else []))
        elif kind in (70, 72, 73):
            cell.SetUniformOrderFromNumPoints(size)
        cell.Initialize()
    points = list(cell.GetParametricCoords())[: 3 * cell.GetNumberOfPoints()]
    if kind == 27:  # VTK treats this pyramid as a cube whose top has shrunk to a point.
        points = [value if at % 3 == 2 else value * (1 - points[at - at % 3 + 2]) for at, value in enumerate(points)]
    return {"type": kind, "points": points, "degrees": degrees, "dimension": cell.GetCellDimension()}


cells = [describe(kind) for kind in FIXED]
cells += [describe(kind, size) for kind, sizes in LAGRANGE.items() for size in sizes]
cells += [describe(kind, size, degrees) for kind, degrees, size in UNEVEN]
print(json.dumps(cells))
