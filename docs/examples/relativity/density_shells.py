# Translucent shells of log density. The one at -1 is a torus with radii 4.5 and 2.
import math

OpenDatabase(data_path("torus.vtk"))
DefineScalarExpression("logrho", "log10(rho)")
AddPlot("Pseudocolor", "logrho")
colors = PseudocolorAttributes()
colors.colorTableName = "plasma"
colors.minFlag, colors.min = 1, -2
colors.maxFlag, colors.max = 1, 0
colors.opacityType, colors.opacity = colors.Constant, 0.4
SetPlotOptions(colors)

AddOperator("Isosurface")
shells = IsosurfaceAttributes()
shells.contourMethod = shells.Value
shells.contourValue = (-1.8, -1, -0.2)
SetOperatorOptions(shells)
DrawPlots()
view = GetView3D()
view.viewNormal, view.viewUp = (0, -1, 0.9), (0, 0, 1)
SetView3D(view)
Test("shells")

shells.contourValue = -1
SetOperatorOptions(shells)
Query("3D surface area")
AssertLT("area", abs(GetQueryOutputValue() / (4 * math.pi**2 * 4.5 * 2) - 1), 0.02)
Exit()
