import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { PNG } from 'pngjs';
import { writeSample } from '../../electron/sample/write-sample.ts';
import { scratchFolder } from '../support/cli.ts';
import { corpusFolder } from '../support/needs.ts';
import type { AppWindow } from './support/app-window.ts';
import { expect, test } from './support/fixtures.ts';
import { like } from './support/probes.ts';
import { SceneDriver } from './support/scene-driver.ts';

const PLOT = 'Pseudocolor density';
const simulations = corpusFolder('simulations');

/** Drags the first spot that is wholly of the handles' orange. */
async function dragHandle(page: Page, ui: AppWindow): Promise<void> {
  const isOrange = like([240, 140, 0], 5);
  let spot: number[] | undefined;
  await expect
    .poll(async () => {
      const { width, data } = PNG.sync.read(await ui.view().screenshot());
      const around = [-2, 2].flatMap((dx) => [-2, 2].map((dy) => dx + dy * width));
      const at = Array.from({ length: data.length / 4 }).findIndex((_, i) =>
        around.every(
          (offset) =>
            i + offset >= 0 && isOrange(data[4 * (i + offset)], data[4 * (i + offset) + 1], data[4 * (i + offset) + 2]),
        ),
      );
      spot = [at % width, Math.floor(at / width)];
      return at;
    })
    .toBeGreaterThan(0);
  const { x, y } = (await ui.view().boundingBox())!;
  await page.mouse.move(x + spot![0], y + spot![1]);
  await page.mouse.down();
  await page.mouse.move(x + spot![0] + 25, y + spot![1] + 20, { steps: 2 });
  await page.mouse.up();
}

test('each operator draws as the menu adds it, and its plane, box or seeds can be dragged', async ({ start }) => {
  const app = await start({ args: [await writeSample(scratchFolder())] });
  const { page, ui } = app;
  const driver = await SceneDriver.attach(app);
  await ui.drawn(PLOT);
  const expectDrag = async () => {
    const attributes = () => driver.scene.plots.at(-1)!.operators[0].attributes;
    const before = attributes();
    await dragHandle(page, ui);
    await expect.poll(attributes).not.toEqual(before);
  };

  const draggable = ['ThreeSlice', 'Clip', 'Box', 'Cylinder'];
  for (const name of [...draggable, 'Isovolume', 'Threshold', 'Reflect', 'Transform', 'Displace', 'Resample']) {
    await test.step(name, async () => {
      await ui.choose(ui.button('Add operator'), name);
      await expect(ui.plot(PLOT).getByText(name, { exact: true })).toBeVisible();

      await ui.drawn(PLOT);
      expect((await ui.pixels()).colored).toBeGreaterThan(0.002);
      if (draggable.includes(name)) await expectDrag();
      const [{ id: plotId, operators }] = driver.scene.plots;
      await driver.apply({ type: 'removeOperator', plotId, operatorId: operators[0].id });
      await ui.plot(PLOT).getByText('density').click();
    });
  }

  await test.step('field lines from a file of seeds', async () => {
    await driver.apply({ type: 'updatePlot', plotId: driver.scene.plots[0].id, visible: false });
    await ui.choose(ui.button('Add plot'), 'Field lines');
    await page.getByText('IntegralCurve', { exact: true }).click();
    const seeds = { name: 'seeds.txt', buffer: Buffer.from('x y z\r\n4 0 0\r\n0 8 0\r\n') };
    await ui.upload(() => ui.button('Load seeds from a file…').click(), seeds);
    // The lines show their speed, and the gas orbits at one over the root of the radius.
    await expect(page.getByText('Read 2 seeds from seeds.txt.')).toBeVisible();
    const [slowest] = await ui.query('MinMax');
    expect(slowest).toBeCloseTo(8 ** -0.5, 1);
    await expectDrag();
  });

  await test.step('without their operator, field lines say what is missing or become a plain plot', async () => {
    await ui.command('Switch Selected On or Off');
    await expect(ui.inspector).toContainText('IntegralCurve operator, which is missing or switched off');
    await ui.command('Delete Selected');
    await expect(page.getByRole('listitem', { name: PLOT, exact: true }).last()).toHaveAttribute('data-state', 'shown');
  });

  await test.step('a lineout opens as a curve beside the plot', async () => {
    await ui.choose(ui.button('Add operator'), 'Lineout');
    await ui.drawn('Curve density', 1);
    expect((await ui.pixels(1)).colored).toBeGreaterThan(0.0005);
  });
  driver.peer.close();
});

test.describe("on other programs' files", () => {
  test.skip(!simulations);

  test('a material is switched off, and the rest is what remains', async ({ start }) => {
    const { ui } = await start({ args: [join(simulations!, 'visit/utils/multi_rect2d.silo')] });
    await ui.drawn('Pseudocolor d');
    await ui.inspector.getByRole('group', { name: 'Materials' }).getByLabel('1', { exact: true }).uncheck();
    // The sums over materials 2 and 3, worked out from the file with numpy.
    expect(await ui.query('Weighted Variable Sum')).toEqual([expect.closeTo(0.117380909 + 0.0168414079, 5)]);
    await ui.choose(ui.button('Add plot'), 'FilledBoundary');
    await ui.drawn('FilledBoundary mat1');
  });

  test('the coarsest level is switched off, and the next one bounds the mesh', async ({ start }) => {
    const { ui } = await start({ args: [join(simulations!, 'kuibit/tov/output-0000/static_tov/rho.xyz.file_0.h5')] });
    await ui.drawn('Pseudocolor HYDROBASE--rho');
    await ui.inspector
      .getByRole('group', { name: /levels/i })
      .getByLabel('0', { exact: true })
      .uncheck();
    await ui.drawn('Pseudocolor HYDROBASE--rho');
    const volume = await ui.query('Volume');
    // Level 1 reaches 156, which is 19 whole zones of level 0 and half of another.
    expect(volume).toEqual([(19 * 8) ** 3]);
  });
});
