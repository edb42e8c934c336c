import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { DrawRequest, EngineMethods, QueryRequest } from '../../shared/protocol/engine.ts';
import type { Caller } from '../../shared/rpc/methods.ts';

/** Eight unit cubes in a row along x, on which f = x + 2y + 3z. */
const BLOCKS = 8;

export function rightAnswers(zonesPerSide = 4) {
  return { MinMax: [0, BLOCKS + 5], NumZones: BLOCKS * zonesPerSide ** 3, Volume: BLOCKS };
}

/** Returns the path of the index. */
export function writeBlocks(folder: string, zonesPerSide = 4, name = 'blocks'): string {
  mkdirSync(folder, { recursive: true });
  const side = zonesPerSide + 1;
  const files = Array.from({ length: BLOCKS }, (_, block) => {
    const f = Array.from({ length: side ** 3 }, (_, at) => {
      const [i, j, k] = [at % side, Math.floor(at / side) % side, Math.floor(at / side ** 2)];
      return block + (i + 2 * j + 3 * k) / zonesPerSide;
    });
    const lines = [
      '# vtk DataFile Version 3.0\nblock\nASCII\nDATASET STRUCTURED_POINTS',
      `DIMENSIONS ${side} ${side} ${side}\nORIGIN ${block} 0 0\nSPACING ${`${1 / zonesPerSide} `.repeat(3)}`,
      `POINT_DATA ${f.length}\nSCALARS f double\nLOOKUP_TABLE default\n${f.join('\n')}\n`,
    ];
    writeFileSync(join(folder, `part-${block}-of.vtk`), lines.join('\n'));
    return `part-${block}-of.vtk`;
  });
  const index = join(folder, `${name}.visit`);
  writeFileSync(index, `!NBLOCKS ${BLOCKS}\n${files.join('\n')}\n`);
  return index;
}

const pipeline = (path: string) => ({ path, state: 0, variable: 'f', expressions: [], operators: [] });

export const queryOf = (path: string, name = 'MinMax'): QueryRequest => ({ pipeline: pipeline(path), name, args: {} });

export const drawOf = (path: string): DrawRequest => ({
  pipeline: pipeline(path),
  plot: { type: 'Pseudocolor', attributes: {} },
  triangleBudget: 10_000_000,
});

export async function answersOf(engine: Caller<EngineMethods>, path: string) {
  const value = async (name: string) => (await engine.call('query', queryOf(path, name))).value;
  return { MinMax: await value('MinMax'), NumZones: await value('NumZones'), Volume: await value('Volume') };
}
