import { readFile } from 'node:fs/promises';
import AxeBuilder from '@axe-core/playwright';
import { expect as expectBriefly, type Locator, type Page } from '@playwright/test';
import { Pixels } from './pixels.ts';

/** Generous, for a loaded machine. */
export const PATIENCE_MS = 60_000;
const expect = expectBriefly.configure({ timeout: PATIENCE_MS });

/** The window as a user sees it: by roles and labels. */
export class AppWindow {
  readonly inspector: Locator;
  readonly statusBar: Locator;
  readonly queries: Locator;

  constructor(readonly page: Page) {
    this.inspector = page.getByRole('region', { name: 'Inspector' });
    this.statusBar = page.getByRole('contentinfo');
    this.queries = page.getByRole('region', { name: 'Queries' });
  }

  button(name: string | RegExp, within: Page | Locator = this.page): Locator {
    return within.getByRole('button', { name, exact: true });
  }

  dialog(name: string | RegExp): Locator {
    return this.page.getByRole('dialog', { name });
  }

  field(label: string): Locator {
    return this.inspector.getByLabel(label, { exact: true });
  }

  plot(title: string): Locator {
    return this.page.getByRole('listitem', { name: title, exact: true });
  }

  view(index = 0): Locator {
    return this.page.getByTestId('view').nth(index);
  }

  async type(field: Locator, text: string): Promise<void> {
    await field.fill(text);
    await field.press('Enter');
  }

  /** Clicks the option that has this very name. Enter would take a loose match, and some profiles name real hosts. */
  private async pick(search: Locator, name: string): Promise<void> {
    await search.fill(name);
    const names = [name, `${name}…`, `Connect to ${name}`].map((text) => this.page.getByText(text, { exact: true }));
    await this.page
      .getByRole('listbox')
      .getByRole('option')
      .filter({ has: names.reduce((a, b) => a.or(b)) })
      .first()
      .click();
  }

  /** Picks from the search menu that a button opens. */
  async choose(opener: Locator, search: string): Promise<void> {
    await opener.click();
    await this.pick(this.page.getByPlaceholder(/^Search/), search);
  }

  /** Through the command palette, which is there with native menus too. */
  async command(label: string): Promise<void> {
    await expect(this.page.getByRole('main')).toBeVisible();
    await expect(this.page.getByRole('dialog')).toHaveCount(0);
    await this.page.keyboard.press('ControlOrMeta+K');
    await this.pick(this.page.getByLabel('Search commands'), label);
  }

  async browse(host: string): Promise<Locator> {
    await this.command('Open…');
    const dialog = this.dialog('Open a file');
    await this.choose(this.button(/^Host:/, dialog), host);
    return dialog;
  }

  async open(host: string, path: string): Promise<void> {
    const dialog = await this.browse(host);
    await expect(dialog.getByText(/^[\d,]+ items?$/)).toBeVisible();
    await this.type(dialog.getByLabel('Path'), path);
    await expect(dialog).toBeHidden();
  }

  async drawn(title: string, view = 0): Promise<void> {
    await expect(this.plot(title)).toHaveAttribute('data-state', 'shown');
    await expect(this.view(view)).toHaveAttribute('data-settled', 'true');
  }

  /** Runs a query on the selected plot, and returns its value in full. */
  async query(name: string): Promise<number[]> {
    if (!(await this.queries.isVisible())) await this.button('Queries').click();
    await this.choose(this.button(/^Query:/), name);
    await this.button('Run', this.queries).click();
    return (await this.queries.getByTestId('query-value').innerText()).split(',').map(Number);
  }

  /** The numbers of the chart in the query panel, once it is complete, from its CSV. */
  async chartRows(): Promise<number[][]> {
    await expect(this.queries.getByTestId('chart')).toBeVisible();
    await expect(this.button('Stop', this.queries)).toBeHidden();
    const { buffer } = await this.download(() => this.button(/CSV/, this.queries).click());
    const [, ...lines] = buffer.toString().trim().split(/\r?\n/);
    return lines.map((line) => line.split(',').map(Number.parseFloat));
  }

  async pixels(view = 0): Promise<Pixels> {
    return new Pixels(await this.view(view).screenshot());
  }

  async download(start: () => Promise<unknown>): Promise<{ name: string; buffer: Buffer }> {
    const [download] = await Promise.all([this.page.waitForEvent('download'), start()]);
    return { name: download.suggestedFilename(), buffer: await readFile(await download.path()) };
  }

  async upload(start: () => Promise<unknown>, file: { name: string; buffer: Buffer }): Promise<void> {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), start()]);
    await chooser.setFiles({ ...file, mimeType: 'application/octet-stream' });
  }

  /** Legacy mode needs no second page, which Electron cannot open. */
  async expectAccessible({ coloursOnly = false } = {}): Promise<void> {
    const axe = new AxeBuilder({ page: this.page }).setLegacyMode().options({ resultTypes: ['violations'] });
    const { violations } = await (coloursOnly
      ? axe.withRules(['color-contrast', 'link-in-text-block'])
      : axe
    ).analyze();
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect(
      serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
    ).toEqual([]);
  }
}
