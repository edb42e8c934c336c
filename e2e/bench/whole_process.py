"""Opens a .vti, takes the isosurface at 0, and prints its area."""

import sys

from vtkmodules.vtkFiltersCore import vtkFlyingEdges3D, vtkMassProperties
from vtkmodules.vtkIOXML import vtkXMLImageDataReader

reader, contour, mass = vtkXMLImageDataReader(), vtkFlyingEdges3D(), vtkMassProperties()
reader.SetFileName(sys.argv[1])
contour.SetInputConnection(reader.GetOutputPort())
contour.SetValue(0, 0)
contour.ComputeNormalsOff()
mass.SetInputConnection(contour.GetOutputPort())
print(mass.GetSurfaceArea())
