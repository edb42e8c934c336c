import { mat4 } from 'gl-matrix';
import type { SpatialFraming } from '../camera/framing.ts';
import { eyeAxes } from '../camera/orbit.ts';
import { lightingOf } from '../gl/lighting.ts';
import { stage } from '../gl/stage.ts';
import { isTranslucent } from '../gl/surface-actor.ts';
import { matrix } from '../math.ts';
import type { Picture } from '../picture.ts';
import type { Layer } from '../plots/layer.ts';
import { objectItems } from '../plots/objects-3d.ts';
import type { Pen } from './pen.ts';

/** `moving` is for a camera in motion, and `saved` for a file. */
export type Quality = 'moving' | 'still' | 'saved';

/** The largest picture that is drawn in one go. Any WebGL 2 device manages 2048. */
const TILE = { screen: 4096, saved: 2048 };
/** A point or a wide line vanishes when its centre leaves the tile, so tiles overlap. */
const TILE_OVERLAP = 64;

interface Effort {
  /** GL pixels to a canvas pixel. */
  resolution: number;
  mostLayers: number;
  sampleShare: number;
}

function effortFor(quality: Quality, layers: Layer[], pixelRatio: number, software: boolean): Effort {
  const cloudy = layers.some(({ clouds }) => clouds?.length);
  // Peeled layers are not multisampled, so their edges are smoothed by drawing them larger.
  const smoothing = !cloudy && pixelRatio < 2 && layers.some(({ items }) => items?.some(isTranslucent)) ? 2 : 1;
  if (quality === 'saved') return { resolution: software ? 1 : smoothing, mostLayers: 96, sampleShare: 1 };
  if (quality === 'still')
    return { resolution: software ? 1 : smoothing, mostLayers: software ? 16 : 64, sampleShare: software ? 0.3 : 1 };
  return software
    ? { resolution: 0.5, mostLayers: 1, sampleShare: 0.1 }
    : { resolution: 1, mostLayers: 6, sampleShare: 0.35 };
}

/** Has vtk.js draw the layers, in tiles if need be, and copies them onto the canvas. */
export function paintGeometry(
  { context, pixelRatio }: Pen,
  picture: Picture,
  framing: SpatialFraming,
  quality: Quality,
): void {
  const gpu = stage();
  const { rendering, palette } = picture;
  const axes = framing.dimension === 3 ? eyeAxes(framing.view) : undefined;
  const items = objectItems(picture, axes);
  const layers: Layer[] = items.length > 0 ? [...picture.layers, { items }] : picture.layers;
  const lighting =
    axes && framing.dimension === 3 ? lightingOf(rendering, axes, framing.bounds, palette.background) : undefined;
  const { resolution: usual, ...effort } = effortFor(quality, layers, pixelRatio, gpu.software);
  const resolution = rendering.antialiasing && quality !== 'moving' ? 2 : usual;
  const { canvas } = context;
  const [width, height] = [canvas.width, canvas.height].map((side) => Math.max(1, Math.round(side * resolution)));
  const limit = Math.min(TILE[quality === 'saved' ? 'saved' : 'screen'], gpu.largestSide);
  const [across, down] = [width, height].map((side) => {
    const overlap = side > limit ? TILE_OVERLAP : 0;
    const step = Math.ceil(side / Math.ceil(side / (limit - 2 * overlap)) / 2) * 2;
    return overlap > 0 ? { overlap, step, size: step + 2 * overlap } : { overlap, step: side, size: side };
  });
  const worldToEye = axes && [0, 1, 2].flatMap((column) => axes.map((axis) => axis[column]));

  context.save();
  context.setTransform(canvas.width / width, 0, 0, canvas.height / height, 0, 0);
  try {
    for (let y = 0; y < height; y += down.step) {
      for (let x = 0; x < width; x += across.step) {
        const shiftX = (width - 2 * x - across.step) / across.size;
        const shiftY = (2 * y + down.step - height) / down.size;
        const crop = matrix([
          width / across.size,
          0,
          0,
          0,
          0,
          height / down.size,
          0,
          0,
          0,
          0,
          1,
          0,
          shiftX,
          shiftY,
          0,
          1,
        ]);
        const tile = gpu.draw(canvas, {
          ...effort,
          layers,
          worldToEye,
          lighting,
          width: across.size,
          height: down.size,
          pixelRatio: pixelRatio * resolution,
          worldToClip: mat4.multiply(crop, crop, framing.worldToClip),
        });
        context.drawImage(tile, across.overlap, down.overlap, across.step, down.step, x, y, across.step, down.step);
      }
    }
  } finally {
    context.restore();
  }
}
