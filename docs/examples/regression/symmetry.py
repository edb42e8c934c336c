# even = |x| + y is symmetric about x = 0, until the left half of its mesh is stretched.
OpenDatabase(data_path("plate.vtk"))
DefineScalarExpression("asymmetry", "symm_plane(even, [1, 0, 0, 0, 0, 0])")
DefineVectorExpression("stretch", "{min(coord(mesh)[0], 0), 0}")
AddPlot("Pseudocolor", "asymmetry")

AddOperator("Displace")
displace = DisplaceAttributes()
displace.variable = "stretch"
displace.factor = 0
SetOperatorOptions(displace)

# The comparison must see the displaced mesh.
AddOperator("DeferExpression")
defer = DeferExpressionAttributes()
defer.exprs = "asymmetry"
SetOperatorOptions(defer)
DrawPlots()
Query("MinMax")
TestValueEQ("symmetric", GetQueryOutputValue(), (0, 0))

# At twice the width, the value at x = -2 is the one that was at -1.
displace.factor = 1
SetOperatorOptions(displace)
Test("stretched")
Query("MinMax")
TestValueEQ("broken", GetQueryOutputValue(), (-1, 1))
Exit()
