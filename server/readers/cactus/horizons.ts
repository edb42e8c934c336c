import type { Horizon, Shapes } from '../../horizons/types.ts';
import type { Clock } from './clock.ts';
import { DIAGNOSTICS } from './names.ts';
import { joinRestarts, readJoined } from './restarts.ts';
import { leftOut, type RunFiles, type ShapeFiles, shapePath } from './run-files.ts';
import { readShape } from './shape-file.ts';
import { DIAGNOSTIC_COLUMNS, TIME } from './table-layout.ts';

const NAMES = Object.keys(DIAGNOSTIC_COLUMNS);

/** The columns of each horizon that was ever found: iteration, time, then the others of `DIAGNOSTIC_COLUMNS`. */
export type Diagnostics = Map<number, Float64Array[]>;

export async function readDiagnostics({ paths, notes }: RunFiles): Promise<Diagnostics> {
  const diagnostics: Diagnostics = new Map();
  for (const [name, files] of paths) {
    const index = DIAGNOSTICS.exec(name)?.[1];
    const columns = index && (await readJoined(files, NAMES, (path) => leftOut(notes, path)));
    if (columns && columns[0].length > 0) diagnostics.set(Number(index), columns);
  }
  return diagnostics;
}

/** What AHFinderDirect says of each horizon. */
export function foundHorizons(diagnostics: Diagnostics, files: ShapeFiles[], clock: Clock): Horizon[] {
  const indices = new Set([...diagnostics.keys(), ...files.map(({ horizon }) => horizon)]);
  return [...indices]
    .sort((a, b) => a - b)
    .map((index) => {
      const own = files.filter(({ horizon }) => horizon === index);
      const shapes = own.length > 0 ? shapesOf(own, clock) : undefined;
      const columns = diagnostics.get(index) ?? [];
      // The file has three decimals, and the clock may know better.
      const times = columns[0]?.map(clock.timeOf) ?? Float64Array.from(shapes?.times ?? []);
      const quantities = new Map(columns.map((values, at) => [NAMES[at], async () => ({ times, values })]));
      quantities.delete(TIME);
      return { index, name: `ah${index}`, times, quantities, shapes };
    });
}

function shapesOf(folders: ShapeFiles[], clock: Clock): Shapes {
  const pieces = folders.map(({ iterations }, at) => [iterations, iterations.map(() => at)]);
  const [iterations, places] = joinRestarts(pieces, 2);
  return {
    times: Array.from(iterations, clock.timeOf),
    cycles: Array.from(iterations),
    variables: ['radius'],
    read: (at, signal) => readShape(shapePath(folders[places[at]], iterations[at]), signal),
  };
}
