import type { Block, Field } from '../mesh/types.ts';
import { pointMesh } from '../readers/dataset/cells.ts';
import { nodal } from './meshes.ts';
import { centerAt, dimensionlessSpinAt, spinAt } from './quantities.ts';
import type { Horizon } from './types.ts';

interface BlockSeries {
  name: string;
  times: number[];
  blockAt(step: number, signal?: AbortSignal): Promise<Block>;
}

interface Place {
  time: number;
  center: number[];
  vectors: [name: string, vector: number[]][];
}

/** What SpEC's converters make of a horizon: `AhA` its surfaces, `AhA_Traj` its centre, `AhA_Spin` its spin there. */
export async function horizonSeries(horizon: Horizon): Promise<BlockSeries[]> {
  const { name, shapes } = horizon;
  const places: Place[] = [];
  for (const time of Array.from(horizon.times)) {
    const center = await centerAt(horizon, time);
    const spins = { dimensionlessSpin: await dimensionlessSpinAt(horizon, time), spin: await spinAt(horizon, time) };
    const vectors = Object.entries(spins).filter((entry): entry is Place['vectors'][number] => entry[1] !== undefined);
    if (center) places.push({ time, center, vectors });
  }
  const surfaces: BlockSeries[] = shapes
    ? [
        {
          name,
          times: shapes.times,
          blockAt: async (step, signal) => ({ domain: 0, ...(await shapes.read(step, signal)) }),
        },
      ]
    : [];
  return [
    ...surfaces,
    pointSeries(
      `${name}_Traj`,
      places.map((place) => ({ ...place, vectors: [] })),
    ),
    pointSeries(
      `${name}_Spin`,
      places.filter(({ vectors }) => vectors.length > 0),
    ),
  ].filter(({ times }) => times.length > 0);
}

function pointSeries(name: string, places: Place[]): BlockSeries {
  return {
    name,
    times: places.map(({ time }) => time),
    async blockAt(step) {
      const { center, vectors } = places[step];
      const fields = new Map(vectors.map(([variable, vector]): [string, Field] => [variable, nodal(vector, 3)]));
      return { domain: 0, mesh: pointMesh(Float64Array.from(center)), fields };
    },
  };
}
