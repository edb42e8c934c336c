# The mass of material 1, which has density 8 and fills 0.45 of a unit cube, found in two ways.
OpenDatabase(data_path("metals.json"))
AddPlot("Pseudocolor", "den")
DrawPlots()
Query("Weighted Variable Sum")
TestValueEQ("total_mass", GetQueryOutputValue(), 8 * 0.45 + 2 * 0.55)

TestSection("By selecting the material")
selection = SILRestriction()
for material in selection.SetsInCategory("mat"):
    selection.TurnSet(material, selection.SetName(material) == "1")
SetPlotSILRestriction(selection)
Test("material_1")
Query("Weighted Variable Sum")
TestValueEQ("selected_mass", GetQueryOutputValue(), 8 * 0.45)

TestSection("By an expression")
DeleteAllPlots()
DefineScalarExpression("mass_1", "volume(mesh) * matvf(mat, 1) * value_for_material(den, 1)")
AddPlot("Pseudocolor", "mass_1")
DrawPlots()
Query("Variable Sum")
TestValueEQ("summed_mass", GetQueryOutputValue(), 8 * 0.45)
Exit()
