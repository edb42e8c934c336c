import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { corpusFolder } from '../../../e2e/support/needs.ts';
import { valuesAt } from '../../horizons/quantities.ts';
import { reportOn } from '../../horizons/report.ts';
import { meshBounds } from '../../mesh/measures/extents.ts';
import { Rig } from '../../pipeline/testing/in-process.ts';
import { openDatabase } from '../open.ts';
import { pointsOf } from '../testing/read.ts';
import { parseParameters } from './parameters.ts';
import { readShape } from './shape-file.ts';
import { closedVolume } from './testing/surfaces.ts';

const corpus = corpusFolder('simulations') ?? '';
const all: any[] = corpus ? JSON.parse(readFileSync(join(corpus, 'expected.json'), 'utf8')).cases : [];
const cases = (format: string) => all.filter((one) => one.format === format);
const near = (value: any): any => (Array.isArray(value) ? value.map(near) : expect.closeTo(value, 5));

async function curve(folder: string, name: string) {
  const step = await (await openDatabase(join(corpus, folder))).step(0);
  const { mesh, fields } = await (await step.domain(name, 0)).read({ variables: [name] });
  return { times: pointsOf(mesh).filter((_, at) => at % 3 === 0), values: [...fields.get(name)!.values] };
}

describe.runIf(corpus)('Cactus runs that others wrote', () => {
  it.each(cases('cactus-horizons'))('$entry', async ({ entry, computed }) => {
    const report = await reportOn(await openDatabase(join(corpus, entry)));
    expect(report.horizons).toHaveLength(computed.horizonCount);
    if (!computed.largestByMeanRadiusIsTied)
      expect(report).toMatchObject({
        largest: computed.largestByMeanRadius,
        formationTime: computed.formationTimeOfLargest,
      });
    for (const { final, ...horizon } of report.horizons) {
      const known = computed.horizons[horizon.index];
      const { mergedRows: rows, firstTime: formationTime, lastTime, firstIteration, lastIteration } = known;
      expect(horizon).toMatchObject({ rows, formationTime, lastTime, firstIteration, lastIteration });
      expect([horizon.maxMeanRadius, final.irreducibleMass, final.area, final.meanRadius]).toEqual(
        near([known.maxMeanRadius, known.finalIrreducibleMass, known.finalArea, known.finalMeanRadius]),
      );
      expect([final.centerX, final.centerY, final.centerZ]).toEqual(near(known.finalCentroid));
      expect([final.circumferenceXY, final.circumferenceXZ, final.circumferenceYZ]).toEqual(
        near(known.finalCircumferences),
      );
      const index = computed.horizonToMeasureIndex?.[horizon.index];
      const [measured, maya] = [computed.quasiLocalMeasures?.lastRow[index], computed.ihspin?.[index]];
      if (measured) {
        expect([final.mass, final['qlm/irreducibleMass'], final.spin, final.spinZ, final.dimensionlessSpin]).toEqual(
          ['qlm_mass', 'qlm_irreducible_mass', 'qlm_spin', 'qlm_coordspinz', 'dimensionlessSpin'].map((key) =>
            expect.closeTo(measured[key], 8),
          ),
        );
      } else if (maya) {
        expect([final.spinX, final.spinY, final.spinZ]).toEqual(near(maya.finalSpin));
        expect((await curve(entry, `${horizon.name}/spinZ`)).times).toHaveLength(maya.mergedRows);
      } else expect([final.mass, report.notes[0]]).toEqual([null, expect.stringContaining('no .par file')]);
    }
    if (computed.quasiLocalMeasures) {
      const { times, values } = await curve(entry, 'scalar/qlm_mass[1]');
      const { mergedRows, lastRow } = computed.quasiLocalMeasures;
      expect([times.length, values.at(-1)]).toEqual([mergedRows, near(lastRow[1].qlm_mass)]);
    }
    for (const [name, shape] of Object.entries<any>(computed.shapes ?? {})) {
      const { mesh } = await readShape(join(corpus, entry, name));
      expect([mesh.points.length / 3, meshBounds(mesh)]).toEqual([shape.distinctPoints, near(shape.bounds)]);
      expect(closedVolume(mesh)).toBeGreaterThan(0.99 * (4 / 3) * Math.PI * shape.radiusRange[0] ** 3);
    }
  });

  it('draws surfaces with the centre and radius of their diagnostics', async () => {
    const path = join(corpus, 'kuibit/horizons');
    const { timeline, horizons } = await openDatabase(path);
    expect(timeline).toMatchObject({ times: [0, 0.8, 6.4], cycles: [0, 128, 1024] });
    const rig = new Rig(path);
    for (const [state, time] of timeline.times.entries()) {
      const [radius, ...center] = (await valuesAt(
        horizons![0],
        ['meanRadius', 'centerX', 'centerY', 'centerZ'],
        time,
      ))!;
      const drawn = { variable: 'ah1/surface/radius', state };
      const centroid: number[] = await rig.value('Centroid', { variable: 'ah1/surface/index', state });
      // The finder averages over angles about its origin, and the query over area.
      expect(Math.hypot(...centroid.map((value, axis) => value - center[axis]))).toBeLessThan(0.015 * radius);
      expect((await rig.value('Average Value', drawn)) / radius).toBeCloseTo(1, 3);
    }
  });

  it.each(cases('cactus-scalar-ascii'))('$entry', async ({ entry, computed }) => {
    const { times, values } = await curve('kuibit/tov', `${entry.split('.').at(-2)}/rho`);
    expect([times, values.at(-1)! / computed.lastValue]).toEqual([computed.times, near(1)]);
  });

  it('reads parameter files', () => {
    for (const { files, computed } of [...cases('cactus-par'), ...cases('cactus-horizons')]) {
      const file = files.find((name: string) => name.endsWith('.par'));
      const parameters = parseParameters(file ? readFileSync(join(corpus, file), 'utf8') : '');
      expect(Object.fromEntries(parameters)).toMatchObject(computed.someParameters ?? computed.parameters ?? {});
    }
  });
});
