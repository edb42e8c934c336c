"""VisIt's functions, on the examples' data. Runs under farglass -cli, with no browser."""

import math
import os
import pathlib
import shutil
import unittest

from visit import *
from visit_utils import query

WAVE = "data/wave*.vtk database"


def drawn(path, variable, plot="Pseudocolor"):
    assert (OpenDatabase(path), AddPlot(plot, variable), DrawPlots()) == (1, 1, 1), GetLastError()


class Functions(unittest.TestCase):
    def tearDown(self):
        for window in reversed(GetGlobalAttributes().windows):
            SetActiveWindow(window)
            DeleteWindow() if window > 1 else DeleteAllPlots()
        for source in GetGlobalAttributes().sources:
            self.assertEqual(CloseDatabase(source), 1)
        ResetView()

    def close(self, actual, expected):
        self.assertEqual([round(value, 9) for value in actual], [round(value, 9) for value in expected])

    def refused(self, result, cause):
        self.assertFalse(result)
        self.assertIn(cause, GetLastError(1))
        self.assertEqual(GetLastError(), "")

    def test_failures_give_0_and_the_script_goes_on(self):
        self.refused(AddPlot("Mesh", "mesh"), "No database")
        self.refused(OpenDatabase("absent.vtk"), "absent.vtk")
        OpenDatabase(pathlib.Path("data/cube.vtk"))
        self.refused(AddPlot("Pseudocolor", "tmep"), '"temp"')
        self.refused(AddPlot("Vector", "temp"), "needs a vector")
        DefineScalarExpression("bad", "temp +")
        self.assertEqual(AddPlot("Pseudocolor", "bad"), 1)
        self.refused(Query("Volume"), "not drawn")
        self.refused(DrawPlots(), "bad")
        self.assertEqual((ChangeActivePlotsVar("temp"), DeleteExpression("bad"), DrawPlots()), (1, 1, 1))
        self.refused(Query("Mass"), "Mass")
        self.assertIsNone(GetQueryOutputValue())
        self.refused(SetActivePlots((0, 1)), "no plot 1")
        self.refused(CloseDatabase("localhost:data/cube.vtk"), "while a plot uses it")
        self.refused(SetActiveWindow(2), "no window 2")
        self.refused(SaveWindow(), "no-browser")

    def test_mistakes_that_raise(self):
        drawn(WAVE, "alpha")
        self.assertRaises(TypeError, AddPlot, "Mesh")
        self.assertRaises(TypeError, OpenDatabase, 3)
        self.assertRaisesRegex(VisItException, "Pseudocolor", AddPlot, "Pseudocolour", "alpha")
        self.assertRaises(VisItException, AddOperator, "Slize")
        self.assertRaises(VisItException, SetPlotOptions, SliceAttributes())
        self.assertRaises(VisItException, SetView3D, View2DAttributes())
        self.assertRaises(SystemError, SetTimeSliderState, 4)
        self.assertRaises(VisItException, ExportDatabase, ExportDBAttributes())
        self.assertRaises(VisItException, Source, "absent")

    def test_plots_and_their_options(self):
        drawn("data/cube.vtk", "temp")
        AddPlot("Mesh", "mesh")
        colors = PseudocolorAttributes()
        colors.max = 7
        SetPlotOptions(colors)
        SetActivePlots(0)
        HideActivePlots()
        self.assertEqual((GetPlotOptions(), PseudocolorAttributes(1), PseudocolorAttributes().max), (colors, colors, 1))
        plots = [GetPlotList().GetPlots(index) for index in range(GetNumPlots())]
        self.assertEqual([(p.plotVar, p.activeFlag, p.hiddenFlag) for p in plots], [("temp", 1, 1), ("mesh", 0, 0)])
        GetAnnotationObject(plots[0].plotName).active = 0
        self.assertEqual(GetPlotOptions().legendFlag, 0)
        DeleteActivePlots()
        self.assertEqual(GetPlotList().GetPlots(0).plotVar, "mesh")
        curve = CurveAttributes()
        curve.lineWidth = 3
        SetDefaultPlotOptions(curve)
        self.assertEqual(CurveAttributes(), curve)

    def test_operators(self):
        drawn("data/cube.vtk", "temp")
        AddOperator("Slice")
        cut = SliceAttributes()
        cut.normal, cut.originType, cut.originPoint, cut.project2d = (1, 1, 1), cut.Point, (1, 1, 1), 0
        SetOperatorOptions(cut, 1)
        self.assertEqual(GetOperatorOptions(0), cut)
        self.assertAlmostEqual(query("3D surface area"), 3 * math.sqrt(3))
        AddPlot("Mesh", "mesh", 1, 1)
        self.assertEqual(GetOperatorOptions(0), cut)
        AddOperator("Slice")
        AddOperator("Box")
        self.refused(SetOperatorOptions(cut), "2 Slice operators")
        self.assertEqual((SetOperatorOptions(cut, 1), RemoveOperator(0), DemoteOperator(1)), (1, 1, 1))
        self.assertEqual(GetPlotList().GetPlots(1).operatorNames, ("Box", "Slice"))
        RemoveLastOperator(1)
        self.assertEqual([plot.operatorNames for plot in GetPlotList().plots], [(), ("Box",)])

    def test_query_outputs(self):
        drawn("data/cube.vtk", "temp")
        AddOperator("Box")
        self.assertEqual(Query("numzones", "original"), "The original number of zones is 512.")
        self.assertEqual((repr(GetQueryOutputValue()), GetQueryOutputObject()), ("512.0", {"num_zones": 512}))
        Query("MinMax", {"use_actual_data": 0})
        self.assertEqual(
            repr((GetQueryOutputValue(), GetQueryOutputObject()["max_coord"])), "((0.0, 6.0), (2.0, 2.0, 2.0))"
        )
        RemoveAllOperators()
        SetQueryFloatFormat("%.3f")
        self.assertEqual(Query("Volume"), "The total Volume is 8.000")
        SetQueryFloatFormat("%g")
        SetQueryOutputToValue()
        self.assertEqual(Query("SpatialExtents"), (0, 2) * 3)
        SetQueryOutputToString()

    def test_picks(self):
        drawn("data/cube.vtk", "temp")
        ResetPickLetter()
        node = NodePick((0.3, 0.5, 1))
        self.assertEqual((node["node_id"], node["temp"], node["pick_letter"]), (1 + 2 * 9 + 4 * 81, 1.75, "A"))
        zone = Pick(coord=(0.1, 0.1, 0.1), vars=("temp",))
        self.assertEqual((zone["zone_id"], sorted(set(zone["temp"].values()))), (0, [0, 0.25, 0.5, 0.75]))
        self.assertRegex(GetPickOutput(), r"^\s*B:")
        self.assertEqual(PickByNode(8)["temp"], 2)
        self.assertEqual(PickByZone(element=0)["temp"], GetPickOutputObject()["temp"])
        self.assertIsNone(Pick((9, 9, 9)))

    def test_time(self):
        OpenDatabase(WAVE, 2)
        AddPlot("Pseudocolor", "alpha")
        DrawPlots()
        peaks = [query("Max")]
        for move in (TimeSliderNextState, TimeSliderNextState, TimeSliderPreviousState):
            move()
            peaks.append(query("Max"))
        DeleteAllPlots()
        AddPlot("Pseudocolor", "alpha")
        DrawPlots()
        self.assertEqual([*peaks, query("Max")], [3, 4, 1, 4, 4])
        self.assertEqual(GetWindowInformation().timeSliderCurrentStates, (3,))
        ReplaceDatabase("data/wave01.vtk")
        self.assertEqual((query("Max"), TimeSliderGetNStates(), SetTimeSliderState(5)), (2, 1, 1))

    def test_curves_over_time(self):
        drawn(WAVE, "alpha")
        self.assertEqual(QueryOverTime("Average Value", start_time=1, stride=2), 1)
        self.assertEqual(GetGlobalAttributes().activeWindow, 0)
        PickByNode(element=8, do_time=1)
        SetActiveWindow(2)
        self.close(GetPlotInformation()["Curve"], (0, 0, 1, 1, 2, 2, 3, 3))
        SetActivePlots(0)
        self.close(GetPlotInformation()["Curve"], (1, 1, 3, 2))
        self.close(GetViewCurve().rangeCoords, (0, 3))

    def test_a_lineout_sees_the_operators(self):
        drawn("data/cube.vtk", "temp")
        AddOperator("Slice")
        cut = SliceAttributes()
        cut.axisType, cut.originIntercept = cut.ZAxis, 0.6
        SetOperatorOptions(cut)
        self.assertEqual(Lineout(start_point=[0, 1], end_point=[2, 1], num_samples=3), 1)
        SetActiveWindow(2)
        self.close(GetPlotInformation()["Curve"], (0, 1.6, 1, 2.6, 2, 3.6))

    def test_cameras(self):
        early = View3DAttributes()
        early.viewNormal, early.imageZoom, early.focus = (1, 0, 0), 3, (9, 9, 9)
        SetView3D(early)
        drawn("data/cube.vtk", "temp")
        view = GetView3D()
        self.close((*view.viewNormal, view.imageZoom, *view.focus, view.parallelScale), (1, 0, 0, 3, 1, 1, 1, 3**0.5))
        view.focus, view.parallelScale = (2, 1, 1), 2 * 3**0.5
        SetView3D(view)
        DrawPlots()
        self.assertEqual(GetView3D(), view)
        drawn("data/spin.vtk", "mesh", "Mesh")
        self.close((*GetView3D().focus, GetView3D().parallelScale), (30, 0, 0, 60 * 3**0.5))
        DeleteActivePlots()
        AddOperator("Box")
        SetViewExtentsType("actual")
        ResetView()
        self.close((*GetView3D().viewNormal, *GetView3D().focus), (0, 0, 1, 0.625, 0.625, 0.625))
        SetViewExtentsType(0)
        AddWindow()
        drawn("data/plate.vtk", "ramp")
        self.assertEqual(GetView2D().windowCoords, (-2, 2, 0, 2))

    def test_materials_and_domains(self):
        drawn("data/metals.json", "den")
        self.refused(TurnMaterialsOff("gold"), "gold")
        TurnMaterialsOff("1")
        AddPlot("FilledBoundary", "mat")
        DrawPlots()
        self.assertAlmostEqual(query("Volume"), 0.55)
        selection = SILRestriction()
        self.assertEqual([selection.UsesData(index) for index in selection.SetsInCategory("mat")], [0, 1])
        self.assertRaises(ValueError, selection.TurnOnSet, 99)
        pathlib.Path("two.visit").write_text("!NBLOCKS 2\ndata/wave00.vtk\ndata/wave03.vtk\n")
        drawn("two.visit", "alpha")
        TurnDomainsOff(GetDomains()[1])
        self.assertEqual(query("Max"), 1)
        selection = SILRestriction()
        selection.TurnOffAll()
        selection.TurnOnSet(selection.SetsInCategory("domains")[1])
        SetPlotSILRestriction(selection)
        self.assertEqual((query("Max"), query("NumZones")), (4, 64))
        selection.TurnOffSet("domain1")
        selection.TurnOnSet("block0")
        SetPlotSILRestriction(selection)
        self.assertEqual(query("Max"), 1)

    def test_a_subset_plot_takes_visits_name_for_domains(self):
        pathlib.Path("pair.visit").write_text("!NBLOCKS 2\ndata/wave00.vtk\ndata/wave03.vtk\n")
        drawn(f"{GetLocalHostName()}:{os.getcwd()}/pair.visit", "domains", "Subset")
        self.assertEqual(query("NumZones"), 128)

    def test_metadata(self):
        about = GetMetaData("data/metals.json")
        self.assertEqual((about.GetNumScalars(), about.GetScalars(0).name, about.GetMeshes(0).name), (1, "den", "mesh"))
        self.assertEqual(about.GetMaterials(0).materialNames, ("1", "2"))
        self.assertEqual(about.GetScalars(0).centering, about.GetScalars(0).AVT_ZONECENT)
        self.assertEqual((about.GetMaterials(0).validVariable, about.GetMeshes(0).blockNames), (1, ("domain0",)))
        self.assertEqual(GetMetaData(WAVE).cycles, (0, 1, 2, 3))

    def test_files(self):
        shutil.copy("data/wave01.vtk", "changing.vtk")
        drawn("changing.vtk", "alpha")
        shutil.copy("data/wave02.vtk", "changing.vtk")
        ReOpenDatabase("changing.vtk")
        export = ExportDBAttributes()
        export.db_type, export.filename, export.variables = "VTK", "exported", ("default", "levels")
        self.assertEqual((query("Max"), ExportDatabase(export), SaveSession("kept.farglass")), (3, 1, 1))
        DeleteAllPlots()
        self.assertEqual(RestoreSessionWithDifferentSources("kept.farglass", 0, "data/wave03.vtk"), 1)
        self.assertEqual(query("Max"), 4)
        drawn(next(name for name in os.listdir() if name.startswith("exported")), "alpha")
        self.assertEqual(query("Max"), 3)
        pathlib.Path("sourced.py").write_text("from_source = 7")
        Source("sourced")
        self.assertEqual(globals()["from_source"], 7)

    def test_engines(self):
        drawn("data/cube.vtk", "temp")
        CloseComputeEngine()
        self.assertEqual((GetEngineList(), query("Volume")), ((), 8))
        CloseComputeEngine("localhost")
        self.assertEqual(OpenComputeEngine("localhost", ("-np", "2")), 1)
        self.assertEqual((GetEngineProperties().numProcessors, query("Volume")), (2, 8))


unittest.main()
