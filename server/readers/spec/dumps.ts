import type { FloatArray } from '../../../shared/values.ts';
import type { UnstructuredMesh } from '../../mesh/types.ts';
import { CELL, CellBuilder } from '../assembly/cell-builder.ts';
import { type LazyArray, sliced } from '../assembly/lazy-array.ts';
import { pointsFromAxes, unstructuredGrid } from '../assembly/pieces.ts';
import type { Hdf5File } from '../hdf5/file.ts';
import type { Observed, Snapshot } from './holdings.ts';
import { turnedOutward } from './surfaces.ts';

/*
 * A `.tdm` group of HorizonsDump.h5 is one tensor on a surface through time. `data.dat` has all its values in one run.
 * A row of `index.dat` gives a time, where that time's values end, and the numbers of latitudes and of longitudes.
 */

interface Dump {
  latitudes: number;
  longitudes: number;
  /** In each, the latitude varies fastest. */
  components: LazyArray[];
}

/** Undefined if none of the tensors is the surface's coordinates. */
export async function dumpedSurfaces(
  file: Hdf5File,
  group: string,
  tensors: string[],
  name: string,
): Promise<Snapshot[] | undefined> {
  const series = new Map<string, Map<number, Dump>>();
  for (const tensor of tensors) series.set(tensor.slice(0, -4), await dumpsOf(file, `${group}/${tensor}`));
  const frames = [...series.keys()].filter((tensor) => /coord/i.test(tensor));
  const frame = frames.find((tensor) => /measurement|inertial/i.test(tensor)) ?? frames[0];
  const surfaces = [...(series.get(frame) ?? [])].filter(([, { components }]) => components.length === 3);
  if (surfaces.length === 0) return undefined;
  series.delete(frame);
  return surfaces.map(([time, { latitudes, longitudes, components }]) => ({
    name,
    time,
    async open(): Promise<Observed> {
      const arrays = [...series].flatMap(([tensor, dumps]): Observed['arrays'] => {
        const dump = dumps.get(time);
        if (dump?.latitudes !== latitudes || dump.longitudes !== longitudes) return [];
        const suffix = (at: number): string =>
          dump.components.length === 1 ? '' : `_${dump.components.length === 3 ? 'xyz'[at] : at}`;
        return dump.components.map((values, at) => ({ name: tensor + suffix(at), centering: 'node', values }));
      });
      const zones = (latitudes - 1) * longitudes + 2 * (longitudes - 2);
      const cells = (points: FloatArray): UnstructuredMesh => turnedOutward(globe(points, latitudes, longitudes));
      return { geometry: unstructuredGrid(pointsFromAxes(components), latitudes * longitudes, zones, cells), arrays };
    },
  }));
}

/** Of equal times the later wins. One whose values have not all been written yet is left out. */
async function dumpsOf(file: Hdf5File, group: string): Promise<Map<number, Dump>> {
  const index = await file.optionalDataset(`${group}/index.dat`);
  const data = await file.optionalDataset(`${group}/data.dat`);
  const dumps = new Map<number, Dump>();
  if (!data || index?.shape[1] !== 4) return dumps;
  const rows = await index.read();
  for (let at = 0; at < rows.length; at += 4) {
    const [time, end, latitudes, longitudes] = rows.subarray(at, at + 4);
    if (end > data.length) continue;
    const start = at === 0 ? 0 : rows[at - 3];
    const nodes = latitudes * longitudes;
    const count = (end - start) / nodes;
    if (![start, latitudes - 2, longitudes - 3, count - 1].every((number) => Number.isInteger(number) && number >= 0))
      throw file.fail(`row ${at / 4 + 1} of ${group}/index.dat does not describe values on a surface`);
    const components = Array.from({ length: count }, (_, part) => sliced(data, start + part * nodes, nodes));
    dumps.set(time, { latitudes, longitudes, components });
  }
  return dumps;
}

/** No node lies on a pole, so a fan of triangles closes each. */
function globe(points: FloatArray, latitudes: number, longitudes: number): UnstructuredMesh {
  const cells = new CellBuilder();
  for (let round = 0; round < longitudes; round++) {
    const [here, next] = [round * latitudes, ((round + 1) % longitudes) * latitudes];
    for (let down = 0; down + 1 < latitudes; down++)
      cells.add(CELL.quad, [here + down, here + down + 1, next + down + 1, next + down], 0, 4);
    if (here === 0 || next === 0) continue;
    for (const down of [0, latitudes - 1]) cells.add(CELL.triangle, [down, here + down, next + down], 0, 3);
  }
  return cells.finish(points);
}
