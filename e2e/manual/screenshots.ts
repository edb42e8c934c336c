/** Remakes the manual's pictures in docs/images. After `npm run build`, as root: `npx tsx e2e/manual/screenshots.ts`. */
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { chromium, type Locator } from '@playwright/test';
import { packagePath } from '../../electron/paths.ts';
import { SAMPLE, writeSample } from '../../electron/sample/write-sample.ts';
import { Cluster } from '../cluster/cluster.ts';
import { AppWindow, PATIENCE_MS } from '../specs/support/app-window.ts';
import { CHROMIUM, launchApp } from '../support/app.ts';

const DATA = '/usr/local/data/accretion';

const cluster = await Cluster.start();
const runs = join(cluster.home('astro'), 'runs');
await writeSample(runs);
// The folder is private to the cluster, and its name is the same in every run.
await cluster.run(`mkdir -p ${DATA} && cp -r ${runs}/. ${DATA}`);
const browser = await chromium.launch(CHROMIUM);
const app = await launchApp(browser, {
  args: [`--ssh-config=${cluster.sshConfig}`],
  viewport: { width: 1440, height: 860 },
  colorScheme: 'dark',
});
const { page } = app;
const ui = new AppWindow(page);
page.setDefaultTimeout(2 * PATIENCE_MS);
await mkdir(packagePath('docs/images'), { recursive: true });

async function save(name: string, part?: Locator): Promise<void> {
  await page.mouse.move(720, 850);
  await (part ?? page).screenshot({ path: packagePath('docs/images', `${name}.png`) });
}

async function settle(): Promise<void> {
  await page.waitForFunction(() => !document.querySelector('[data-settled=false], [data-state=computing]'));
}

async function openTheSample(): Promise<void> {
  const files = await ui.browse('cluster');
  await files.getByRole('option', { name: 'runs' }).waitFor();
  await ui.type(files.getByLabel('Path'), DATA);
  await files.getByRole('option', { name: 'disc.pvd' }).click();
  await files.getByText('Time steps').waitFor();
  await save('file-dialog', files);
  await ui.button('Open', files).click();

  const chooser = ui.dialog(/^Start an engine/);
  const request = { Bank: 'astro_lab', 'Time limit': '2:00:00', Nodes: '2', Ranks: '4', 'Threads per rank': '2' };
  for (const [label, text] of Object.entries(request)) await chooser.getByLabel(label).first().fill(text);
  await chooser.getByText(/4 ranks × 2 threads/).waitFor();
  await save('engine-chooser', chooser);
  await ui.button('Submit job').click();
  await ui.drawn('Pseudocolor density');
}

async function showDomains(shown: number[]): Promise<void> {
  const domains = ui.inspector.getByRole('group', { name: 'Domains' });
  for (let domain = 0; domain < SAMPLE.domains; domain++) {
    await domains.getByLabel(String(domain)).setChecked(shown.includes(domain));
  }
}

async function sliceTheMidplane(): Promise<void> {
  await ui.choose(ui.button('Add operator'), 'Slice');
  await ui.field('Normal along').selectOption('Z axis');
  await ui.field('Project to 2D').uncheck();
}

/** The disc with a wedge cut away, down to the midplane and its mesh. */
async function drawTheDisc(): Promise<void> {
  await ui.choose(ui.field('Colour table'), 'inferno');
  await ui.field('Scale').selectOption('Log');
  await ui.command('Duplicate Plot');
  await ui.button('Pseudocolor density').nth(1).click();
  await ui.field('Legend').uncheck();
  await sliceTheMidplane();
  await ui.choose(ui.button('Add plot'), 'Mesh');
  await ui.button('Mesh mesh').click();
  await ui.type(ui.field('Opacity'), '0.3');
  await showDomains([7]);
  await sliceTheMidplane();

  await ui.button('Annotations and Camera').click();
  await ui.field('Bounding box').uncheck();
  await ui.inspector.getByRole('group', { name: '3D axes' }).getByLabel('Axes', { exact: true }).uncheck();
  await ui.inspector.getByText('Camera', { exact: true }).click();
  await ui.type(ui.field('Towards the camera x'), '0.3 -0.72 0.62');
  await ui.type(ui.field('Pan 1'), '0 0.02');
  await ui.type(ui.field('Zoom'), '1.3');
  await ui.type(page.getByLabel('Step', { exact: true }), '4');
  await ui.button('Pseudocolor density').first().click();
  await showDomains([0, 1, 2, 3, 4]);
  await ui.field('Variable').scrollIntoViewIfNeeded();
  await page.getByTestId('plot-progress').click();
  await settle();
  await save('window');
}

async function analyseIt(): Promise<void> {
  await ui.command('Light Theme');
  await ui.button('Expressions').click();
  const editor = ui.dialog('Expressions');
  await editor.getByLabel('Name').fill('inflow');
  await editor.getByLabel('Definition').fill('-density * dot(velocity, normalize(coord(mesh)))');
  await editor.getByText(/^A scalar/).waitFor();
  await save('expressions', editor);
  await ui.button('Save', editor).click();
  await ui.button('Close', editor).click();

  await ui.button('Queries').click();
  await ui.button('New View').click();
  await page.getByRole('region', { name: 'View 2' }).waitFor();
  await ui.button('View 1').click();
  await ui.button('Reset Camera').click();
  await ui.button('View 2').click();
  await ui.command('Add Pseudocolor of inflow');
  await ui.button('Pseudocolor inflow').click();

  await sliceTheMidplane();
  await ui.field('Project to 2D').check();
  await ui.button('Lineout').click();
  await settle();
  const { width, height } = (await ui.view(1).boundingBox())!;
  const at = (x: number, y: number) => ({ x: x * width, y: y * height });
  await ui.view(1).dragTo(ui.view(1), { sourcePosition: at(0.7, 0.48), targetPosition: at(0.9, 0.36) });
  await page.getByTestId('chart').waitFor();
  await ui.button('Stop', ui.queries).waitFor({ state: 'hidden' });
  await settle();
  await save('analysis');
}

try {
  await openTheSample();
  await drawTheDisc();
  await analyseIt();
} finally {
  await app.quit();
  await browser.close();
  await cluster.stop();
}
