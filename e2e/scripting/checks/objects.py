"""Attribute objects, apropos and help. Runs under farglass -cli."""

import contextlib
import copy
import inspect
import io
import pickle
import unittest

import visit
from visit import *


def printed(work):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(out):
        work()
    return out.getvalue()


class Objects(unittest.TestCase):
    def test_every_type_lists_copies_and_prints_itself(self):
        types = [value for value in map(visit.__dict__.get, visit.__all__) if hasattr(value, "_fields")]
        self.assertGreater(len(types), 40)
        for made in (kind() for kind in types):
            self.assertNotIsInstance(made, str)
            self.assertEqual([name for name in dir(made) if name.startswith("_") or name == "Notify"], [])
            for name in dir(made):
                getattr(made, name)
            for twin in (copy.copy(made), copy.deepcopy(made), pickle.loads(pickle.dumps(made))):
                self.assertEqual(twin, made)
                self.assertEqual(str(twin), repr(made))

    def test_dir_and_print(self):
        atts = PseudocolorAttributes()
        self.assertIsInstance(atts, PseudocolorAttributes)
        self.assertLessEqual({"min", "GetMin", "SetMin", "colorTableName"}, set(dir(atts)))
        for line in ["scaling = Linear  # Linear, Log, Skew", "minFlag = 0", "max = 1", 'colorTableName = "Default"']:
            self.assertIn(line, str(atts).splitlines())
        self.assertIn("axes3D.xAxis.title.font.color = (0, 0, 0, 255)", str(AnnotationAttributes()))
        self.assertNotIn("texts", dir(AnnotationAttributes()))

    def test_a_copy_shares_nothing(self):
        first = AnnotationAttributes()
        second = copy.copy(first)
        second.axes3D.visible = 0
        self.assertNotEqual(first, second)
        self.assertEqual(first.axes3D.visible, 1)

    def test_values(self):
        atts = PseudocolorAttributes()
        atts.minFlag, atts.min, atts.pointColor, atts.headStyle = True, 2, [1, 2, 3], getattr(atts, "None")
        self.assertEqual(repr((atts.minFlag, atts.min, atts.pointColor, atts.headStyle)), "(1, 2.0, (1, 2, 3, 255), 0)")
        defer, view = DeferExpressionAttributes(), View3DAttributes()
        defer.exprs = "only"
        view.SetFocus(1, 2, 3)
        self.assertEqual((defer.exprs, view.GetFocus()), (("only",), (1, 2, 3)))
        self.assertEqual((view * 0.5 + 2 * view).focus, (2.5, 5, 7.5))
        self.assertAlmostEqual(EvalCubicSpline(1.5, [0, 1, 2, 3, 4], [0, 1, 8, 27, 64]), 1.5**3)
        self.assertEqual(EvalCubic(0.5, 0, 0, 0, 8), 1)

    def test_bad_values(self):
        atts = PseudocolorAttributes()
        for error, name, value in [
            (NameError, "colourTable", "hot"),
            (ValueError, "scaling", 3),
            (TypeError, "scaling", "Log"),
            (ValueError, "minFlag", 2),
            (TypeError, "min", "1"),
            (TypeError, "pointColor", (1, 2)),
            (ValueError, "pointColor", (1, 2, 300)),
        ]:
            self.assertRaises(error, setattr, atts, name, value)
        self.assertFalse(hasattr(atts, "colourTable"))
        self.assertEqual(atts, PseudocolorAttributes())

    def test_old_names(self):
        vector, volume, mesh, colors = VectorAttributes(), VolumeAttributes(), MeshAttributes(), PseudocolorAttributes()
        vector.colorByMag = 0
        volume.rendererType, volume.resampleFlag = volume.RayCasting, 0
        mesh.foregroundFlag = 0
        colors.limitsMode, colors.endPointType, colors.endPointStyle = colors.CurrentPlot, colors.Heads, colors.Spheres
        self.assertEqual((vector.colorByMagnitude, vector.colorByMag), (0, 0))
        self.assertEqual((volume.rendererType, volume.resampleType), (volume.Composite, volume.SingleDomain))
        self.assertEqual((mesh.meshColorSource, colors.limitsMode), (mesh.MeshCustom, colors.ActualData))
        self.assertEqual((colors.tailStyle, colors.headStyle), (colors.NONE, colors.Spheres))
        said = printed(lambda: [setattr(mesh, "lineStyle", mesh.DASH) for _ in range(2)])
        self.assertEqual(said.count("lineStyle is no longer in VisIt"), 1)

    def test_lists_of_objects(self):
        volume, point, contour = VolumeAttributes(), ColorControlPoint(), ContourAttributes()
        points = volume.colorControlPoints
        points.ClearControlPoints()
        for point.position in (0, 1):
            points.AddControlPoints(point)
        points.RemoveControlPoints(0)
        points.GetControlPoints(0).colors = (9, 8, 7, 6)
        self.assertEqual(points.GetNumControlPoints(), 1)
        self.assertIn("colorControlPoints.GetControlPoints(0).colors = (9, 8, 7, 6)", str(volume))
        contour.SetMultiColor(1, (5, 5, 5, 255))
        self.assertEqual(contour.GetMultiColor(), ((255, 0, 0, 255), (5, 5, 5, 255)))

    def test_a_slice_follows_its_axis_at_that_moment(self):
        cut = SliceAttributes()
        cut.axisType = cut.ZAxis
        self.assertEqual((cut.normal, cut.upAxis), ((0, 0, 1), (0, 1, 0)))

    def test_attribute_files(self):
        saved, loaded = IsosurfaceAttributes(), IsosurfaceAttributes()
        saved.contourValue, saved.contourMethod = (0.1, 1 / 3), saved.Value
        self.assertEqual((SaveAttribute("iso.xml", saved), LoadAttribute("iso.xml", loaded)), (1, 1))
        self.assertEqual(loaded, saved)
        self.assertIn("no such file", printed(lambda: self.assertEqual(LoadAttribute("none.xml", loaded), 1)))
        self.assertRaises(VisItException, SaveAttribute, "point.xml", ColorControlPoint())

    def test_finding_things(self):
        self.assertIn("IsosurfaceAttributes", apropos("contournlevels"))
        self.assertEqual(apropos("^TurnOffSet$"), ["SILRestriction"])
        self.assertIn("first 3 of", printed(lambda: self.assertEqual(len(apropos("plot", 3)), 3)))
        self.assertIn("Nothing matches", printed(lambda: self.assertIsNone(apropos("zzzz"))))
        self.assertIn("IsovolumeAttributes", printed(lambda: help("lbound")))
        self.assertIn("undrawn plot", printed(lambda: help(AddPlot)))
        self.assertEqual(str(inspect.signature(AddPlot)), "(plotType, variable, inheritSIL=1, applyOperators=0)")

    def test_what_is_lacking_or_idle_says_so(self):
        self.assertRaisesRegex(VisItException, "does not have VisIt's PythonQuery", PythonQuery)
        self.assertRaisesRegex(VisItException, "OnionPeelAttributes", OnionPeelAttributes)
        shadows = RenderingAttributes()
        shadows.doShadowing = 1
        said = printed(lambda: [(SetRenderingAttributes(shadows), ToggleSpinMode()) for _ in range(2)])
        self.assertEqual([said.count(f"{name} has no effect") for name in ("doShadowing", "ToggleSpinMode")], [1, 1])
        self.assertEqual(GetRenderingAttributes(), shadows)


unittest.main()
