# Arrows only where the wind is faster than 0.5, inside a cylinder above the disc.
OpenDatabase(data_path("torus.vtk"))
DefineVectorExpression("velocity", "{vx, vy, vz}")
DefineVectorExpression("fast", "if(gt(magnitude(velocity), 0.5), velocity, {0, 0, 0})")
AddPlot("Vector", "fast")
arrows = VectorAttributes()
arrows.useStride, arrows.stride = 1, 5
arrows.autoScale, arrows.scale = 0, 1
SetPlotOptions(arrows)

AddOperator("Cylinder")
jet = CylinderAttributes()
jet.point1, jet.point2, jet.radius = (0, 0, 1), (0, 0, 3.5), 3
SetOperatorOptions(jet)
DrawPlots()
view = GetView3D()
view.viewNormal, view.viewUp, view.focus, view.imageZoom = (0.3, -1, 0.3), (0, 0, 1), (0, 0, 2.5), 3.5
SetView3D(view)
Test("arrows")

Query("MinMax")
TestValueEQ("speeds", GetQueryOutputValue(), (0, 0.9))
Exit()
