import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseSession } from '../../shared/scene/session-file.ts';
import { scriptOf } from '../../shared/scripting/record.ts';
import { colorAt, like, regionOf } from '../specs/support/probes.ts';
import { folderWithData, needsPython, readPng, runScript } from './support.ts';

const SAVE = `
def save(name, **fields):
    s = SaveWindowAttributes(); s.family = 0; s.fileName = name; s.width = 240
    for field, value in fields.items(): setattr(s, field, value)
    SetSaveWindowAttributes(s); SaveWindow()
`;

const SCRIPT = `${SAVE}
OpenDatabase("data/wave*.vtk database"); AddPlot("Pseudocolor", "alpha"); DrawPlots()
p = PseudocolorAttributes(); p.colorTableName = "xray"; p.minFlag = p.maxFlag = 1; p.min, p.max = -1, 999; SetPlotOptions(p)
v = GetView2D(); v.windowCoords = v.viewportCoords = (0, 1, 0, 1); SetView2D(v)
a = AnnotationAttributes(); a.axes2D.visible = a.databaseInfoFlag = a.legendInfoFlag = 0; a.foregroundColor = (255, 0, 0); SetAnnotationAttributes(a)
print(ZonePick(coord=(0.3, 0.6, 0))["pick_letter"]); Lineout((0.1, 0.2), (0.9, 0.2)); save("marked")
ClearPickPoints(); save("line")
ClearReferenceLines(); save("plain")

SetActiveWindow(2); a.backgroundColor = (0, 0, 200); SetAnnotationAttributes(a); save("clear", pixelData=2)
save("tiled", saveTiled=1)
parts = SaveWindowAttributes().subWindowAtts
parts.win1.position, parts.win1.size, parts.win1.transparency = (0, 0), (120, 60), 0.5
parts.win2.position, parts.win2.size, parts.win2.layer = (60, 0), (120, 120), 1
save("arranged", advancedMultiWindowSave=1, height=160, subWindowAtts=parts)

SetActiveWindow(1); ResetPickLetter(); NodePick(coord=(0.5, 0.5, 0)); Lineout((0, 0), (1, 1)); SetTimeSliderState(2)
a.legendInfoFlag = 1; SetAnnotationAttributes(a)
legend = GetAnnotationObject(GetPlotList().GetPlots(0).plotName); legend.numTicks = 5; legend.xScale = 1
for kind in ("Text2D", "Text3D", "TimeSlider", "Line2D", "Line3D"): CreateAnnotationObject(kind)
logo = CreateAnnotationObject("Image", "logo"); logo.image = "tiled.png"; logo.height = 30; logo.position = (0.6, 0)
save("whole"); SaveSession("whole.farglass")
logo.image = "data/cube.vtk"`;

test.runIf(needsPython('Pictures from scripts'))(
  'marks come and go, windows share an image, and a recording gives the same bytes',
  async () => {
    const cwd = folderWithData();
    const { stdout, stderr } = await runScript(SCRIPT, { cwd });
    expect([stdout, stderr]).toEqual([
      'A\n',
      expect.stringMatching(/^.*cube.vtk: it is not a PNG, JPEG or BMP file.\n$/),
    ]);
    const picture = (name: string) => readPng(join(cwd, `${name}.png`));
    const isRed = (r: number, g: number) => r > g + 100;
    const isLine = (r: number, _g: number, b: number) => b > r + 40;
    expect(regionOf(picture('marked'), isRed)).toMatchObject({
      left: expect.closeTo(0.295, 2),
      bottom: expect.closeTo(0.595, 2),
    });
    expect(regionOf(picture('line'), isRed).count).toBe(0);
    const { left, right, bottom, top } = regionOf(picture('line'), isLine);
    expect([left, right, bottom, top]).toEqual([0.095, 0.905, 0.195, 0.205].map((edge) => expect.closeTo(edge, 2)));
    expect(regionOf(picture('plain'), isLine).count).toBe(0);

    const alphas = picture('clear').data.filter((_, i) => i % 4 === 3);
    expect(alphas[0]).toBe(0);
    expect(alphas.some((alpha) => alpha > 30)).toBe(true);
    const tiled = picture('tiled');
    expect([tiled.width, tiled.height]).toEqual([240, 120]);
    expect(regionOf(tiled, like([0, 0, 200], 0))).toMatchObject({ left: 0.5, right: 1, bottom: 0, top: 1 });
    const arranged = picture('arranged');
    expect(regionOf(arranged, like([0, 0, 200], 0))).toMatchObject({ left: 0.25, right: 0.75, bottom: 0, top: 0.75 });
    expect(colorAt(arranged, 0.255, 0.3)).toEqual([127.5, 127.5, 227.5].map((byte) => expect.closeTo(byte, -0.6)));

    const scene = parseSession('whole', readFileSync(join(cwd, 'whole.farglass')));
    const replay = await runScript(`${scriptOf(scene, {}, {})}${SAVE}\nSetActiveWindow(1); save("again")`, { cwd });
    expect(replay.stderr).toBe('');
    expect(picture('again').data.equals(picture('whole').data)).toBe(true);
  },
);
