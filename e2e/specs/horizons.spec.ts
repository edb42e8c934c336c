import { writeMerger } from '../../server/readers/cactus/testing/merger.ts';
import { needsH5py } from '../../server/readers/hdf5/testing/python.ts';
import { scratchFolder } from '../support/cli.ts';
import { expect, test } from './support/fixtures.ts';

test.skip(!needsH5py('The horizon panel'));

test('a run opens from the file dialog, and each picture of its horizons takes one click', async ({ start }) => {
  const folder = scratchFolder();
  writeMerger(folder);
  const { page, ui } = await start({ args: [folder] });
  const dialog = ui.dialog('Open a file');
  await dialog.getByRole('option', { name: 'merger' }).click();
  await ui.button('Open as a run', dialog).click();
  const panel = page.getByRole('region', { name: 'Horizons' });
  await expect(panel.getByRole('columnheader', { name: 'ah3 largest' })).toBeVisible();
  await expect(panel.getByRole('row', { name: /^Irreducible mass 0.5 0.4 0.8$/ })).toBeVisible();

  for (const [button, plot, view] of [
    ['Spin arrows', 'Vector horizons/center/dimensionlessSpin', 0],
    ['Trajectories', 'Pseudocolor horizons/trajectory/time', 0],
    ['Cut xy', 'Mesh horizons/surface', 1],
    ['Mass', 'Curve ah3/mass', 2],
    ['Centre x', 'Curve ah1/centerX', 2],
  ] as const) {
    await ui.button(button, panel).click();
    await ui.drawn(plot, view);
  }
  await expect(ui.plot('Curve ah3/mass')).toHaveCount(0);
  await expect(ui.plot('Pseudocolor horizons/surface/radius')).toHaveCount(1);
  await expect(ui.plot('Pseudocolor xy/HYDROBASE--rho')).toHaveCount(2);
  await expect(page.locator('[data-state=failed]')).toHaveCount(0);
});
