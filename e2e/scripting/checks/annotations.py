"""Annotation objects, legends, lights and marks, as far as they can be checked without a picture."""

import json
import unittest

from visit import *


def scene() -> dict:
    SaveSession("scene.farglass")
    with open("scene.farglass") as file:
        return json.load(file)


def labels() -> list:
    return [mark["label"] for mark in scene()["plots"][0].get("marks", [])]


class Annotations(unittest.TestCase):
    def setUp(self):
        DeleteAllPlots()
        OpenDatabase("data/cube.vtk")
        AddPlot("Pseudocolor", "temp")
        DrawPlots()
        self.plot = GetPlotList().GetPlots(0).plotName

    def test_objects_are_named_found_and_deleted(self):
        first, second = CreateAnnotationObject("Text2D"), CreateAnnotationObject("Text3D", "label")
        self.assertEqual(GetAnnotationObjectNames(), (self.plot, "Text2D1", "label"))
        self.assertEqual(second.position, (1, 1, 1))
        GetAnnotationObject("Text2D1").height = 0.5
        first.text = "kept"
        self.assertEqual((first.height, GetAnnotationObject("Text2D1").text), (0.5, "kept"))
        SetAnnotationAttributes(AnnotationAttributes())
        first.Delete()
        self.assertEqual(GetAnnotationObjectNames(), (self.plot, "label"))
        for name in GetAnnotationObjectNames():
            DeleteAnnotationObject(name)
        self.assertEqual(GetAnnotationObjectNames(), (self.plot,))

    def test_an_image_keeps_its_shape_until_told(self):
        image = CreateAnnotationObject("Image")
        image.width = 40
        self.assertEqual(image.height, 40)
        image.maintainAspectRatio, image.height = 0, 10
        self.assertEqual(image.width, 40)
        image.Delete()

    def test_a_legend_as_visit_writes_it_stays_on(self):
        legend = GetAnnotationObject(self.plot)
        legend.active = 0
        self.assertEqual(GetPlotOptions().legendFlag, 0)
        legend.managePosition = 1
        legend.suppliedValues = ("0", "1")
        self.assertEqual(GetPlotOptions().legendFlag, 1)

    def test_lights_belong_to_a_window(self):
        self.assertEqual([GetLight(i).enabledFlag for i in (0, 7)], [1, 0])
        light = LightAttributes()
        light.type = light.Ambient
        self.assertEqual((SetLight(2, light), SetLight(8, light)), (1, 0))
        AddWindow()
        self.assertNotEqual(GetLight(2), light)
        CopyLightingToWindow(1, 2)
        self.assertEqual(GetLight(2), light)
        DeleteWindow()

    def test_pick_letters(self):
        ResetPickLetter()
        for element in range(3):
            PickByZone(element=element)
        RemovePicks("A, C")
        RenamePickLabel("B", "shock")
        pick = GetPickAttributes()
        pick.showPickLetter = 0
        SetPickAttributes(pick)
        PickByNode(element=0)
        pick.showPickLetter, pick.overridePickLabel, pick.forcedPickLabel = 1, 1, "core"
        SetPickAttributes(pick)
        PickByNode(element=0)
        ResetPickAttributes()
        PickByNode(element=0)
        self.assertEqual(labels(), ["shock", "core", "E"])


unittest.main()
