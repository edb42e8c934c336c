import { FarglassError } from '../../../shared/errors.ts';
import type { Snapshot } from '../../../shared/protocol/app.ts';
import { applyCommand } from '../../../shared/scene/apply.ts';
import type { Scene } from '../../../shared/scene/document.ts';
import { viewOf } from '../../../shared/scene/lookup.ts';
import type { Range } from '../../../shared/values.ts';
import type { Size } from '../math.ts';
import type { Picture } from '../picture.ts';
import { quantityOf } from '../plots/quantity.ts';
import { curvesAsCsv, curvesAsUltra } from './curve-files.ts';
import { asObj, asPly, asStl, asVtk } from './geometry-files.ts';
import { type Frames, framesAsVideo, framesAsZip } from './movie.ts';
import {
  checkImageSize,
  encodeImage,
  type ImageOptions,
  loadPicture,
  type PictureOptions,
  paintImage,
  reportOf,
} from './snapshot.ts';

export const FORMATS = {
  png: { kind: 'image', label: 'PNG' },
  jpeg: { kind: 'image', label: 'JPEG' },
  mp4: { kind: 'movie', label: 'MP4 video' },
  zip: { kind: 'movie', label: 'Numbered PNGs, in a ZIP file' },
  vtk: { kind: 'geometry', label: 'VTK, with values' },
  ply: { kind: 'geometry', label: 'PLY, with colours' },
  obj: { kind: 'geometry', label: 'OBJ' },
  stl: { kind: 'geometry', label: 'STL' },
  csv: { kind: 'curves', label: 'CSV' },
  curve: { kind: 'curves', label: 'VisIt curves' },
} as const;

/** Also the file's extension. */
export type Format = keyof typeof FORMATS;

interface SaveRequest extends PictureOptions, ImageOptions {
  scene: Scene;
  viewId: string;
  format: Format;
  size: Size;
  /** Of a JPEG, from 0 to 1. */
  quality?: number;
  /** For a movie: the stem of its frames' names, its first and last step, and its speed. */
  movie?: { name: string; steps: Range; framesPerSecond: number };
  onFrame?(done: number, total: number): void;
}

/** `problems` says what is missing from an image. */
export type Saved = { file: Blob; problems?: string[] } & Pick<Snapshot, 'reduced'>;

export async function saveView(request: SaveRequest): Promise<Saved> {
  const { scene, viewId, format, size } = request;
  const { kind } = FORMATS[format];
  if (kind === 'image' || kind === 'movie') checkImageSize(size);
  if (kind === 'movie') return saveMovie(request);
  const picture = await loadPicture(scene, viewId, { ...request, exact: kind === 'geometry' });
  const { reduced } = reportOf(picture);
  if (kind !== 'image')
    return { reduced, file: kind === 'curves' ? curveFile(picture, format) : geometryFile(picture, format) };
  const canvas = document.createElement('canvas');
  await paintImage(canvas, picture, viewOf(scene, viewId), size, request);
  return {
    reduced,
    problems: picture.images.problems,
    file: await encodeImage(canvas, `image/${format}`, request.quality),
  };
}

function curveFile({ layers }: Picture, format: Format): Blob {
  const series = layers.flatMap((layer) => layer.series ?? []);
  if (series.length === 0) throw new FarglassError('This view has no curves.');
  return new Blob([(format === 'csv' ? curvesAsCsv : curvesAsUltra)(series)]);
}

function geometryFile({ layers }: Picture, format: Format): Blob {
  const drawn = layers.flatMap(({ items = [], loaded }) =>
    items.map((item) => ({ ...item, variable: quantityOf(loaded.order.request.pipeline) })),
  );
  if (drawn.length === 0) throw new FarglassError('This view has no surfaces, lines or points.');
  return { vtk: asVtk, ply: asPly, obj: asObj, stl: asStl }[format as 'vtk'](drawn);
}

async function saveMovie(request: SaveRequest): Promise<Saved> {
  const { scene, viewId, format, size, movie, onFrame } = request;
  if (!movie || movie.steps[0] > movie.steps[1])
    throw new FarglassError('The first step of a movie must not come after its last.');
  const [first, last] = movie.steps;
  let reduced = false;
  let { bounds } = request;
  const load = (state: number): Promise<Picture> =>
    loadPicture(applyCommand(scene, { type: 'setTime', viewId, state }).scene, viewId, { ...request, bounds });
  const frames: Frames = async function* (canvas, frameSize) {
    let next = load(first);
    for (let step = first; step <= last; step++) {
      onFrame?.(step - first, last - first + 1);
      const picture = await next;
      bounds ??= picture.bounds;
      reduced ||= reportOf(picture).reduced;
      if (step < last) next = load(step + 1);
      // Its failure is reported when its turn comes.
      next.catch(() => {});
      await paintImage(canvas, picture, viewOf(scene, viewId), frameSize, request);
      yield step;
    }
  };
  const file = await (format === 'zip'
    ? framesAsZip(frames, size, movie.name)
    : framesAsVideo(frames, size, movie.framesPerSecond));
  return { file, reduced };
}
