# Field lines from a ring of seeds. They are helices, which keep their distance from the axis.
import math

OpenDatabase(data_path("torus.vtk"))
DefineVectorExpression("B", "{Bx, By, Bz}")
AddPlot("Pseudocolor", "operators/IntegralCurve/B")
tubes = PseudocolorAttributes()
tubes.lineType = tubes.Tube
SetPlotOptions(tubes)

lines = IntegralCurveAttributes()
lines.sourceType = lines.PointList
angles = [2 * math.pi * seed / 3 for seed in range(3)]
lines.pointList = [part for angle in angles for part in (3 * math.cos(angle), 3 * math.sin(angle), -2)]
lines.integrationType, lines.maxStepLength = lines.RK4, 0.05
lines.terminateByTime, lines.termTime = 1, 16
SetOperatorOptions(lines)
DrawPlots()
view = GetView3D()
view.viewNormal, view.viewUp, view.imageZoom = (0, -1, 0.4), (0, 0, 1), 2.5
SetView3D(view)
Test("lines")

Query("SpatialExtents")
TestValueEQ("extents", GetQueryOutputValue(), (-3, 3, -3, 3, -2, 2), 2)
Exit()
