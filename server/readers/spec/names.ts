import { basename, dirname, sep } from 'node:path';

/** SpEC's `Lev3_AB` or `PlungeLev3_AB`, and SpECTRE's `Segment_0002`. */
export const SEGMENT = /^(?:.*Lev(\d+)_[A-Z]{2,3}|Segment_\d+)$/;

/** The table that each word in a file's name stands for. */
const KINDS: [word: RegExp, table: string][] = [
  [/cowspin/i, 'COWSpin'],
  [/spin_?direction/i, 'SpinDirection'],
  [/traj(?:ectory)?/i, 'Trajectory'],
  [/(?<![a-z])[sS]pins?(?![a-z])|Spins?(?![a-z])|^SPINS?(?![A-Z])/, 'Spin'],
];

/** The horizon that a table or a mesh is about: `AhB` for `ObservationAhB`. A lone horizon has no letter. */
export function horizonNamed(name: string): string | undefined {
  return /Ah[A-Z](?![a-z])/.exec(name)?.[0] ?? (basename(name) === 'ApparentHorizon' ? 'AhA' : undefined);
}

interface HorizonTableName {
  /** As Horizons.h5 would have it: `AhA/Trajectory`. */
  table: string;
  /** The same for the files of one horizon. */
  family: string;
}

/** For `Trajectory_AhA.dat`, `spin.dat` and their like, and for tables taken out of Horizons.h5 into `AhA.dir`. */
export function horizonTableName(path: string): HorizonTableName | undefined {
  const [, stem] = /^(.*)\.dat$/is.exec(basename(path)) ?? [];
  if (stem === undefined) return undefined;
  const [, extracted] = /^(Ah[A-Z])\.dir$/.exec(basename(dirname(path))) ?? [];
  if (extracted) return { table: `${extracted}/${stem}`, family: extracted };
  const [word, table] = KINDS.find(([pattern]) => pattern.test(stem)) ?? [];
  if (!word) return undefined;
  const family = stem.replace(word, '');
  return { table: `${horizonNamed(family) ?? 'AhA'}/${table}`, family };
}

export const isInSegment = (path: string): boolean => path.split(sep).some((part) => SEGMENT.test(part));
