import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { BufferSource, Input, MP4 } from 'mediabunny';
import { PNG } from 'pngjs';
import { Annotation } from '../../shared/definitions/views/annotation.ts';
import { type AppSettings, launchApp } from '../support/app.ts';
import { scratchFolder } from '../support/cli.ts';
import { AppWindow } from './support/app-window.ts';
import { expect, test } from './support/fixtures.ts';
import { VIRIDIS } from './support/pixels.ts';
import { colorAt, colorful, expectColor, like, regionOf } from './support/probes.ts';
import { SceneDriver } from './support/scene-driver.ts';
import { SLAB, slabPart, writeSlab } from './support/slab.ts';

const SETTINGS: AppSettings = { viewport: { width: 1100, height: 560 } };
const NO_LEGEND = { legendFlag: false };
const ON_TOP = { Slice: { axisType: 'ZAxis', originType: 'Percent', originPercent: 50 } };
const rich = (...color: number[]): boolean => colorful(...color) && color[0] + color[1] + color[2] < 560;

test.describe('a view', () => {
  let app: Awaited<ReturnType<typeof launchApp>>;
  let page: Page;
  let ui: AppWindow;
  let driver: SceneDriver;
  let slab: string;
  const errors: Error[] = [];

  test.beforeAll(async ({ browser }) => {
    app = await launchApp(browser, SETTINGS);
    page = app.page.on('pageerror', (error) => errors.push(error));
    ui = new AppWindow(page);
    driver = await SceneDriver.attach(app);
    slab = await driver.open(writeSlab(scratchFolder()));
    const axes3D = { ...Annotation.fields.axes3D.default, triadFlag: false };
    await driver.apply({ type: 'updateView', viewId: 'view1', annotation: { axes3D } });
  });
  test.beforeEach(async () => {
    await driver.clear();
    await driver.apply({ type: 'setTime', viewId: 'view1', state: 0 });
    await driver.see((picture) => expect(regionOf(picture, colorful).count).toBe(0));
  });
  test.afterAll(async () => {
    driver.peer.close();
    await app.quit();
    expect(errors).toEqual([]);
  });

  /** From fractions of the view, from its lower left, to the page's pixels. */
  async function placeOf(x: number, y: number, view = 0): Promise<[number, number]> {
    const box = (await ui.view(view).boundingBox())!;
    return [box.x + x * box.width, box.y + (1 - y) * box.height];
  }

  async function drag(from: [number, number], by: [number, number], button: 'left' | 'right' = 'left'): Promise<void> {
    await page.mouse.move(...from);
    await page.mouse.down({ button });
    await page.mouse.move(from[0] + by[0], from[1] + by[1], { steps: 2 });
    await page.mouse.up({ button });
  }

  async function shown(): Promise<PNG> {
    await driver.see((picture) => expect(regionOf(picture, rich).count).toBeGreaterThan(2000));
    return driver.picture();
  }

  const camera = (view = 0): any => driver.scene.views[view].view3D;

  test('turns, zooms and resets by mouse and keyboard, and a linked view follows', async () => {
    await driver.plot(slab, 'Pseudocolor:ramp', NO_LEGEND);
    const first = await shown();
    await drag(await placeOf(0.5, 0.5), [Math.PI / 0.007 / 2, 0]);
    await expect.poll(() => camera()?.viewNormal[0]).toBeLessThan(-0.8);
    await page.keyboard.press('0');
    await expect.poll(camera).toBeNull();
    await driver.see((picture) => expect(picture.data.equals(first.data)).toBe(true));
    await page.keyboard.press('-');
    await driver.see((picture) =>
      expect(regionOf(picture, rich).count / regionOf(first, rich).count).toBeCloseTo(0.8 ** 2, 1),
    );

    const viewId = await driver.apply({ type: 'addView' });
    await driver.apply(
      ...['view1', viewId].map((id) => ({ type: 'updateView', viewId: id, linkCamera: true }) as const),
    );
    await driver.plot(slab, 'Pseudocolor:ramp', NO_LEGEND, {}, viewId);
    await ui.view(1).hover();
    await driver.see((picture) => expect(regionOf(picture, rich).count).toBeGreaterThan(500), 1);
    await page.mouse.wheel(0, 300);
    await expect(async () => {
      const [left, right] = [await driver.picture(0), await driver.picture(1)].map((picture) =>
        regionOf(picture, rich),
      );
      expect(camera(0)).toEqual(camera(1));
      expect(left.count / right.count).toBeCloseTo(1, 1);
    }).toPass({ timeout: 45_000 });
    await driver.apply({ type: 'removeView', viewId }, { type: 'updateView', viewId: 'view1', linkCamera: false });
  });

  test('in 2D has the proportions of its data, and is moved by a drag', async () => {
    await driver.plot(slab, 'Pseudocolor:stripe', NO_LEGEND, ON_TOP);
    const picture = await shown();
    const { left, right, bottom, top } = regionOf(picture, colorful);
    expect(((right - left) * picture.width) / ((top - bottom) * picture.height)).toBeCloseTo(2, 1);
    expectColor(picture, left + 0.24 * (right - left), 0.5, VIRIDIS.low);
    expectColor(picture, left + 0.76 * (right - left), 0.5, VIRIDIS.high);
    await drag(await placeOf(0.5, 0.5), [40, 0]);
    await driver.see((moved) => expect((regionOf(moved, colorful).left - left) * picture.width).toBeCloseTo(40, -0.5));
  });

  test('shows a step again without its files, and never passes off an old step as a new one', async () => {
    const folder = scratchFolder();
    const source = await driver.open(writeSlab(folder));
    writeFileSync(join(folder, 'parts/part1_2.vti'), slabPart(1, 2).slice(0, 400));
    await driver.plot(
      source,
      'Pseudocolor:ramp',
      { ...NO_LEGEND, minFlag: true, min: 4, maxFlag: true, max: 10 },
      ON_TOP,
    );
    const goTo = (state: number) => driver.apply({ type: 'setTime', viewId: 'view1', state });
    const isColored = (color: number[]) => driver.see((picture) => expectColor(picture, 0.5, 0.5, color));
    await isColored(VIRIDIS.low);
    await goTo(1);
    await isColored(VIRIDIS.high);
    await goTo(2);
    await expect(ui.plot('Pseudocolor ramp')).toHaveAttribute('data-state', 'failed');
    await expect(ui.view()).toContainText('Pseudocolor of ramp is an earlier result (t = 0.5)');
    await isColored(VIRIDIS.high);
    rmSync(join(folder, 'parts'), { recursive: true });
    await page.evaluate(() => {
      const { bufferData } = WebGL2RenderingContext.prototype as any;
      Object.assign(window, { uploads: 0 });
      (WebGL2RenderingContext.prototype as any).bufferData = function (...given: unknown[]) {
        (window as any).uploads++;
        bufferData.apply(this, given);
      };
    });
    await goTo(0);
    await isColored(VIRIDIS.low);
    expect(await page.evaluate(() => (window as any).uploads)).toBe(0);
    await expect(ui.view()).not.toContainText('earlier');
    await driver.apply({ type: 'removeSource', sourceId: source });
  });

  test('has a handle that drags a slice along its normal', async () => {
    await driver.plot(slab, 'Pseudocolor:ramp', NO_LEGEND, {
      Slice: { axisType: 'XAxis', originIntercept: 1, project2d: false },
    });
    const view3D = {
      viewNormal: [0, 0, 1],
      viewUp: [0, 1, 0],
      focus: [1, 1, 0.5],
      parallelScale: 2,
      perspective: false,
      imageZoom: 1,
      imagePan: [0, 0],
    };
    await driver.apply({ type: 'setCamera', viewId: 'view1', view3D });
    await ui.drawn('Pseudocolor ramp');
    await ui.plot('Pseudocolor ramp').getByText('Slice', { exact: true }).click();
    const { height } = (await ui.view().boundingBox())!;
    await drag(await placeOf(0.5, 0.5), [height / 4, 30]);
    await expect
      .poll(() => driver.scene.plots[0].operators[0].attributes.originPoint)
      .toEqual([2, 1, 0.5].map((part) => expect.closeTo(part, 1)));
    expect(camera()).toMatchObject(view3D);
    const handles = async () => regionOf(PNG.sync.read(await ui.view().screenshot()), like([240, 140, 0], 5)).count;
    expect(await handles()).toBeGreaterThan(50);
    await ui.plot('Pseudocolor ramp').getByText('ramp').click();
    await expect.poll(handles).toBe(0);
  });

  test('is saved as an image, as geometry and as a movie', async () => {
    await driver.plot(slab, 'Pseudocolor:ramp', {
      ...NO_LEGEND,
      minFlag: true,
      min: 4,
      maxFlag: true,
      max: 10,
      lightingFlag: false,
    });
    await shown();
    const save = async (format: string, sized = true) => {
      await ui.command('Save Window…');
      const dialog = ui.dialog('Save Window');
      await dialog.getByLabel('Format').selectOption(format);
      if (sized) await dialog.getByLabel('Width').fill('321');
      if (sized) await dialog.getByLabel('Height').fill('240');
      const { name, buffer } = await ui.download(() => ui.button('Save', dialog).click());
      expect(name).toBe(`farglass.${format}`);
      return buffer;
    };
    const image = PNG.sync.read(await save('png'));
    expect([image.width, image.height]).toEqual([321, 240]);
    expectColor(image, 0.5, 0.5, VIRIDIS.low);
    expect((await save('stl', false)).readUInt32LE(80)).toBe(2 * 2 * (16 * 8 + 16 * 4 + 8 * 4));

    const zip = (await save('zip')).toString('latin1');
    expect([...new Set(zip.match(/farglass\d+\.png/g))]).toEqual([
      'farglass0000.png',
      'farglass0001.png',
      'farglass0002.png',
    ]);
    const frames = zip.match(/\x89PNG.*?IEND.{4}/gs)!.map((bytes) => PNG.sync.read(Buffer.from(bytes, 'latin1')));
    expect(frames.map((frame) => colorAt(frame, 0.5, 0.5))).toEqual([VIRIDIS.low, VIRIDIS.high, VIRIDIS.high]);

    const track = (await new Input({
      source: new BufferSource(await save('mp4')),
      formats: [MP4],
    }).getPrimaryVideoTrack())!;
    expect([track.displayWidth, track.displayHeight, (await track.computePacketStats()).packetCount]).toEqual([
      322,
      240,
      SLAB.steps,
    ]);
  });

  test('gets a text, a time slider, a placed legend and a pick letter from the inspector, and undoes them', async () => {
    const MAGENTA = [255, 0, 255];
    await driver.plot(slab, 'Pseudocolor:ramp', { colorTableName: 'gray' }, ON_TOP);
    await driver.apply({ type: 'setTime', viewId: 'view1', state: 1 });
    await ui.plot('Pseudocolor ramp').getByText('ramp').click();
    await ui.inspector.getByText('Legend place and format').click();
    await ui.field('In the left column').uncheck();
    await ui.type(ui.field('Upper left corner 1'), '0.8');
    await ui.field('Box').check();
    await ui.field('Box colour').fill('#00ff00');
    await driver.see((picture) => expect(regionOf(picture, like([205, 255, 205], 3)).left).toBeCloseTo(0.79, 1));

    await drag(await placeOf(0.81, 0.8), [-(await ui.view().boundingBox())!.width / 4, 0]);
    await expect.poll(() => driver.scene.plots[0].legend?.position).toEqual([expect.closeTo(0.55, 2), 0.9]);
    expect(driver.scene.views[0].view3D ?? driver.scene.views[0].view2D).toBeNull();

    await ui.button('Pick').click();
    await page.mouse.click(...(await placeOf(0.4, 0.5)));
    await expect.poll(() => driver.scene.plots[0].marks).toMatchObject([{ label: 'A' }]);
    await ui.button('Clear marks').click();
    await expect.poll(() => driver.scene.plots[0].marks).toEqual([]);
    await ui.button('Close queries').click();

    await ui.button('Annotations and Camera').click();
    const add = async (name: string) => {
      await ui.button('Add annotation').click();
      await page.getByRole('menuitem', { name, exact: true }).click();
      return ui.inspector.getByRole('region', { name, exact: true });
    };
    const text = await add('Text');
    await ui.type(text.getByLabel('Text', { exact: true }), 'Run 7');
    await expect.poll(() => driver.scene.views[0].annotation.texts).toMatchObject([{ text: 'Run 7' }]);
    await (await add('Time slider')).getByLabel('Elapsed', { exact: true }).fill('#ff00ff');
    // The second of three steps fills half of a bar that starts at 0.7 and is 0.27 wide.
    await driver.see((picture) => expect(regionOf(picture, like(MAGENTA)).right).toBeCloseTo(0.835, 2));
    await drag(await placeOf(0.8, 0.08), [0, -(await ui.view().boundingBox())!.height / 2]);
    await driver.see((picture) => expect(regionOf(picture, like(MAGENTA)).top).toBeCloseTo(0.6, 2));
    await ui.expectAccessible();
    for (let step = 0; step < 5; step++) await driver.peer.call('scene.undo', null);
    await expect.poll(() => driver.scene.views[0].annotation.texts).toBeUndefined();
    await driver.see((picture) => expect(regionOf(picture, like(MAGENTA)).count).toBe(0));
  });

  test('takes a colour table made in the editor', async () => {
    await driver.plot(slab, 'Pseudocolor:stripe', { ...NO_LEGEND, colorTableName: 'difference' }, ON_TOP);
    await ui.plot('Pseudocolor stripe').getByText('stripe').click();
    await ui.command('Colour Tables…');
    const dialog = ui.dialog('Colour Tables');
    await ui.button('Point 3', dialog).click();
    await dialog.getByLabel('Colour', { exact: true }).fill('#00c864');
    await dialog.getByLabel('Save as').fill('mint');
    await ui.button('Save', dialog).click();
    await driver.see((picture) => expect(regionOf(picture, like([0, 200, 100], 0)).count).toBeGreaterThan(2000));
    expect(Object.keys((await driver.peer.call('colorTables.list', null)).tables)).toEqual(['mint']);
    await driver.peer.call('colorTables.save', {
      name: 'rust',
      table: { controlPoints: [{ colors: [200, 90, 0, 255], position: 0 }] },
    });
    await driver.set(driver.scene.plots[0].id, { colorTableName: 'rust' });
    await driver.see((picture) => expectColor(picture, 0.5, 0.5, [200, 90, 0]));
  });

  test('draws a volume with the opacity that is drawn over its histogram', async () => {
    await driver.plot(slab, 'Volume:ramp', { ...NO_LEGEND, resampleTarget: 4000, samplesPerRay: 100 });
    await ui.plot('Volume ramp').getByText('ramp').click();
    const whole = regionOf(await shown(), colorful);
    await ui.button('Clear', ui.inspector).click();
    await driver.see((picture) => expect(regionOf(picture, colorful).count).toBe(0));
    const graph = (await ui.inspector.getByLabel('Opacity against value').boundingBox())!;
    await drag([graph.x + 0.75 * graph.width, graph.y + graph.height / 2], [graph.width / 2, 0]);
    await expect
      .poll(() => [180, 200, 255].map((i) => (driver.scene.plots[0].attributes.freeformOpacity as number[])[i]))
      .toEqual([0, 127, 127].map((byte) => expect.closeTo(byte, -1)));
    const part = regionOf(await shown(), colorful);
    expect(part.left).toBeGreaterThan((whole.left + whole.right) / 2 - 0.05);
  });

  test('says that it is reduced, and shows every zone once it is zoomed in', async () => {
    const path = join(scratchFolder(), 'chequers.vtk');
    const side = 520;
    const chequers = Array.from({ length: side ** 2 }, (_, at) => (at + Math.floor(at / side)) % 2);
    writeFileSync(
      path,
      `# vtk DataFile Version 3.0\nchequers\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS ${side + 1} ${side + 1} 1
ORIGIN 0 0 0\nSPACING 1 1 1\nCELL_DATA ${side ** 2}\nSCALARS c float\nLOOKUP_TABLE default\n${chequers.join(' ')}\n`,
    );
    await driver.plot(await driver.open(path), 'Pseudocolor:c', NO_LEGEND);
    await expect(ui.view()).toContainText(/is reduced to .* triangles$/);
    const view2D = { windowCoords: [200, 208, 300, 308], viewportCoords: [0, 1, 0, 1], fullFrameActivationMode: 'On' };
    await driver.apply({ type: 'setCamera', viewId: 'view1', view2D });
    await expect(ui.view()).not.toContainText('reduced');
    await driver.see((picture) => {
      for (let zone = 0; zone < 36; zone++) {
        const [i, j] = [1 + (zone % 6), 1 + Math.floor(zone / 6)];
        expectColor(picture, (i + 0.5) / 8, (j + 0.5) / 8, (i + j) % 2 ? VIRIDIS.high : VIRIDIS.low);
      }
    });
  });

  test('is rebuilt when its WebGL context is lost, and thirty views need only one context', async () => {
    await page.addInitScript(() => {
      const { getContext } = HTMLCanvasElement.prototype as any;
      const contexts: unknown[] = [];
      Object.assign(window, { contexts });
      (HTMLCanvasElement.prototype as any).getContext = function (kind: string, options: unknown) {
        const context = getContext.call(this, kind, options);
        if (kind === 'webgl2' && !contexts.includes(context)) contexts.push(context);
        return context;
      };
    });
    await page.reload();
    const contexts = () => page.evaluate(() => (window as any).contexts.length);
    await driver.plot(slab, 'Pseudocolor:ramp', { opacityType: 'Constant', opacity: 0.8 });
    const before = await shown();
    await ui
      .view()
      .getByTestId('picture')
      .evaluate((canvas: HTMLCanvasElement) => {
        canvas.getContext('2d')!.clearRect(0, 0, canvas.width, canvas.height);
        (window as any).contexts[0].getExtension('WEBGL_lose_context').loseContext();
      });
    await driver.see((picture) => expect(picture.data.equals(before.data)).toBe(true));
    expect(await contexts()).toBe(2);

    await driver.set(driver.scene.plots[0].id, { opacityType: 'FullyOpaque' });
    const added = Array.from({ length: 29 }, () => ({ type: 'addView' }) as const);
    const ids = (await driver.peer.call('scene.apply', { commands: added })).ids as string[];
    await driver.apply(
      ...ids.map((viewId) => ({ type: 'duplicatePlot', plotId: driver.scene.plots[0].id, viewId }) as const),
    );
    await driver.see((picture) => expect(regionOf(picture, colorful).count).toBeGreaterThan(20), 29);
    await driver.apply(...ids.map((viewId) => ({ type: 'removeView', viewId }) as const));
    await shown();
    expect(await contexts()).toBe(2);
  });

  test('follows the dark theme', async () => {
    await driver.peer.call('preferences.update', { theme: 'dark' });
    await driver.see((picture) => expect(Math.max(...colorAt(picture, 0.99, 0.01))).toBeLessThan(40));
  });

  test('says why it cannot draw where there is no WebGL', async () => {
    await page.addInitScript(() => {
      const { getContext } = HTMLCanvasElement.prototype as any;
      (HTMLCanvasElement.prototype as any).getContext = function (kind: string) {
        return kind === 'webgl2' ? null : getContext.call(this, kind);
      };
    });
    await page.reload();
    await expect(ui.view().getByRole('alert')).toContainText('WebGL 2 is not available');
  });
});
