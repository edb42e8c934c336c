import type { Attributes } from '../../shared/definitions/fields.ts';
import type { ImageSize } from '../../shared/protocol/scripting.ts';
import { LARGEST_SIDE } from '../../shared/protocol/scripting.ts';
import type { Bounds } from '../../shared/values.ts';
import { asLiteral, insideFolder, numbered } from '../follow/image-names.ts';
import { type Camera, cinemaCamera, readCamera } from './camera.ts';
import { colorOf } from './colors.ts';
import { type Entry, type Omissions, quoted, Unusable } from './entry.ts';

export interface AscentRender {
  /** For a render whose file gives it no name. */
  label: string;
  /** A pattern for `imageName`. */
  name?: string;
  /** Where the file gives one. */
  size: Partial<ImageSize>;
  camera: Camera;
  annotation: Attributes;
  /** The attributes of each legend in turn, where the file places them. */
  legends: Attributes[];
  lit: boolean;
  /** Leaves the background out of the image. */
  clear: boolean;
  /** Fit the camera to the data from before the pipelines. */
  originalBounds: boolean;
  /** The camera takes in at least this much. */
  leastBounds?: Bounds;
  /** Its row in the index of a Cinema database. */
  cinema?: { folder: string; phi: string; theta: string };
}

const MOST_CINEMA_CAMERAS = 4096;
/** Of a legend at a scale of 1, as a part of the image. */
const LEGEND_LENGTH = 0.26;
/** Ascent places the bar itself, and we the corner of its title. */
const TITLE_HEIGHT = 0.05;

function annotationOf(entry: Entry): Attributes {
  const shown = (name: string): boolean => entry.optional(name)?.flag() ?? true;
  const all = shown('annotations');
  const [world, screen] = [shown('world_annotations') && all, shown('screen_annotations') && all];
  return {
    backgroundMode: 'Solid',
    backgroundColor: colorOf(entry.optional('bg_color')?.numbers(3) ?? [0, 0, 0]),
    foregroundColor: colorOf(entry.optional('fg_color')?.numbers(3) ?? [1, 1, 1]),
    axes2D: { visible: world },
    axes3D: { visible: world, bboxFlag: world, triadFlag: world },
    legendInfoFlag: screen,
    databaseInfoFlag: screen,
  };
}

/** Each bar has its left, right, bottom and top, from -1 to 1 across the image. */
function legendsOf(entry?: Entry): Attributes[] {
  const edges = entry?.numbers().map((edge) => (edge + 1) / 2) ?? [];
  if (edges.length % 4 > 0) entry?.refuse('should be four numbers for each colour bar');
  return Array.from({ length: edges.length / 4 }, (_, bar): Attributes => {
    const [left, right, bottom, top] = edges.slice(4 * bar);
    const [width, height] = [Math.abs(right - left), Math.abs(top - bottom)];
    const shape: Attributes =
      width > height
        ? { orientation: 'HorizontalTop', xScale: width / LEGEND_LENGTH }
        : { yScale: height / LEGEND_LENGTH };
    return {
      managePosition: false,
      position: [Math.min(left, right), Math.min(1, Math.max(bottom, top) + TITLE_HEIGHT)],
      drawMinMax: false,
      ...shape,
    };
  });
}

function pathOf(entry: Entry, omissions: Omissions): string {
  const { path, moved } = insideFolder(entry.text());
  if (moved) omissions.add(entry, `It leads out of the output folder, so ${quoted(path)} is used.`);
  return path;
}

/** A fixed name is written over at each cycle, as in Ascent. */
function nameOf(entry: Entry, omissions: Omissions): string | undefined {
  const fixed = entry.optional('image_name');
  if (fixed) return pathOf(fixed, omissions);
  const prefix = entry.optional('image_prefix');
  return prefix && numbered(pathOf(prefix, omissions));
}

function common(entry: Entry): Omit<AscentRender, 'camera' | 'label'> {
  const [width, height] = ['image_width', 'image_height'].map((name) => entry.optional(name)?.whole(1, LARGEST_SIDE));
  return {
    size: { width, height },
    annotation: annotationOf(entry),
    legends: legendsOf(entry.optional('color_bar_position')),
    lit: entry.optional('shading')?.choice('enabled', 'disabled') !== 'disabled',
    clear: entry.optional('render_bg')?.flag() === false,
    originalBounds: entry.optional('use_original_bounds')?.flag() ?? false,
    leastBounds: entry.optional('dataset_bounds')?.numbers(6) as Bounds | undefined,
  };
}

function angles(entry: Entry, name: string, first: number, span: number): number[] {
  const steps = (count: number, from: number, by: number): number[] =>
    count <= MOST_CINEMA_CAMERAS
      ? Array.from({ length: count }, (_, i) => from + i * by)
      : entry.refuse(`has more than ${MOST_CINEMA_CAMERAS} cameras`);
  if (entry.has(`${name}_angles`)) return entry.required(`${name}_angles`).numbers();
  const range = entry.optional(`${name}_range`)?.numbers(2);
  const step = range && entry.optional(`d${name}`)?.number();
  if (range && step) return steps(Math.floor((range[1] - range[0] + 1e-6) / step) + 1, range[0], step);
  const count = entry.required(range ? `${name}_num_angles` : name).whole(1, MOST_CINEMA_CAMERAS);
  return range ? steps(count, range[0], (range[1] - range[0]) / (count - 1 || 1)) : steps(count, first, span / count);
}

function cinemaPositions(entry: Entry): number[][] {
  const listed = entry.optional('phi_theta_positions');
  if (listed) return listed.children().map((position) => position.numbers(2));
  const [phis, thetas] = [angles(entry, 'phi', -180, 360), angles(entry, 'theta', 0, 180)];
  if (phis.length * thetas.length > MOST_CINEMA_CAMERAS) entry.refuse(`has more than ${MOST_CINEMA_CAMERAS} cameras`);
  return phis.flatMap((phi) => thetas.map((theta) => [phi, theta]));
}

function cinemaRenders(entry: Entry, omissions: Omissions): AscentRender[] {
  const database = pathOf(entry.required('db_name'), omissions).replaceAll('/', '_');
  const folder = `cinema_databases/${database}`;
  const zoom = Math.abs(entry.group('camera').optional('zoom')?.number() ?? 1) || 1;
  const shared = common(entry);
  return cinemaPositions(entry).map((position) => {
    const [phi, theta] = position.map((angle) => angle.toFixed(1));
    return {
      ...shared,
      label: entry.name,
      name: `${asLiteral(folder)}/%d/${phi}_${theta}_${asLiteral(database)}`,
      camera: cinemaCamera(position[0], position[1], zoom),
      cinema: { folder, phi, theta },
    };
  });
}

function plainRender(entry: Entry, label: string, omissions: Omissions): AscentRender {
  const shared = common(entry);
  const { annotation, legends, originalBounds, leastBounds } = shared;
  const makeRoom = Boolean(annotation.legendInfoFlag) && legends.length === 0 && !originalBounds && !leastBounds;
  return { ...shared, label, name: nameOf(entry, omissions), camera: readCamera(entry.group('camera'), makeRoom) };
}

/** A scene with no renders is its own. */
export function readRenders(scene: Entry, omissions: Omissions): AscentRender[] {
  const renders = scene.group('renders').children();
  if (renders.length === 0) return [plainRender(scene, scene.name, omissions)];
  for (const unused of ['image_prefix', 'image_name'].flatMap((name) => scene.optional(name) ?? []))
    omissions.add(unused, 'A scene with renders takes its names from them.');
  return renders.flatMap((entry) => {
    const read = omissions.attempt(entry, () => {
      const type = entry.optional('type')?.word();
      if (type === 'cinema') return cinemaRenders(entry, omissions);
      if (type) throw new Unusable(`Farglass lacks the render ${quoted(type)}.`);
      return [plainRender(entry, renders.length > 1 ? `${scene.name}_${entry.name}` : scene.name, omissions)];
    });
    return read.flat();
  });
}
