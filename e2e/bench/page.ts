import { expect, type Page } from '@playwright/test';
import { decodeFrame } from '../../shared/rpc/frames.ts';
import * as inputs from './inputs.ts';
import { agree, type Case, type Row, seconds, shownTiming, type Timing } from './measure.ts';
import { browserPid, withWindow } from './window.ts';

const patiently = expect.configure({ timeout: 300_000 });
/** A longer task is felt as a hitch, and would delay a click on Cancel past its limit. */
const LONGEST_TASK = 0.2;

/** The page gets a GPU's budget and uploads all its geometry, but the draw calls that a GPU would run are skipped. */
const AS_WITH_GPU = `
  const gl = WebGL2RenderingContext.prototype;
  const { getParameter } = gl;
  gl.getParameter = function (name) { return name === 0x9246 ? 'A GPU' : getParameter.call(this, name); };
  for (const name of ['drawArrays', 'drawElements', 'drawArraysInstanced', 'drawElementsInstanced']) gl[name] = () => {};`;

const isReducedAndSettled = () => document.querySelector('[data-settled=true]')?.textContent.includes('is reduced to');

const settled = (page: Page) => patiently(page.getByTestId('view').first()).toHaveAttribute('data-settled', 'true');
const isosurface = (contourValue: number[]) => ({ Isosurface: { contourMethod: 'Value', contourValue } });

function mainThreadTasks(trace: Buffer, pid: number): Timing[] {
  const events: any[] = JSON.parse(trace.toString()).traceEvents.filter((event) => event.pid === pid);
  const { tid } = events.find(({ args }) => args?.name === 'CrRendererMain');
  const tasks = events.filter((event) => event.tid === tid && event.name.endsWith('RunTask') && event.dur);
  if (tasks.length === 0) throw new Error('The trace has no task of the page.');
  return tasks.map(({ dur, tdur = 0 }) => ({ wall: dur / 1e6, cpu: tdur / 1e6 }));
}

export const PAGE: Record<string, Case> = {
  async stalls() {
    const [small, path] = [await inputs.smallSeries(), await inputs.gyroid()];
    return withWindow(async ({ browser, app: { page }, driver }) => {
      await page.addInitScript(AS_WITH_GPU);
      await page.reload();
      // The first picture of a session also compiles the shaders.
      await driver.plot(await driver.open(small), 'Pseudocolor:f', {}, isosurface([0]));
      await page.getByText('Isosurface').first().waitFor();
      await settled(page);
      const sourceId = await driver.open(path);
      const rows: Row[] = [];
      for (const count of [3, 12]) {
        await driver.clear();
        await patiently(page.getByText('Isosurface')).toHaveCount(0);
        await browser.startTracing(page, { categories: ['toplevel'] });
        const levels = Array.from({ length: count }, (_, at) => (at - (count - 1) / 2) * 0.05);
        const start = performance.now();
        await driver.plot(sourceId, 'Pseudocolor:f', {}, isosurface(levels));
        // Playwright's own assertions would make long tasks in the page.
        await page.waitForFunction(isReducedAndSettled, null, { polling: 100, timeout: 300_000 });
        const whole = (performance.now() - start) / 1000;
        const tasks = mainThreadTasks(await browser.stopTracing(), await browserPid(browser, 'renderer'));
        const longest = (key: keyof Timing): number => Math.max(...tasks.map((task) => task[key]));
        rows.push({
          name: `The page's longest task while ${Math.round(count * 4.24)} M triangles arrive as 5 M`,
          ours: shownTiming({ wall: longest('wall'), cpu: longest('cpu') }),
          other: `the whole picture, ${seconds(whole)}`,
          outcome: `${tasks.filter(({ wall }) => wall > 0.05).length} over 0.05 s`,
          ...{ target: `${LONGEST_TASK} s`, met: longest('wall') <= LONGEST_TASK },
        });
      }
      return rows;
    });
  },

  async revisit() {
    const path = await inputs.smallSeries();
    return withWindow(async ({ app: { page }, driver }) => {
      const asked: number[] = [];
      page.on('websocket', (socket) =>
        socket.on('framesent', ({ payload }) => {
          const { method, params } = decodeFrame(Uint8Array.from(payload as Buffer)) as any;
          if (method === 'engine.draw') asked.push(params.pipeline.state);
        }),
      );
      await page.reload();
      await driver.plot(await driver.open(path), 'Pseudocolor:f', {}, isosurface([0]));
      const goTo = async (state: number): Promise<void> => {
        await driver.apply({ type: 'setTime', viewId: 'view1', state });
        await patiently(page.getByRole('slider').first()).toHaveAttribute('aria-valuenow', `${state}`);
        await settled(page);
      };
      const steps = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
      let prefetched = 0;
      for (const state of steps) {
        await goTo(state);
        const ahead = expect.poll(() => asked, { timeout: 10_000 }).toContain(state + 1);
        prefetched += await ahead.then(
          () => 1,
          () => 0,
        );
      }
      agree('The steps asked for', asked.slice(0, steps.length), steps, 0);
      const before = asked.length;
      for (const state of steps.toReversed()) await goTo(state);
      const again = asked.slice(before).filter((state) => steps.includes(state)).length;
      return [
        {
          ...{
            name: 'Ten steps forward in the window, and back',
            ours: `${again} requests on the way back`,
            other: '',
          },
          ...{ outcome: `next step prefetched ${prefetched} times of 10`, target: 'none; always' },
          met: again === 0 && prefetched === steps.length,
        },
      ];
    });
  },
};
