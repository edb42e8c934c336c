# The same gas as a cloud, clear where it is thin.
import math

OpenDatabase(data_path("torus.vtk"))
DefineScalarExpression("logrho", "log10(rho)")
AddPlot("Volume", "logrho")
cloud = VolumeAttributes()
cloud.useColorVarMin, cloud.colorVarMin = 1, -2
cloud.lightingFlag = 0
cloud.samplesPerRay = 100
cloud.resampleTarget = 20000
cloud.colorControlPoints = GetColorTable("inferno")
SetPlotOptions(cloud)
DrawPlots()
view = GetView3D()
view.viewNormal, view.viewUp = (0, -1, 0.9), (0, 0, 1)
SetView3D(view)
Test("cloud")

# A Gaussian cross-section, carried round a circle of radius 4.5.
ChangeActivePlotsVar("rho")
Query("Weighted Variable Sum")
AssertLT("mass", abs(GetQueryOutputValue() / (2 * math.pi * 4.5 * 4 * math.pi / math.log(10)) - 1), 0.001)
Exit()
