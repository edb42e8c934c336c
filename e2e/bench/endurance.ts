import { setTimeout as sleep } from 'node:timers/promises';
import { requestFor } from '../../shared/scene/requests.ts';
import type { SceneDriver } from '../specs/support/scene-driver.ts';
import * as inputs from './inputs.ts';
import { median, megabytes, memoryOf, type Row } from './measure.ts';
import { browserPid, enginePid, withWindow } from './window.ts';

const STEPS_PER_SECOND = '5';
const EDIT_MS = 1500;
const FLAT = 1.15;

/** One round of what a user does. Levels and planes never repeat, so that no cache can fill up and then rest. */
async function* edits(driver: SceneDriver, path: string, sourceId: string, plotId: string): AsyncGenerator<unknown> {
  const { page, peer } = driver;
  const plot = () => driver.scene.plots.find(({ id }) => id === plotId)!;
  for (let round = 0; ; round++) {
    const level = Math.sin(round);
    const attributes = { contourValue: [level] };
    yield driver.apply({ type: 'updateOperator', plotId, operatorId: plot().operators[0].id, attributes });
    yield driver.set(plotId, { colorTableName: ['magma', 'viridis', 'RdBu'][round % 3] });
    yield driver.apply({ type: 'updatePlot', plotId, variable: 'gh'[round % 2] });

    const spec = ['Mesh:mesh', 'Contour:g', 'Pseudocolor:h'][round % 3];
    const slice = { originType: 'Percent', originPercent: 50 + 40 * level, project2d: false };
    const added = await driver.plot(sourceId, spec, {}, { Slice: slice });
    yield added;
    const { x, y, width, height } = (await page.getByTestId('view').first().boundingBox())!;
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width / 2 + 40 * level, y + height / 2 + 10, { steps: 2 });
    yield page.mouse.up();
    yield driver.apply({ type: 'removePlot', plotId: added });
    yield peer.call('scene.undo', null);
    yield peer.call('scene.redo', null);

    const { host, pipeline } = requestFor(driver.scene, plot())!;
    yield peer.call('engine.query', { host, pipeline, name: 'MinMax', args: {} });
    const viewId = await driver.apply({ type: 'addView' });
    const other = await driver.open(`${path}.d/${round % inputs.SMALL_STEPS}.vti`);
    yield driver.plot(other, 'Pseudocolor:f', {}, { Slice: { ...slice, project2d: true } }, viewId);
    yield driver.apply({ type: 'removeView', viewId }, { type: 'removeSource', sourceId: other });
  }
}

/** Plays a series and edits its plots for so long. Memory is as the system sees it, with no collection forced. */
export async function endurance(minutes: number): Promise<Row[]> {
  const path = await inputs.smallSeries();
  return withWindow(async ({ browser, app, driver }) => {
    const { page } = app;
    const errors: Error[] = [];
    page.on('pageerror', (error) => errors.push(error));
    const sourceId = await driver.open(path);
    const isosurface = { contourMethod: 'Value', contourValue: [0], variable: 'f' };
    const plotId = await driver.plot(sourceId, 'Pseudocolor:g', {}, { Isosurface: isosurface });
    await page.getByRole('listitem').filter({ hasText: 'Isosurface' }).first().waitFor();
    await page.getByLabel('Steps per second').selectOption(STEPS_PER_SECOND);
    await page.getByRole('button', { name: 'Play', exact: true }).click();
    let [steps, state] = [0, 0];
    const watching = driver.peer.call('scene.watch', null, {
      onItem({ scene }) {
        if (scene.views[0].state !== state) steps++;
        state = scene.views[0].state;
      },
    });
    watching.catch(() => {});
    while (steps < 3) await sleep(100);

    const processes = Object.entries({
      page: await browserPid(browser, 'renderer'),
      'GPU process': await browserPid(browser, 'GPU'),
      'main process': app.pid,
      engine: enginePid(app),
    });
    const start = performance.now();
    const samples: { minute: number; steps: number; bytes: number[] }[] = [];
    for await (const _ of edits(driver, path, sourceId, plotId)) {
      await sleep(EDIT_MS);
      if (errors.length > 0) throw errors[0];
      const minute = (performance.now() - start) / 60_000;
      const bytes = processes.map(([, pid]) => memoryOf(pid, 'VmRSS'));
      if (Math.floor(minute) > Math.floor(samples.at(-1)?.minute ?? 0)) {
        const sizes = processes.map(([name], at) => `${name} ${megabytes(bytes[at])}`);
        console.error(`Minute ${Math.floor(minute)}, step ${steps}: ${sizes.join(', ')}`);
      }
      samples.push({ minute, steps, bytes });
      if (minute >= minutes) break;
    }
    enginePid(app);

    // The first sixth warms the processes up. The second is compared with the last.
    const [early, late] = [1, 5].map((sixth) => {
      const [from, to] = [sixth, sixth + 1].map((count) => (count * minutes) / 6);
      const within = samples.filter(({ minute }) => minute >= from && minute < to);
      if (!(within.at(-1)?.steps > within[0]?.steps)) throw new Error(`Nothing was played after minute ${from}.`);
      return { label: `minutes ${+from.toFixed(1)} to ${+to.toFixed(1)}`, within };
    });
    return processes.map(([name], at): Row => {
      const [before, after] = [early, late].map(({ within }) => median(within.map(({ bytes }) => bytes[at])));
      return {
        name: `${minutes} minutes, ${steps} steps and ${samples.length} edits: the ${name}'s median memory, ${late.label}`,
        ...{ ours: megabytes(after), other: `${early.label}, ${megabytes(before)}` },
        ...{ outcome: `${(after / before).toFixed(2)}x`, target: `flat (${FLAT}x)`, met: after / before <= FLAT },
      };
    });
  });
}
