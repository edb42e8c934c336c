# ramp = 3x + 4y rises by 5 for each unit of length along (3, 4).
OpenDatabase(data_path("plate.vtk"))
AddPlot("Pseudocolor", "ramp")
DrawPlots()
Lineout((0, 0), (1.2, 1.6), ("default",), 5)

SetActiveWindow(2)
TurnOnAllAnnotations()
Test("curve")
pairs = GetPlotInformation()["Curve"]
TestValueEQ("distances", pairs[0::2], (0, 0.5, 1, 1.5, 2))
TestValueEQ("values", pairs[1::2], (0, 2.5, 5, 7.5, 10))
Exit()
