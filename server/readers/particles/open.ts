import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { nodalField, scalarOn } from '../assembly/scalars.ts';
import { restartFolders } from '../carpet/files.ts';
import { pointMesh } from '../dataset/cells.ts';
import { ScanCache } from '../dataset/scanned-file.ts';
import { cannotRead } from '../io/failures.ts';
import { readUpTo } from '../io/input-file.ts';
import type { Database } from '../types.ts';
import { scanBinary } from './binary.ts';
import { type Frame, PARTICLE } from './frames.ts';
import { isBinaryParticles, PARTICLE_FORMAT } from './signs.ts';
import { scanText } from './text.ts';

const MESH = 'particles';

const scans = new ScanCache(async (file) =>
  isBinaryParticles(await readUpTo(file, 0, 4)) ? scanBinary(file) : scanText(file),
);

/** Tracer particles as points that move. The file is joined to those of other restarts; of equal times the later wins. */
export async function openParticles(opened: string): Promise<Database> {
  const restarts = (await restartFolders(dirname(opened))).map((folder) => join(folder, basename(opened)));
  const byTime = new Map<number, { path: string; frame: Frame; columns: string[] }>();
  const notes: string[] = [];
  for (const path of restarts.filter(existsSync)) {
    const list = await scans.with(path, ({ header }) => header);
    for (const frame of list.frames) byTime.set(frame.time, { path, frame, columns: list.columns });
    notes.push(...list.notes);
  }
  const steps = [...byTime.values()].filter(({ frame }) => Number.isFinite(frame.time));
  if (steps.length === 0) throw cannotRead(opened, 'it holds no particles');
  steps.sort((a, b) => a.frame.time - b.frame.time);
  return {
    format: PARTICLE_FORMAT,
    timeline: { timeSteps: steps.length, times: steps.map(({ frame }) => frame.time), cycles: [] },
    notes,
    async step(state) {
      const { path, frame, columns } = steps[state];
      return {
        info: {
          meshes: [{ name: MESH, spatialDimension: 3, domains: 1 }],
          variables: [...new Set([PARTICLE, ...columns])].map((name) => scalarOn(MESH, name)),
          materials: [],
          expressions: [],
          time: frame.time,
        },
        domain: async () => ({
          async read({ variables, signal }) {
            const read = await scans.with(path, (_, file) => frame.read(file), signal);
            const places = (): Float64Array => new Float64Array(read.points.length / 3).map((_, at) => at);
            const fields = variables
              .filter((name) => name === PARTICLE || columns.includes(name))
              .map((name) => [name, nodalField(read.columns[columns.indexOf(name)] ?? places())] as const);
            return { domain: 0, mesh: pointMesh(read.points), fields: new Map(fields) };
          },
        }),
      };
    },
  };
}
