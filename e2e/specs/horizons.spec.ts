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

  const click = async (button: string, view: number, ...plots: string[]) => {
    await ui.button(button, panel).click();
    for (const plot of plots) await ui.drawn(plot, view);
  };
  const [grid, surfaces] = ['Pseudocolor xy/HYDROBASE--rho', 'Pseudocolor horizons/surface/radius'];
  await click('Spin arrows', 0, 'Vector horizons/center/spinArrow');
  // Each title must still name a single plot.
  await click('Trajectories', 0, 'Pseudocolor horizons/trajectory/time', grid, surfaces);
  await click('Cut xy', 1, 'Mesh horizons/surface', grid);
  await click('Mass', 2, 'Curve ah3/mass');
  await click('Centre x', 2, 'Curve ah1/centerX');
  await expect(ui.plot('Curve ah3/mass')).toHaveCount(0);
});
