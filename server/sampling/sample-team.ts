import type { Centering } from '../../shared/protocol/catalog.ts';
import type { Bounds } from '../../shared/values.ts';
import { indicesWhere, pick, sequence } from '../mesh/lists.ts';
import { boundsOfPoints } from '../mesh/measures/extents.ts';
import type { Dataset, TeamContext } from '../pipeline/types.ts';
import { holds } from './box-tree.ts';
import { survey } from './regions.ts';
import { Sampler } from './sampler.ts';

export interface Samples {
  /** Per point: 1 where the mesh holds it. */
  found: Uint8Array;
  /** `components` per point, and 0 where it was not found. */
  values: Float64Array;
}

/** One variable of a dataset that is spread over the team, ready to be read at any point. */
interface TeamSampler {
  centering: Centering;
  components: number;
  /** Collective. Each member brings its own points, x, y, z each, or none. */
  sample(points: Float64Array): Promise<Samples>;
}

/** Per point asked for: the key of the part that holds it, or Infinity, and the values there. */
interface Answers {
  keys: Float64Array;
  values: Float64Array;
}

const overlap = (a: Bounds, b: Bounds | null): boolean =>
  b !== null && [0, 2, 4].every((at) => a[at] <= b[at + 1] && b[at] <= a[at + 1]);

const pointsWithin = (points: Float64Array, boxes: Bounds[]): Uint32Array =>
  indicesWhere(boxes.length > 0 ? points.length / 3 : 0, (at) =>
    boxes.some((box) => holds(box, 0, points[at * 3], points[at * 3 + 1], points[at * 3 + 2])),
  );

/** Collective. Where parts touch, the one with the lowest key answers, so the team's size does not matter. */
export async function teamSampler(dataset: Dataset, name: string, context: TeamContext): Promise<TeamSampler> {
  const { team } = context;
  const { regions, shapes } = await survey(dataset, name, context);
  const { centering = 'node', components = 1 } = shapes.get(name) ?? {};
  const noAnswers = (count: number): Answers => ({
    keys: new Float64Array(count).fill(Infinity),
    values: new Float64Array(count * components),
  });

  async function answer(questions: (Float64Array | null)[]): Promise<(Answers | null)[]> {
    const asked = questions.map(
      (points) => points && { points, extent: boundsOfPoints(points), ...noAnswers(points.length / 3) },
    );
    for (const { part: place, box } of regions.filter(({ member }) => member === team.index)) {
      const part = dataset.parts[place];
      const near = asked.filter((entry) => entry !== null).filter(({ extent }) => overlap(box, extent));
      for (const block of near.length > 0 ? await part.load() : []) {
        context.signal.throwIfAborted();
        const sampler = new Sampler(block);
        const field = sampler.block.fields.get(name);
        for (const { points, keys, values } of near) {
          for (const at of pointsWithin(points, [box])) {
            if (!field || keys[at] <= part.key) continue;
            // The last find would otherwise decide a point that lies between two zones.
            sampler.location.cell = -1;
            if (!sampler.find(points[at * 3], points[at * 3 + 1], points[at * 3 + 2])) continue;
            keys[at] = part.key;
            sampler.read(field, values, at * components);
          }
        }
      }
    }
    return asked.map((entry) => entry && { keys: entry.keys, values: entry.values });
  }

  async function sample(points: Float64Array): Promise<Samples> {
    const extent = boundsOfPoints(points);
    const near = regions.filter(({ box }) => overlap(box, extent));
    const sent = sequence(team.size).map((index) =>
      pointsWithin(
        points,
        near.filter(({ member }) => member === index).map(({ box }) => box),
      ),
    );
    const questions = await team.exchange(sent.map((places) => (places.length > 0 ? pick(points, places, 3) : null)));
    const replies = await team.exchange(await answer(questions));
    const { keys, values } = noAnswers(points.length / 3);
    replies.forEach((reply, member) => {
      reply?.keys.forEach((key, at) => {
        const place = sent[member][at];
        if (key >= keys[place]) return;
        keys[place] = key;
        for (let c = 0; c < components; c++) values[place * components + c] = reply.values[at * components + c];
      });
    });
    return { found: new Uint8Array(keys.length).map((_, at) => Number(keys[at] < Infinity)), values };
  }

  return { centering, components, sample };
}
