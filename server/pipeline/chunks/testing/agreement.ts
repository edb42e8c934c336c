import { expect } from 'vitest';
import { Rig } from '../../testing/in-process.ts';

type Source = ConstructorParameters<typeof Rig>[0];
type Question = Parameters<Rig['query']>;

/** An engine that cuts a domain of this size, in zones or nodes, into so many chunks. */
export const chunked = (source: Source, size: number, { chunks = 4, members = 1 } = {}): Rig =>
  new Rig(source, { slabNodes: (2 * size) / chunks, members });

/** Sums differ in their rounding. */
export function roughly(value: unknown): unknown {
  if (typeof value === 'number')
    return Number.isFinite(value) ? expect.closeTo(value, 9 - Math.log10(1 + Math.abs(value))) : value;
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map(roughly);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, roughly(part)]));
}

/** Checks that the source gives the same answers in chunks on three members as it does whole. */
export async function agreement(source: Source, size: number, blocks = 4) {
  const [whole, cut] = [new Rig(source), chunked(source, size, { members: 3 })];
  expect((await cut.blocks({ variable: 'mesh' })).length).toBeGreaterThanOrEqual(blocks);
  const sameBy = async (label: string, ask: (rig: Rig) => Promise<unknown>) =>
    expect.soft(await ask(cut), label).toEqual(roughly(await ask(whole)));
  const same = (...question: Question) =>
    sameBy(
      `${question[0]} of ${question[1].expressions?.[0].definition ?? question[1].variable} after ${question[1].operators?.map(({ type }) => type)}`,
      async (rig) => {
        const { value, details } = await rig.query(...question);
        return { value, details };
      },
    );
  return { cut, same, sameBy };
}
