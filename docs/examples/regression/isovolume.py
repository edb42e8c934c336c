# The volume of a cube of side 2, and of the corner where temp = x + y + z is above 4.
OpenDatabase(data_path("cube.vtk"))
AddPlot("Pseudocolor", "temp")
DrawPlots()
view = GetView3D()
view.viewNormal = (-0.5, 0.3, 0.8)
SetView3D(view)
Test("cube")
Query("Volume")
TestValueEQ("cube_volume", GetQueryOutputValue(), 8)

AddOperator("Isovolume")
hot = IsovolumeAttributes()
hot.variable = "temp"
hot.lbound = 4
SetOperatorOptions(hot)
Test("corner")
TestText("corner_message", Query("Volume"))
TestValueEQ("corner_volume", GetQueryOutputValue(), 2**3 / 6)
Exit()
