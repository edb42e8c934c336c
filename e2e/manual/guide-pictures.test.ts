import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { dataHandlers } from '../../electron/app/data-handlers.ts';
import { startServices } from '../../electron/app/services.ts';
import { describeSource } from '../../electron/cli/source.ts';
import { findChromium } from '../../electron/web/browsers.ts';
import { startOffscreen } from '../../electron/web/offscreen.ts';
import { operator } from '../../server/pipeline/testing/in-process.ts';
import { completeAttributes } from '../../shared/definitions/assign.ts';
import { plotDefinition } from '../../shared/definitions/registry.ts';
import { View3D } from '../../shared/definitions/views/cameras.ts';
import { emptyScene } from '../../shared/scene/document.ts';
import { Pixels } from '../specs/support/pixels.ts';
import { farglassJson, scratchFolder, userEnvironment } from '../support/cli.ts';
import { corpusFolder, needs } from '../support/needs.ts';

const corpus = corpusFolder('attributes');
const guide = (name) => join(corpus ?? '', 'guide', name);

function pixelsWhere({ image: { data, width } }: Pixels, matches) {
  const found = [];
  for (let at = 0; at < data.length; at += 4) {
    if (matches(...data.subarray(at, at + 3))) found.push([(at / 4) % width, Math.floor(at / 4 / width)]);
  }
  return found;
}

describe.runIf(corpus && needs('The pictures', 'Chromium', findChromium() !== undefined))(
  "a relativity group's own files",
  { timeout: 180_000 },
  () => {
    test.each([
      [
        'Pseudocolor',
        'Pseudocolor:colorTableName=bhbhdisk,opacityType=ColorTable,minFlag=1,min=-4,maxFlag=1,max=0,legendFlag=0',
        ['--operator', guide('sec_7/isosurfacerendering.xml')],
      ],
      ['Volume', guide('sec_7/volumerendering.xml'), []],
    ])('the density draws as a %s plot', async (type, settings, more) => {
      const env = userEnvironment();
      mkdirSync(env.VISITUSERHOME);
      copyFileSync(guide('sec_4/bhbhdisk.ct'), join(env.VISITUSERHOME, 'bhbhdisk.ct'));
      const output = join(env.HOME, 'density.png');
      const plot = [
        '--define',
        'logrho=-log10(1 + density)',
        '--plot',
        `${type}:logrho`,
        '--plot-attributes',
        settings,
        ...more,
      ];
      await farglassJson(['render', guide('sec_4/sample_density.vtk'), ...plot, '-o', output, '--size', '400x300'], {
        env,
      });
      // The outer shells are blue; the cloud is only the warm core.
      const isData = (red, _green, blue) => (type === 'Volume' ? red - blue : blue - red) > 100;
      expect(pixelsWhere(new Pixels(readFileSync(output)), isData).length).toBeGreaterThan(300);
    });

    test('a horizon is black, with one green arrow for its spin', async () => {
      for (const name of ['FARGLASS_HOME', 'VISITUSERHOME']) vi.stubEnv(name, scratchFolder());
      const { hosts } = await startServices({ ask: () => Promise.reject(new Error('Nothing needs asking.')) });
      onTestFinished(() => hosts.close());
      const offscreen = await startOffscreen({
        ...dataHandlers(hosts),
        'colorTables.list': async () => ({ tables: {}, problems: [] }),
      });
      onTestFinished(() => offscreen.close());
      const scene = emptyScene();
      const add = async (file, type, variable, settings, stage) => {
        const { host, path, info } = await describeSource(
          hosts,
          guide(`sec_5/${file}`),
          {},
          new AbortController().signal,
        );
        scene.sources.push({ id: file, host, path, info, revision: 0 });
        const attributes = completeAttributes(plotDefinition(type), settings);
        scene.plots.push({
          id: type,
          type,
          variable,
          attributes,
          sourceId: file,
          viewId: 'view1',
          visible: true,
          operators: [{ ...stage, id: stage.type, enabled: true }],
        });
      };
      await add('bh1.3d', 'Pseudocolor', 'bh1', { colorTableName: 'gray', legendFlag: false }, operator('Delaunay'));
      const arrow = {
        glyphLocation: 'UniformInSpace',
        autoScale: false,
        scale: 110,
        colorByMagnitude: false,
        vectorColor: [0, 255, 0],
      };
      const speck = { minx: -5e-4, maxx: 5e-4, miny: -5e-4, maxy: 5e-4, minz: -5e-4, maxz: 5e-4 };
      await add('spinvec.vtk', 'Vector', 'spinvec', arrow, operator('Box', speck));
      // A half height of 0.2 makes the picture 1000 pixels to the unit, with x to the right and z up.
      scene.views[0].view3D = completeAttributes(View3D, {
        viewNormal: [0, -1, 0],
        viewUp: [0, 0, 1],
        parallelScale: 0.2,
        nearPlane: -0.5,
        perspective: false,
      });
      scene.views[0].annotation = {
        axes3D: { visible: false, triadFlag: false, bboxFlag: false },
        databaseInfoFlag: false,
        userInfoFlag: false,
      };
      const picture = new Pixels(
        Buffer.from((await offscreen.call('snapshot', { scene, viewId: 'view1', width: 400, height: 400 })).png),
      );

      const black = pixelsWhere(picture, (...color) => Math.max(...color) < 30 && color[1] === color[0]);
      expect(black.filter(([x, y]) => Math.hypot(x - 200, y - 200) < 20).length).toBeGreaterThan(250);
      const [along, across] = [(x, y) => (x - y) * Math.SQRT1_2, (x, y) => (x + y - 400) * Math.SQRT1_2];
      const green = pixelsWhere(picture, (red, level, blue) => level > red + 60 && level > blue + 60);
      // The spin is (1.422, 0.138, 1.459) thousandths, and is drawn 110 times as long.
      expect(Math.abs(Math.max(...green.map(([x, y]) => along(x, y))) - 110 * Math.hypot(1.422, 1.459))).toBeLessThan(
        6,
      );
      expect(green.filter(([x, y]) => Math.abs(across(x, y)) > 0.14 * along(x, y) + 2)).toEqual([]);
    });
  },
);
