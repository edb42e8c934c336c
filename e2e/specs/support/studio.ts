import type { Browser } from '@playwright/test';
import { PNG } from 'pngjs';
import { type Offscreen, startOffscreen } from '../../../electron/web/offscreen.ts';
import { summaryOf } from '../../../renderer/view/testing/pieces.ts';
import { sceneWith } from '../../../renderer/view/testing/scenes.ts';
import type { Attributes } from '../../../shared/definitions/fields.ts';
import type { DrawSummary, Piece } from '../../../shared/protocol/geometry.ts';
import { packPiece } from '../../../shared/protocol/piece-codec.ts';
import type { View } from '../../../shared/scene/document.ts';

export interface Exhibit {
  type: string;
  pieces: Piece[];
  attributes?: Attributes;
  summary?: Partial<DrawSummary>;
}

const BARE = {
  axes2D: { visible: false },
  axes3D: { visible: false, triadFlag: false, bboxFlag: false },
  databaseInfoFlag: false,
  legendInfoFlag: false,
};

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
      { 'engine.draw': draw, 'colorTables.list': () => ({ tables: ON_DISK }) } as any,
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
    const scene = sceneWith(plots);
    const views = [{ ...scene.views[0], annotation: BARE, ...view }];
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
