import { resolve } from 'node:path';
import { FarglassError } from '../../../shared/errors.ts';
import { LOCAL_HOST } from '../../../shared/protocol/hosts.ts';
import { describeSeries, type SeriesRequest } from '../../../shared/protocol/series-export.ts';
import { sourceOf } from '../../../shared/scene/lookup.ts';
import { requestFor } from '../../../shared/scene/requests.ts';
import { getter, optional, type ScriptFunctions, several, text, whole } from '../calls.ts';
import type { Session } from '../session/session.ts';
import { queriedPlot } from './curves.ts';
import { describe } from './sources.ts';

async function exportOn(session: Session, host: string, request: SeriesRequest): Promise<string[]> {
  const isLocal = host === LOCAL_HOST && !request.path.startsWith('~');
  const path = isLocal ? resolve(session.directory, request.path) : request.path;
  const { series, warnings } = await session.backing
    .engine(host)
    .call('exportSeries', { ...request, path }, { signal: session.signal });
  for (const warning of warnings) session.sayOnce(warning);
  for (const one of series) session.say(describeSeries(one));
  return series.map(({ pvd }) => pvd);
}

const replace = optional(whole, 0);

export const SERIES_EXPORT_FUNCTIONS: ScriptFunctions = {
  ExportSeries: getter(
    "Writes every step of the active plot as NAME.pvd, NAME.visit and a folder NAME on its host. Gives the .pvd's path.",
    { name: text, variables: optional(several(text), []), replace },
    'str',
    async (session, { name, variables, replace }) => {
      const plot = queriedPlot(session);
      const request = requestFor(session.scene, plot, Number.MAX_SAFE_INTEGER);
      if (!request) throw new FarglassError(`${sourceOf(session.scene, plot.sourceId).path} has no data.`);
      const { host, pipeline } = request;
      return (await exportOn(session, host, { path: name, pipeline, variables, replace: replace !== 0 }))[0];
    },
  ),
  ExportHorizons: getter(
    "Writes the surfaces, trajectory and spin of each horizon as such series, in a folder. Gives the .pvd files' paths.",
    { folder: text, source: optional(text), replace },
    'tuple[str, ...] | None',
    async (session, { folder, source, replace }) => {
      const address = source === null ? session.source : await describe(session, source);
      if (!address) throw new FarglassError('No source is open, and none is named.');
      return exportOn(session, address.host, { path: folder, horizonsOf: address.path, replace: replace !== 0 });
    },
  ),
};
