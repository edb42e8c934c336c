import { FarglassError } from '../../../shared/errors.ts';
import type { FileMethods } from '../../../shared/protocol/files.ts';
import type { HorizonSummary } from '../../../shared/protocol/horizons.ts';
import type { Caller } from '../../../shared/rpc/methods.ts';
import { parseSourceAddress } from '../../source-address.ts';
import { floats, getter, optional, type Parameter, real, type ScriptFunctions, text, whole } from '../calls.ts';
import type { Session } from '../session/session.ts';

const horizon: Parameter<number | string> = {
  python: 'int | str',
  read: (value) => whole.read(value) ?? text.read(value),
};

const axis: Parameter<number> = {
  python: 'Literal[0, 1, 2, "x", "y", "z"]',
  read: (value) => [0, 1, 2].find((at) => value === at || value === 'xyz'[at]),
};

const source = optional(text);
const tolerance = optional(real);

/** The named source, which need not be open, or else the active one. */
function reach(session: Session, name: string | null): { files: Caller<FileMethods>; path: string } {
  const address = name === null ? session.source : parseSourceAddress(name, session.directory);
  if (!address) throw new FarglassError('No source is open, and none is named.');
  return { files: session.backing.hosts.files(session.hostNamed(address.host)), path: address.path };
}

const inPython = ({
  formationTime,
  lastTime,
  maxMeanRadius,
  centerBounds,
  final,
  ...counts
}: HorizonSummary): object => ({
  ...counts,
  ...Object.fromEntries(
    Object.entries({ formationTime, lastTime, maxMeanRadius, centerBounds, final }).map(([key, value]) => [
      key,
      floats(value),
    ]),
  ),
});

export const HORIZON_FUNCTIONS: ScriptFunctions = {
  GetHorizons: getter(
    'The apparent horizons of a run, as `farglass horizons --json` gives them.',
    { source },
    'dict[str, Any]',
    async (session, { source }) => {
      const { files, path } = reach(session, source);
      const report = await files.call('horizons', { path }, { signal: session.signal });
      for (const note of report.notes) session.sayOnce(note);
      return { ...report, horizons: report.horizons.map(inPython), formationTime: floats(report.formationTime) };
    },
  ),
  GetHorizonSeries: getter(
    "The times and values of one of a horizon's quantities.",
    { horizon, quantity: text, source },
    'tuple[tuple[float, ...], tuple[float, ...]]',
    async (session, { source, ...request }) => {
      const { files, path } = reach(session, source);
      const { times, values } = await files.call('horizons.series', { path, ...request }, { signal: session.signal });
      const known = (_: number, row: number): boolean => Number.isFinite(values[row]);
      return floats([[...times.filter(known)], [...values.filter(known)]]);
    },
  ),
  GetHorizonShape: getter(
    "The time, points and faces of a horizon's shape nearest to a time; None if there is none within the tolerance.",
    { horizon, time: real, tolerance, source },
    'dict[str, Any] | None',
    async (session, { source, tolerance, ...request }) => {
      const { files, path } = reach(session, source);
      const asked = { path, ...request, tolerance: tolerance ?? undefined };
      const shape = await files.call('horizons.shape', asked, { signal: session.signal });
      return shape && { time: floats(shape.time), points: floats(shape.points), faces: shape.faces };
    },
  ),
  GetHorizonCut: getter(
    'The outline of that shape in the coordinate plane normal to an axis, as the two other coordinates.',
    { horizon, time: real, axis, tolerance, intercept: optional(real, 0), source },
    'tuple[tuple[float, ...], tuple[float, ...]] | None',
    async (session, { source, tolerance, ...request }) => {
      const { files, path } = reach(session, source);
      const asked = { path, ...request, tolerance: tolerance ?? undefined };
      return floats(await files.call('horizons.cut', asked, { signal: session.signal }));
    },
  ),
};
