import type { Browser } from '@playwright/test';
import { PNG } from 'pngjs';
import { readImage } from '../../../electron/app/images.ts';
import { type Offscreen, startOffscreen } from '../../../electron/web/offscreen.ts';
import { summaryOf } from '../../../renderer/view/testing/pieces.ts';
import { edited, sceneWith } from '../../../renderer/view/testing/scenes.ts';
import type { Attributes } from '../../../shared/definitions/fields.ts';
import type { DrawSummary, Piece } from '../../../shared/protocol/geometry.ts';
import { packPiece } from '../../../shared/protocol/piece-codec.ts';
import type { Command } from '../../../shared/scene/commands.ts';
import type { View } from '../../../shared/scene/document.ts';

export interface Exhibit {
  type: string;
  pieces: Piece[];
  attributes?: Attributes;
  summary?: Partial<DrawSummary>;
  legend?: Attributes;
  /** Of the one source, if this exhibit is the first. */
  timeSteps?: number;
}

export const BARE = {
  axes2D: { visible: false },
  axes3D: { visible: false, triadFlag: false, bboxFlag: false },
  databaseInfoFlag: false,
  legendInfoFlag: false,
};

/** A parallel view, `half` from its middle to its top. */
export const facing = (viewNormal: number[], focus: number[], half: number, more: Attributes = {}) => ({
  view3D: {
    viewNormal,
    focus,
    viewUp: [0, 1, 0],
    parallelScale: half,
    nearPlane: -9,
    farPlane: 9,
    perspective: false,
    imageZoom: 1,
    imagePan: [0, 0],
    ...more,
  },
});

const ON_DISK = { teal: { controlPoints: [{ colors: [0, 128, 128, 255] }] } };

/** The real page, drawing pieces that a test has worked out in place of an engine. */
export class Studio {
  private readonly exhibits = new Map<string, Exhibit>();
  private offscreen!: Offscreen;

  static async open(browser: Browser): Promise<Studio> {
    const studio = new Studio();
    const draw = async ({ pipeline }: any, { emit }: any) => {
      const exhibit = studio.exhibits.get(pipeline.variable)!;
      const summary = summaryOf(exhibit.summary);
      await emit({ kind: 'begin', spatialDimension: summary.spatialDimension });
      for (const piece of exhibit.pieces) await emit({ kind: 'piece', packed: await packPiece(piece) });
      return summary;
    };
    studio.offscreen = await startOffscreen(
      {
        'engine.draw': draw,
        'image.read': async ({ path }: any) => ({ bytes: await readImage(path) }),
        'colorTables.list': () => ({ tables: ON_DISK }),
      } as any,
      async (url) => {
        const page = await browser.newPage();
        const ended = new Promise<Error>((resolve) => page.on('pageerror', resolve));
        await page.goto(url);
        return { ended, close: () => page.close() };
      },
    );
    return studio;
  }

  /** With no annotations, unless `view` has some. */
  async draw(exhibits: Exhibit[], view: Partial<View> = {}, width = 200, height = width): Promise<PNG> {
    const plots = exhibits.map((exhibit) => {
      const variable = `field${this.exhibits.size}`;
      this.exhibits.set(variable, exhibit);
      return { type: exhibit.type, variable, attributes: exhibit.attributes };
    });
    const bare = sceneWith(plots, exhibits[0]?.timeSteps);
    const scene = edited(
      bare,
      ...bare.plots.map(({ id }, i): Command => ({ type: 'updatePlot', plotId: id, legend: exhibits[i].legend })),
      { type: 'updateView', viewId: 'view1', annotation: view.annotation ?? BARE },
    );
    const views = [{ ...scene.views[0], ...view, annotation: scene.views[0].annotation }];
    const { png } = await this.offscreen.call('snapshot', {
      scene: { ...scene, views },
      viewId: 'view1',
      width,
      height,
    });
    return PNG.sync.read(Buffer.from(png));
  }

  close(): Promise<void> {
    return this.offscreen.close();
  }
}
