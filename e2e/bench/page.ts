import { expect, type Page } from '@playwright/test';
import { decodeFrame } from '../../shared/rpc/frames.ts';
import * as inputs from './inputs.ts';
import { agree, type Case, type Row, seconds } from './measure.ts';
import { withWindow } from './window.ts';

const patiently = expect.configure({ timeout: 300_000 });
/** A longer task is felt as a hitch, and would delay a click on Cancel past its limit. */
const LONGEST_TASK_MS = 200;

/** The page gets a GPU's budget and uploads all its geometry, but the draw calls that a GPU would run are skipped. */
const AS_WITH_GPU = `
  const gl = WebGL2RenderingContext.prototype;
  const { getParameter } = gl;
  gl.getParameter = function (name) { return name === 0x9246 ? 'A GPU' : getParameter.call(this, name); };
  for (const name of ['drawArrays', 'drawElements', 'drawArraysInstanced', 'drawElementsInstanced']) gl[name] = () => {};
  window.longTasks = [];
  new PerformanceObserver((list) => longTasks.push(...list.getEntries().map(({ duration }) => duration)))
    .observe({ type: 'longtask' });`;

const isReducedAndSettled = () => document.querySelector('[data-settled=true]')?.textContent.includes('is reduced to');

const settled = (page: Page) => patiently(page.getByTestId('view').first()).toHaveAttribute('data-settled', 'true');
const isosurface = (contourValue: number[]) => ({ Isosurface: { contourMethod: 'Value', contourValue } });

export const PAGE: Record<string, Case> = {
  async stalls() {
    const [small, path] = [await inputs.smallSeries(), await inputs.gyroid()];
    return withWindow(async ({ app: { page }, driver }) => {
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
        await page.evaluate('longTasks.length = 0');
        const levels = Array.from({ length: count }, (_, at) => (at - (count - 1) / 2) * 0.05);
        const start = performance.now();
        await driver.plot(sourceId, 'Pseudocolor:f', {}, isosurface(levels));
        // Playwright's own assertions would make long tasks in the page.
        await page.waitForFunction(isReducedAndSettled, null, { polling: 100, timeout: 300_000 });
        const whole = (performance.now() - start) / 1000;
        const tasks = await page.evaluate<number[]>('longTasks');
        const longest = Math.max(50, ...tasks);
        rows.push({
          name: `The page's longest task while ${Math.round(count * 4.24)} M triangles arrive as 5 M`,
          ...{
            ours: `${tasks.length > 0 ? '' : 'under '}${longest} ms`,
            other: `the whole picture, ${seconds(whole)}`,
          },
          ...{
            outcome: `${tasks.length} over 50 ms`,
            target: `${LONGEST_TASK_MS} ms`,
            met: longest <= LONGEST_TASK_MS,
          },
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
