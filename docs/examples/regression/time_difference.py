# alpha = y + step * x on a unit square, so its greatest change since the start is the step's number.
OpenDatabase(data_path("wave*.vtk database"))
DefineScalarExpression("change", "abs(alpha - conn_cmfe(<[0]i:alpha>, mesh))")
AddPlot("Pseudocolor", "change")
DrawPlots()

AssertEqual("steps", TimeSliderGetNStates(), 4)
for step in range(TimeSliderGetNStates()):
    SetTimeSliderState(step)
    Query("Max")
    TestValueEQ("change_%d" % step, GetQueryOutputValue(), step)
Test("last_step")
Exit()
