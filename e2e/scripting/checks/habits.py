"""What recorded sessions, tutorials and old scripts do beyond the commonest functions. Runs with no browser."""

import io
import os
import pathlib
import unittest

from visit import *
from visit_utils import query
from visit_utils.common import lsearch

WAVE = "data/wave*.vtk database"


def drawn(path, variable, plot="Pseudocolor"):
    assert (OpenDatabase(path), AddPlot(plot, variable), DrawPlots()) == (1, 1, 1), GetLastError()


def plots():
    listed = GetPlotList()
    return [(PlotPlugins()[plot.plotType], plot.plotVar, *plot.operatorNames) for plot in listed.plots]


class Habits(unittest.TestCase):
    def setUp(self):
        GetLastError(1)

    def tearDown(self):
        self.assertEqual(GetLastError(), "")
        for window in reversed(GetGlobalAttributes().windows):
            SetActiveWindow(window)
            DeleteWindow() if window > 1 else DeleteAllPlots()
        for source in GetGlobalAttributes().sources:
            CloseDatabase(source)

    def close(self, actual, expected, places=9):
        self.assertEqual(len(actual), len(expected))
        for pair in zip(actual, expected):
            self.assertAlmostEqual(*pair, places)

    def test_a_camera_turns_about_the_axes_of_the_picture(self):
        view = View3DAttributes()
        view.RotateAxis(1, 90)
        self.close(view.viewNormal + view.viewUp, (-1, 0, 0, 0, 1, 0))
        view.centerOfRotationSet, view.centerOfRotation, view.focus = 1, (1, 0, 0), (0, 0, 0)
        view.RotateAxis(0, 90)
        self.close(view.viewNormal + view.viewUp + view.focus, (0, 1, 0, 1, 0, 0, 1, 1, 0))

    def test_settings_that_recordings_carry_along(self):
        axes = ViewAxisArrayAttributes()
        axes.viewportCoords = (0, 1, 0, 1)
        self.assertEqual((SetViewAxisArray(axes), GetViewAxisArray()), (1, axes))
        self.assertEqual((SetInteractorAttributes(InteractorAttributes()), GetKeyframeAttributes().enabled), (1, 0))
        self.assertEqual(lsearch(dir(axes), "^Set.*Coords"), ["SetDomainCoords", "SetRangeCoords", "SetViewportCoords"])

    def test_fractions_are_dropped_from_whole_numbers(self):
        point, save = ColorControlPoint(), SaveWindowAttributes()
        point.colors, save.width = (0.1 * 255, 0, 0, 255), 1025 / 2
        self.assertEqual((point.colors, save.width), ((25, 0, 0, 255), 512))

    def test_a_pick_on_a_curve_gives_the_point_of_the_chart(self):
        drawn("data/cube.vtk", "temp")
        Lineout((0, 1, 1), (2, 1, 1), 5)
        SetActiveWindow(2)
        curve = GetPlotInformation()["Curve"]
        self.close(PickByNode(domain=0, element=1)["point"], curve[2:4])
        self.assertEqual(GetPickOutput().split("\n")[4], "Node:  1")
        self.assertRegex(ListPlots(1), r'^Plot.0..id=\d+;type="Curve";.*;active=1;hidden=0;')

    def test_a_function_without_arguments_ignores_any(self):
        drawn("data/cube.vtk", "temp")
        self.assertAlmostEqual(GetQueryOutputValue(Query("Volume")), 8)

    def test_old_names_and_their_methods(self):
        arrows, annotation, lines = VectorAttributes(), AnnotationAttributes(), IntegralCurveAttributes()
        arrows.SetColorByMag(0)
        annotation.triadFlag = 0
        annotation.SetAxesFlag2D(0)
        self.assertEqual((arrows.colorByMagnitude, arrows.GetColorByMag(), lines.Line_), (0, 0, lines.SpecifiedLine))
        self.assertEqual((annotation.axes3D.triadFlag, annotation.axes3D.visible, annotation.axes2D.visible), (0, 1, 0))
        self.assertFalse(hasattr(arrows, "SetNothing"))

    def test_a_streamline_plot_follows_its_operators(self):
        DefineVectorExpression("along_x", "{1 + 0 * temp, 0, 0}")
        drawn("data/cube.vtk", "along_x", "Streamline")
        lines = GetPlotOptions()
        lines.sourceType, lines.pointList = lines.SpecifiedPointList, (0.5, 1, 1, 1, 0.5, 0.5)
        lines.SetStreamlineDirection(lines.Both)
        lines.coloringMethod, lines.displayMethod = lines.Solid, lines.Tubes
        SetPlotOptions(lines)
        self.assertAlmostEqual(query("Total Length"), 4, 2)
        AddOperator("Box")
        box = BoxAttributes()
        box.maxx, box.maxy, box.maxz = 1.25, 2, 2
        SetOperatorOptions(box)
        self.assertLess(query("Total Length"), 3.1)
        self.assertEqual((plots(), GetPlotOptions(), GetOperatorOptions(0)), ([("Streamline", "along_x", "Box")], lines, box))
        RemoveAllOperators()
        self.assertAlmostEqual(query("Total Length"), 4, 2)

    def test_a_surface_plot_has_height(self):
        drawn("data/cube.vtk", "temp")
        AddOperator("Slice")
        AddPlot("Surface", "temp", 1, 1)
        DrawPlots()
        self.assertEqual((plots()[1], len(query("SpatialExtents"))), (("Surface", "temp", "Slice"), 6))

    def test_operators_for_all_plots_reach_a_mesh_and_its_labels(self):
        OpenDatabase("data/wave00.vtk")
        AddPlot("Label", "alpha")
        labels = LabelAttributes()
        labels.textHeight1, labels.specifyTextColor1, labels.textColor1 = 0.03, 1, (0, 255, 0, 0)
        font = labels.textFont1
        self.assertEqual((font.scale, font.useForegroundColor, font.color), (6, 0, (0, 255, 0, 255)))
        AddPlot("Mesh", "mesh")
        AddOperator("Isovolume", 1)
        AddOperator("Threshold", 1)
        self.assertEqual((SetPlotOptions(labels), DrawPlots(), query("NumZones")), (1, 1, 64))

    def test_a_new_object_does_not_bring_the_last_settings(self):
        before, changed = GetSaveWindowAttributes(), SaveWindowAttributes()
        changed.family = 0
        SetSaveWindowAttributes(changed)
        self.addCleanup(SetSaveWindowAttributes, before)
        self.assertEqual((SaveWindowAttributes().family, SaveWindowAttributes(1).family), (1, 0))

    def test_the_log_can_be_tidied_away(self):
        os.remove("visitlog.py")
        self.assertFalse(os.path.exists("visitlog.py"))
        self.assertRaises(FileNotFoundError, os.remove, "otherlog.py")

    def test_what_is_lacking_or_idle_says_so(self):
        drawn("data/cube.vtk", "temp")
        self.assertRaisesRegex(VisItException, "VisIt's Scatter plot", AddPlot, "Scatter", "temp")
        self.assertRaisesRegex(VisItException, "VisIt's OnionPeel operator", AddOperator, "OnionPeel")
        self.assertEqual((AddOperator("MultiresControl"), SetOperatorOptions(MultiresControlAttributes())), (1, 1))

    def test_plots_are_overlaid_reordered_and_written_as_a_script(self):
        drawn("data/wave00.vtk", "alpha")
        AddOperator("Smooth")
        AddPlot("Mesh", "mesh")
        SetPlotOrderToFirst(1)
        OverlayDatabase("data/wave03.vtk")
        MovePlotOrderTowardLast(2)
        expected = [("Mesh", "mesh"), *[("Pseudocolor", "alpha", "Smooth")] * 2, ("Mesh", "mesh")]
        self.assertEqual(plots(), expected)
        SetActivePlots(2)
        self.assertEqual(query("Max"), 4)
        written = io.StringIO()
        WriteScript(written)
        exec(written.getvalue())
        self.assertEqual(plots(), expected)

    def test_a_correlation_names_the_slider(self):
        drawn(WAVE, "alpha")
        OpenDatabase("data/cube.vtk")
        self.assertEqual(CreateDatabaseCorrelation("all", (WAVE, "data/cube.vtk"), 0), 1)
        self.assertEqual((SetActiveTimeSlider("all"), GetActiveTimeSlider(), TimeSliderGetNStates()), (1, "all", 4))
        SetTimeSliderState(2)
        self.assertEqual((query("Max"), GetDatabaseCorrelation("all").numStates), (3, 4))

    def test_a_recorded_lineout_goes_on_in_the_next_window(self):
        DefineScalarExpression("x", "coord(mesh)[0]")
        DefineScalarExpression("one", "1 + 0 * x")
        drawn("data/cube.vtk", "x")
        Query("Lineout", end_point=(2, 1, 1), num_samples=50, start_point=(0, 1, 1), use_sampling=0)
        Lineout((0, 1, 1), (2, 1, 1), "one")
        SetActiveWindow(2)
        SetActivePlots((0, 1))
        self.close([query("Integrate"), query("area between curves")], [2, 1], 6)
        export = ExportDBAttributes()
        export.db_type, export.filename = "Curve2D", "line"
        ExportDatabase(export)
        rows = [line.split() for line in pathlib.Path("line.curve").read_text().splitlines() if line[0] != "#"]
        self.close([float(y) for _, y in rows], [float(x) for x, _ in rows], 6)

    def test_a_histogram_and_a_profile_are_curves(self):
        DefineScalarExpression("x", "recenter(coord(mesh)[0])")
        drawn("data/cube.vtk", "x", "Histogram")
        low, high = query("MinMax")
        self.assertAlmostEqual(query("Integrate"), query("NumZones") * (high - low) / HistogramAttributes().numBins, 4)
        DeleteAllPlots()
        AddPlot("Curve", "operators/DataBinning/1D/mesh")
        bins = GetOperatorOptions(0)
        bins.dim1BinBasedOn, bins.dim1NumBins, bins.varForReduction = bins.X, 2, "x"
        SetOperatorOptions(bins)
        DrawPlots()
        self.close(GetPlotInformation()["Curve"], (0.5, 0.5, 1.5, 1.5), 6)

    def test_exports_have_the_names_that_visit_gives(self):
        drawn(WAVE, "alpha")
        export = ExportDBAttributes()
        export.db_type, export.dirname, export.filename = "VTK", "out", "both"
        ExportDatabase(export)
        options = GetExportOptions("VTK")
        options["FileFormat"], export.filename = "Legacy Binary", "legacy"
        ExportDatabase(export, options)
        export.db_type, export.db_type_fullname, export.allTimes = "", "Xmdv_1.0", 1
        ExportDatabase(export, {"Export coordinates?": 0})
        tables = [f"legacy_000{step}.okc" for step in range(4)]
        self.assertEqual(sorted(os.listdir("out")), ["both.vtk", "both.vtr", "legacy.vtk", *tables])
        self.assertEqual(pathlib.Path("out/legacy.vtk").read_bytes().split(b"\n")[2], b"BINARY")
        self.assertEqual(pathlib.Path("out", tables[3]).read_text().split("\n")[1], "alpha")
        export.db_type = "Silo"
        self.assertRaisesRegex(VisItException, "Silo.*Xmdv", ExportDatabase, export)

    def test_a_machine_profile_starts_an_engine(self):
        shipped = GetMachineProfile("darwin")
        self.assertIn(shipped.host, GetMachineProfileNames())
        self.assertIn("parallel", [shipped.GetLaunchProfiles(i).profileName for i in range(shipped.GetNumLaunchProfiles())])
        self.assertEqual((RemoveMachineProfile("darwin"), shipped.host in GetMachineProfileNames()), (1, False))
        CloseComputeEngine()
        profile = GetMachineProfile("localhost")
        for name in ("one", "two"):
            launch = LaunchProfile()
            launch.profileName = name
            profile.AddLaunchProfiles(launch)
        profile.activeProfile = 1
        second = profile.GetLaunchProfiles(1)
        second.parallel, second.launchMethodSet, second.launchMethod = 1, 1, "qsub"
        self.assertEqual(OpenComputeEngine(profile), 0)
        self.assertIn("qsub", GetLastError(1))
        profile.activeProfile = 0
        self.assertEqual((OpenComputeEngine(profile), GetEngineList()), (1, ("localhost",)))
        self.assertEqual(GetMachineProfile("localhost"), profile)
        CloseComputeEngine()


unittest.main()
