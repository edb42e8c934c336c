# A horizon from points on its surface, and one arrow for its spin.
import math

OpenDatabase(data_path("horizon.3d"))
AddPlot("Pseudocolor", "horizon")
black = PseudocolorAttributes()
black.colorTableName = "gray"
SetPlotOptions(black)
AddOperator("Delaunay")

# The spin is a constant field. A tiny box leaves one place for its arrow.
OpenDatabase(data_path("spin.vtk"))
AddPlot("Vector", "spin")
arrow = VectorAttributes()
arrow.glyphLocation = arrow.UniformInSpace
arrow.autoScale = 0
arrow.scale = 4
arrow.colorByMagnitude = 0
arrow.vectorColor = (0, 200, 0)
SetPlotOptions(arrow)
AddOperator("Box")
box = BoxAttributes()
box.minx = box.miny = box.minz = -0.001
box.maxx = box.maxy = box.maxz = 0.001
SetOperatorOptions(box)

# The first draw fits the camera to the spin's whole grid, and keeps this zoom.
view = View3DAttributes()
view.viewNormal = (0, -1, 0)
view.viewUp = (0, 0, 1)
view.imageZoom = 20
SetView3D(view)
DrawPlots()
Test("horizon")

SetActivePlots(0)
Query("Volume")
AssertLT("volume", abs(GetQueryOutputValue() / (4 / 3 * math.pi * 0.7) - 1), 0.02)
Exit()
