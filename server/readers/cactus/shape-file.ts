import type { Vec3 } from '../../../shared/values.ts';
import type { Shape } from '../../horizons/types.ts';
import { truncated } from '../io/failures.ts';
import { asNarrowText, type ByteSource, withFile } from '../io/input-file.ts';
import { forEachLine } from '../io/lines.ts';
import { parseNumbers } from '../io/number-scanner.ts';
import { joinPatches, type Patch } from './patches.ts';

const MAX_BYTES = 64 * 2 ** 20;
const COLUMNS = 6;

/** The surface in one of AHFinderDirect's `h.t*.ah*.gp` files, with its `radius` about the finder's origin. */
export function readShape(path: string, signal?: AbortSignal): Promise<Shape> {
  const read = async (file: ByteSource): Promise<Shape> => {
    if (file.size > MAX_BYTES) throw new Error(`it is larger than the limit of ${MAX_BYTES / 2 ** 20} MB for a shape`);
    const { patches, origin } = await readPatches(await asNarrowText(file));
    return joinPatches(patches, origin);
  };
  return withFile(path, read, signal);
}

async function readPatches(file: ByteSource): Promise<{ patches: Patch[]; origin: Vec3 }> {
  const patches: Patch[] = [];
  const header = new Map<string, number[]>();
  const row = new Float64Array(COLUMNS);
  let begins = true;
  let unended = false;
  await forEachLine(file, (line) => {
    if (line.peek() === 35) {
      const [, key, value] = /^#\s*(N_patches|origin|N_rho|N_sigma)\s*=(.*)$/i.exec(line.text) ?? [];
      if (key) header.set(key.toLowerCase(), parseNumbers(value));
      begins ||= /^###/.test(line.text);
      return;
    }
    if (begins) {
      const [[rows] = [], [columns] = []] = [header.get('n_rho'), header.get('n_sigma')];
      if (!(rows >= 2 && columns >= 2)) throw new Error('a patch gives no N_rho and N_sigma');
      patches.push({ rows, columns, points: [] });
      begins = false;
    }
    unended = line.base + line.end === file.size;
    if (line.fill(row) < COLUMNS) throw truncated(`a row has fewer than ${COLUMNS} columns`);
    if (!Number.isFinite(row[3] + row[4] + row[5])) throw new Error('a point is not finite');
    patches[patches.length - 1].points.push([row[3], row[4], row[5]]);
  });
  const [count = 1] = header.get('n_patches') ?? [];
  if (patches.length < count) throw truncated(`${patches.length} of ${count} patches are there`);
  for (const [at, { rows, columns, points }] of patches.entries()) {
    const found = `patch ${at + 1} has ${points.length} points where ${rows} by ${columns} are announced`;
    if (points.length !== rows * columns) throw points.length < rows * columns ? truncated(found) : new Error(found);
  }
  const all = patches.flatMap(({ points }) => points);
  const mean = [0, 1, 2].map((axis) => all.reduce((sum, point) => sum + point[axis], 0) / all.length);
  const origin = header.get('origin');
  if (origin?.length !== 3) return { patches, origin: mean as Vec3 };
  // A file that is cut inside its last number still has all its columns.
  const radius = Math.hypot(...origin.map((value, axis) => row[3 + axis] - value));
  if (unended && Math.abs(radius - row[2]) > 1e-3 * radius)
    throw truncated('its last point does not lie at the radius given');
  return { patches, origin: origin as Vec3 };
}
