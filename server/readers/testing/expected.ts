import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';

const OVERREAD = 'fieldcompare/pvts_raw.pvts';

/**
 * The corpus read each 3 x 3 piece of this case as the whole 5 x 5 grid, so its counts are wrong and its ranges
 * hold unset memory. These ranges are from VTK's reader for the index.
 */
function corrected(stored: any): any {
  const ranges: Record<string, object> = {
    pscalar: { min: -4.1510438314691145, max: 9.974949866040545 },
    cscalar: { min: -1.7539161384480992, max: 9.53396206714868 },
  };
  const variables = stored.variables.map(({ min, max, ...variable }: any) => ({
    ...variable,
    ...ranges[variable.name],
  }));
  return { ...stored, points: 4 * 9, cells: 4 * 4, variables };
}

export function expectedCases(folder: string | undefined): [string, any][] {
  if (!folder) return [];
  const cases = JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8'));
  if (cases[OVERREAD]?.points === 100) cases[OVERREAD] = corrected(cases[OVERREAD]);
  return Object.entries(cases);
}

function near(actual: number | null, expected: number | null, scale: number, what: string): void {
  if (expected === null || actual === null) expect(actual, what).toBe(expected);
  else expect(Math.abs(actual - expected), `${what}: ${actual} for ${expected}`).toBeLessThanOrEqual(1e-6 * scale);
}

/** Compares the shape that `farglass info --stats --json` prints with a case of the mesh corpus. */
export function expectSummary(actual: any, expected: any, listsVariables: boolean): void {
  const counts = ({ timeSteps, times, points, cells }: any) => ({ timeSteps, times: times.length, points, cells });
  expect(counts(actual)).toEqual(counts(expected));
  for (const [i, time] of expected.times.entries()) near(actual.times[i], time, Math.abs(time), `time ${i}`);
  const extent = Math.max(...expected.bounds.map(Math.abs));
  for (const [i, bound] of expected.bounds.entries()) near(actual.bounds[i], bound, extent, `bound ${i}`);
  if (!listsVariables) return;
  const key = ({ name, centering, components }: any) => `${name} ${centering} ${components}`;
  expect(actual.variables.map(key).sort()).toEqual(expected.variables.map(key).sort());
  for (const variable of expected.variables) {
    const found = actual.variables.find((candidate: any) => key(candidate) === key(variable));
    for (const end of ['min', 'max'].filter((name) => name in variable))
      near(found[end], variable[end], Math.abs(variable[end]), `${key(variable)} ${end}`);
  }
}

/** Array names in these formats are a reader's choice. */
export const SURFACE_FILE = /\.(?:stl|ply|obj)$/i;
