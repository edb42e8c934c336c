# Field lines that stay with a moving black hole. They are helices about it, which rise by 1 in a unit of time.
OpenDatabase(data_path("orbit/field.visit"))
AddPlot("Pseudocolor", "operators/IntegralCurve/B")

# Rings above and below horizon 1, which the trajectory and spin beside the field describe.
lines = IntegralCurveAttributes()
lines.sourceType = lines.Rings
lines.ringHorizons, lines.ringRadius, lines.ringHeight, lines.ringCount = 1, 1, 0.5, 6
lines.integrationType, lines.maxStepLength = lines.RK4, 0.05
lines.terminateByTime, lines.termTime = 1, 3
SetOperatorOptions(lines)
DrawPlots()
for state, x in enumerate((-1, 0, 1)):
    SetTimeSliderState(state)
    Query("SpatialExtents", use_actual_data=1)
    TestValueEQ(f"rings_{state}", GetQueryOutputValue(), (x - 1, x + 1, -1, 1, -3.5, 3.5), 2)

# The particles of particles.mon that start nearest to a wider ring. They orbit the hole at a distance of 2.
lines.sourceType = lines.Tracers
lines.ringRadius, lines.ringHeight = 2.2, 0
SetOperatorOptions(lines)
view = GetView3D()
view.viewNormal, view.viewUp = (0, -1, 0.4), (0, 0, 1)
SetView3D(view)
Query("SpatialExtents", use_actual_data=1)
TestValueEQ("tracers", GetQueryOutputValue(), (-1, 3, -2, 2, -3, 3), 2)
Test("lines")
Exit()
