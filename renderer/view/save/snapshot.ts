import { FarglassError, fromFailure } from '../../../shared/errors.ts';
import type { Snapshot, WindowMethods } from '../../../shared/protocol/app.ts';
import { LARGEST_SIDE } from '../../../shared/protocol/scripting.ts';
import type { Scene } from '../../../shared/scene/document.ts';
import { sourceOf, viewOf } from '../../../shared/scene/lookup.ts';
import type { Bounds } from '../../../shared/values.ts';
import { type Cameras, frame } from '../camera/framing.ts';
import { readDiskTables, withTables } from '../data/disk-tables.ts';
import { imagePathsOf, readImages } from '../data/images.ts';
import { orderFor } from '../data/job-pool.ts';
import { detailFor, pool } from '../data/pool.ts';
import type { Loaded } from '../data/view-loader.ts';
import { isContextLost, releaseStage } from '../gl/stage.ts';
import type { Size } from '../math.ts';
import { paintPicture } from '../paint/paint.ts';
import { loadFonts } from '../paint/pen.ts';
import { composePicture, type Picture, type Theme, trianglesOf } from '../picture.ts';
import { Memo } from '../plots/memo.ts';

/** Text and lines grow with an image that is larger than this, and shrink with one smaller than that. */
const LAYOUT_SIDES = { large: 800, small: 480 };

export interface PictureOptions {
  theme?: Theme;
  /** To fit the camera to, in place of the bounds of this one step. */
  bounds?: Bounds | null;
  /** For geometry that is saved, which must not be quantized. */
  exact?: boolean;
  signal?: AbortSignal;
}

/** The view in full detail. Fails with the cause if any of its plots does. */
export async function loadPicture(scene: Scene, viewId: string, options: PictureOptions = {}): Promise<Picture> {
  const view = viewOf(scene, viewId);
  const failed = new AbortController();
  const signal = AbortSignal.any([failed.signal, ...(options.signal ? [options.signal] : [])]);
  const loading = scene.plots
    .filter((plot) => plot.visible && plot.viewId === viewId)
    .map(async (plot): Promise<Loaded[]> => {
      const order = orderFor(scene, plot);
      if (!order) return [];
      const detail = { ...detailFor(order.request.host, 'saved'), ...(options.exact && { lossless: true }) };
      return [
        {
          plot,
          order,
          source: sourceOf(scene, plot.sourceId),
          stale: false,
          drawing: await pool.fetch(order, detail, signal),
        },
      ];
    });
  const loaded = (await Promise.all(loading).finally(() => failed.abort())).flat();
  const picture = composePicture(
    withTables(scene, await readDiskTables()),
    view,
    loaded,
    options.theme ?? 'light',
    new Memo(),
    await readImages(imagePathsOf(view.annotation)),
  );
  const [failure] = Object.values(picture.failures);
  if (failure) throw fromFailure(failure);
  return { ...picture, bounds: options.bounds ?? picture.bounds };
}

export function checkImageSize({ width, height }: Size): void {
  if ([width, height].every((side) => Number.isInteger(side) && side >= 1 && side <= LARGEST_SIDE)) return;
  throw new FarglassError(
    `An image cannot be ${width} by ${height} pixels; each side must be from 1 to ${LARGEST_SIDE}.`,
  );
}

export interface ImageOptions {
  /** The size of the view on screen, whose proportions of text and lines the image keeps. */
  shown?: Size;
  /** Leaves the background out. */
  clear?: boolean;
}

export async function paintImage(
  canvas: HTMLCanvasElement,
  picture: Picture,
  cameras: Cameras,
  { width, height }: Size,
  { shown: like, clear }: ImageOptions = {},
): Promise<void> {
  await loadFonts();
  const side = Math.min(width, height);
  const pixelRatio = like
    ? Math.min(width / like.width, height / like.height)
    : Math.max(side / LAYOUT_SIDES.large, Math.min(1, side / LAYOUT_SIDES.small));
  const framing = frame(picture, cameras, { width: width / pixelRatio, height: height / pixelRatio });
  try {
    paintPicture(canvas, picture, framing, pixelRatio, {
      quality: 'saved',
      clear,
      imagePixel: like ? 1 : 1 / pixelRatio,
    });
    if (framing.dimension > 1 && picture.bounds && isContextLost()) {
      throw new FarglassError('The GPU gave up while drawing the image.', {
        hint: 'Try a smaller image, or fewer plots.',
      });
    }
  } finally {
    releaseStage(canvas);
  }
}

export async function encodeImage(canvas: HTMLCanvasElement, type = 'image/png', quality = 0.92): Promise<Blob> {
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, type, quality));
  if (!blob)
    throw new FarglassError(`There is not enough memory for an image of ${canvas.width} by ${canvas.height} pixels.`);
  return blob;
}

export function reportOf({ layers, images }: Picture): Omit<Snapshot, 'png'> {
  const loaded = layers.map((layer) => layer.loaded);
  const simplified = layers.flatMap((layer) => (layer.simplified ? `${layer.simplified}.` : []));
  return {
    triangles: trianglesOf(loaded),
    reduced: simplified.length > 0 || loaded.some(({ drawing }) => drawing.summary?.reduced),
    warnings: [
      ...new Set(loaded.flatMap(({ drawing }) => drawing.summary?.warnings ?? [])),
      ...simplified,
      ...images.problems,
    ],
  };
}

export async function snapshot(
  { scene, viewId, clear, ...size }: WindowMethods['snapshot']['params'],
  { signal }: PictureOptions = {},
): Promise<Snapshot> {
  checkImageSize(size);
  const picture = await loadPicture(scene, viewId, { signal });
  const canvas = document.createElement('canvas');
  await paintImage(canvas, picture, viewOf(scene, viewId), size, { clear });
  const png = new Uint8Array(await (await encodeImage(canvas)).arrayBuffer());
  return { png, ...reportOf(picture) };
}
