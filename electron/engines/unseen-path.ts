import { FarglassError, hasCode, toFailure } from '../../shared/errors.ts';
import type { Host } from '../hosts/host.ts';

/** A file that a job misses and the login node has is on storage that the compute nodes do not mount. */
export async function tellUnseenFromMissing(host: Host, error: unknown, signal?: AbortSignal): Promise<unknown> {
  const path = hasCode(error, 'missing-file') && /Cannot read (.*): [^:]*$/s.exec(toFailure(error).message)?.[1];
  if (!path) return error;
  const there = await host.connection.call('describe', { path }, { signal }).then(
    () => true,
    (other: unknown) => hasCode(other, 'bad-file'),
  );
  if (!there) return error;
  return new FarglassError(`${path} is on the login node of ${host.name}, but the job's nodes do not see it.`, {
    code: 'unseen-path',
    hint: 'Move the data to storage that compute nodes mount, or choose a launch profile that runs on the login node.',
  });
}
