import { execFile, execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, test } from 'vitest';
import { waitFor } from '../cluster/cluster.ts';
import { CLI, farglass, scratchFolder, userEnvironment } from '../support/cli.ts';
import { needsPythonModule, SYSTEM_PYTHON } from '../support/needs.ts';
import { folderWithData, needsPython, placesOf, readPng, runScript, spawnScript } from './support.ts';

const DRAW = 'OpenDatabase("data/cube.vtk"); AddPlot("Pseudocolor", "temp"); DrawPlots()\n';

/** The processes that have this in their environment, as all that a run starts do. */
function processesMarked(mark: string): string[] {
  const found = execFileSync('sh', ['-c', 'grep -ls "$0" /proc/[0-9]*/environ || true', mark], { encoding: 'utf8' });
  return found.split('\n').filter(Boolean);
}

describe.runIf(needsPython('Scripts'))('scripts', () => {
  let cwd: string;
  beforeAll(() => {
    cwd = folderWithData();
  });

  test.each(['objects', 'functions', 'annotations', 'habits'])(
    "the %s behave as VisIt's, with no browser",
    async (name) => {
      const text = readFileSync(join(import.meta.dirname, 'checks', `${name}.py`));
      const { status, stderr } = await runScript(text, { cwd, env: { FARGLASS_CHROMIUM: '/no-browser' } });
      expect(stderr).toMatch(/Ran [1-9]\d* tests.*\n\nOK/);
      expect(status).toBe(0);
    },
  );

  test('a script gets its arguments and visitrc, and one that raises exits with 1', async () => {
    const env = userEnvironment();
    mkdirSync(env.FARGLASS_HOME);
    writeFileSync(join(env.FARGLASS_HOME, 'visitrc'), 'greeting = "from visitrc"');
    const text = 'print(greeting, Argv(), GetWindowInformation().activeSource[-8:])\nAddPlot("Nonesuch", "temp")';
    const flags = ['first', '-v', '2.7.0', '--threads', '3', '-o', 'data/cube.vtk', '--', '-np'];
    const { status, stdout, stderr } = await runScript(text, { cwd, env, flags });
    expect([status, stdout]).toEqual([1, "from visitrc ('first', '--threads', '3', '-np') cube.vtk\n"]);
    expect(stderr).toMatch(/-v 2.7.0 has no effect.*script.py", line 2.*VisItException: There is no plot "Nonesuch"/s);
    expect(stderr).not.toContain('_link.py');
    expect((await runScript('exit(3 if "greeting" in dir() else 7)', { env, flags: ['-noconfig'] })).status).toBe(7);
  });

  test('Python 2 runs, as an editor on Windows saves it', async () => {
    const lines = [
      'import sys, cPickle',
      'a = PseudocolorAttributes(); a.headStyle = a.None',
      'for i in xrange(2):',
      '\tprint "i", i, # tab',
      '        print (i + 7) / 2',
      'print',
      'print >>sys.stdout, "print x; é", 010, 5L <> 5, {1: 2}.has_key(1), range(2) + [1e-05]',
      'try: raise ValueError, "%d" % (',
      '    3)',
      'except (KeyError, ValueError), error: print error; exec "print(1 + 1)"',
      'print """a',
      'b"""',
    ];
    const { status, stdout, stderr } = await runScript(Buffer.from(`\ufeff${lines.join('\r\n')}`, 'utf16le'));
    expect(stderr).toContain('is Python 2');
    expect([status, stdout]).toEqual([0, 'i 0 3\ni 1 4\n\nprint x; é 8 False True [0, 1, 1e-05]\n3\n2\na\nb\n']);
  });

  test('Python 2 that compiles as Python 3 gives itself away', async () => {
    const lines = [
      'import string',
      'for i in range(len("abcde") / 2): print("i=%d") % i',
      'print >> sys.stdout, string.split("a b")',
    ];
    expect((await runScript(lines.join('\n'))).stdout).toBe("i=0\ni=1\n['a', 'b']\n");
    const older = ['def f():', '  from math import *', '  return `floor(2.5)` + `"`"`', 'print f(), sys.maxint > 9'];
    expect((await runScript(older.join('\n'))).stdout).toBe("2'`' True\n");
  });

  test('the prompt keeps going after an error', async () => {
    const words = [CLI, '-cli', '-nowin', '-forceinteractivecli'];
    const running = promisify(execFile)(process.execPath, words, { env: userEnvironment() });
    running.child.stdin!.end('1 / 0\nIsovolumeAttributes()\n');
    const { stdout, stderr } = await running;
    expect([stdout, stderr]).toEqual([
      expect.stringContaining('lbound = -1e+37'),
      expect.stringContaining('ZeroDivisionError'),
    ]);
  });

  test.runIf(needsPythonModule('import visit', 'numpy', 'python3-numpy'))('a plain Python imports it', async () => {
    const PYTHONPATH = (await farglass(['python-path'])).stdout.trim();
    const text = `
import numpy, visit
visit.AddArgument("-np"); visit.AddArgument("2"); visit.LaunchNowin()
from visit import *
${DRAW}
box = BoxAttributes(); box.amount = numpy.int64(1); box.maxx = numpy.float32(0.5)
AddOperator("Box"); SetOperatorOptions(box); SetActivePlots(numpy.arange(1))
print(Query("Volume"), NodePick(numpy.array([0.5, 1, 1]))["temp"], GetEngineProperties().numProcessors)`;
    const env = { ...userEnvironment(), PYTHONPATH };
    const { stdout } = await promisify(execFile)(SYSTEM_PYTHON, ['-c', text], { cwd, env });
    expect(stdout).toBe('The total Volume is 0.5 2.5 2\n');
  });

  test.runIf(process.platform === 'linux').each([
    ['Farglass', 'SIGKILL'],
    ['Farglass', 'SIGINT'],
    ['Python', 'SIGKILL'],
  ] as const)('nothing is left when %s gets %s', async (side, signal) => {
    const mark = scratchFolder();
    // An engine that loses its client waits 20 s for it, and has tests of its own.
    const work = side === 'Farglass' && signal === 'SIGKILL' ? 'OpenDatabase("data/cube.vtk")\n' : DRAW;
    const text = `${work}import time; print(os.getpid(), flush=True); time.sleep(600)`;
    const { child, output, done } = spawnScript(text, { cwd, env: { MARK: mark } });
    const python = Number(await waitFor('the script to draw', () => output.stdout));
    expect(processesMarked(mark).length).toBeGreaterThanOrEqual(3);
    process.kill(side === 'Python' ? python : child.pid!, signal);
    expect((await done).status).not.toBe(0);
    await waitFor('every process to end', () => processesMarked(mark).length === 0);
  });

  test.runIf(needsPythonModule('Saved windows', 'vtkmodules', 'python3-vtk9'))(
    'SaveWindow names, sizes and writes its files',
    async () => {
      const text = `${DRAW}
ResizeWindow(1, 90, 60)
plain = AnnotationAttributes()
plain.legendInfoFlag = plain.databaseInfoFlag = plain.axes3D.visible = plain.axes3D.triadFlag = plain.axes3D.bboxFlag = 0
SetAnnotationAttributes(plain)
view = GetView3D(); view.perspective = 0; view.parallelScale = 2; SetView3D(view)
s = SaveWindowAttributes(); s.width = 45; s.fileName = "frame"
open("frame0001.png", "w").close()
for s.format in (s.PNG, s.PNG, s.BMP, s.TIFF, s.PPM, s.JPEG, s.STL, s.POSTSCRIPT):
    SetSaveWindowAttributes(s); print(SaveWindow())
print("%.1f %.1f %.1f" % NodePick(x=45 + 14, y=30 - 14)["point"])
label = CreateAnnotationObject("Text2D"); label.text = "MM"; label.position = (0, 0); label.height = 0.3
s.family, s.format, s.fileName = 0, s.PNG, "labelled.png"
SetSaveWindowAttributes(s); print(SaveWindow())`;
      const { stdout, stderr } = await runScript(text, { cwd });
      const names = [
        '0000.png',
        '0002.png',
        '0003.bmp',
        '0004.tif',
        '0005.ppm',
        '0006.jpeg',
        '0007.stl',
        '0008.ps',
      ].map((end) => `frame${end}`);
      expect([stderr, ...stdout.trim().split('\n')]).toEqual(['', ...names, '2.0 0.0 2.0', 'labelled.png']);
      const [plain, labelled] = ['frame0000.png', 'labelled.png'].map((name) => readPng(join(cwd, name)));
      const inked = (image: typeof plain) => placesOf(image, (r, g, b) => Math.min(r, g, b) < 128);
      // The cube's side is half the height of the picture.
      expect([plain.width, plain.height, Math.round(Math.sqrt(inked(plain).length))]).toEqual([
        45,
        30,
        expect.closeTo(15, -0.5),
      ]);
      expect([plain, labelled].map((image) => inked(image).some(([x, y]) => x < 0.2 && y < 0.2))).toEqual([
        false,
        true,
      ]);
      const [, hex] = readFileSync(join(cwd, names[7]), 'utf8').split(/colorimage|showpage/);
      expect(Buffer.from(hex.replaceAll('\n', ''), 'hex')).toEqual(
        readFileSync(join(cwd, names[4])).subarray(-45 * 30 * 3),
      );
      const readByVtk = `
from vtkmodules import vtkIOImage as io
import sys
def pixels(reader, name):
    reader.SetFileName(name); reader.Update()
    values = reader.GetOutput().GetPointData().GetScalars()
    return [values.GetTuple(i)[:3] for i in range(values.GetNumberOfTuples())]
tiff = io.vtkTIFFReader(); tiff.SetOrientationType(4)
png = pixels(io.vtkPNGReader(), "frame0000.png")
print([pixels(*other) == png for other in zip((io.vtkBMPReader(), tiff, io.vtkPNMReader()), sys.argv[1:])])`;
      expect(execFileSync(SYSTEM_PYTHON, ['-c', readByVtk, ...names.slice(2, 5)], { cwd, encoding: 'utf8' })).toBe(
        '[True, True, True]\n',
      );
    },
  );
});
