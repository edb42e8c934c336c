import { FarglassError } from '../../../shared/errors.ts';
import type { Site } from '../../../shared/protocol/jobs.ts';
import { userName } from '../../account.ts';
import { type RunResult, run } from '../run.ts';
import type { Environment, JobAddress, LastWord, QueueEntry, Scheduler } from '../types.ts';
import { describeSlurm } from './site.ts';
import { causeOfEnd, phaseOf, refusalHint, waitOf } from './states.ts';

/** Users set these to filter and format Slurm's output for themselves. */
const PERSONAL_VARIABLE = /^(SQUEUE|SACCT|SINFO|SCANCEL|SCONTROL)_/;

/** Slurm's reporting commands, run as this user. */
export class Slurm implements Scheduler {
  readonly name = 'Slurm';
  readonly launchers = ['sbatch', 'srun', 'salloc'];
  readonly printedJobs = printedJobs;
  readonly refusalHint = refusalHint;
  private readonly user = userName();

  constructor(private readonly environment: Environment) {}

  describe(site: Site): Promise<void> {
    return describeSlurm((...words) => this.run(...words), this.user, site);
  }

  /** Where a site's wrapper renames jobs, the name of the job's script serves. */
  async find(jobName: string, candidates: JobAddress[]): Promise<QueueEntry | undefined> {
    const named = await this.queue(jobName, `--name=${jobName}`);
    if (named) return named;
    for (const { jobId, cluster } of candidates) {
      for (const where of new Set([undefined, cluster])) {
        const entry = await this.queue(jobName, `--jobs=${jobId}`, where).catch(() => undefined);
        if (entry) return entry;
      }
    }
    return undefined;
  }

  look(jobName: string, { jobId, cluster }: JobAddress): Promise<QueueEntry | undefined> {
    return this.queue(jobName, `--jobs=${jobId}`, cluster);
  }

  async cancel({ jobId, cluster }: JobAddress): Promise<void> {
    const { ok, stderr } = await this.run('scancel', '--quiet', ...onCluster(cluster), jobId);
    if (!ok) throw unanswered(`Slurm did not cancel job ${jobId}.`, stderr);
  }

  cancelCommand(jobName: string): string[] {
    return ['scancel', '--quiet', `--name=${jobName}`];
  }

  async lastWord(output: string, job?: JobAddress, entry?: QueueEntry): Promise<LastWord> {
    const [accounted = '', ...steps] = job ? await this.accountedStates(job) : [];
    const final = entry?.phase === 'over' ? entry.state : phaseOf(accounted) === 'running' ? '' : accounted;
    const canceller = await this.otherUser(/^CANCELLED by (\d+)/.exec(accounted)?.[1]);
    return {
      remark: final ? `Slurm says ${final}` : undefined,
      cause: causeOfEnd(final ? [final, ...steps] : [], output),
      cancelledHow: canceller ? `by ${canceller}` : 'with scancel',
    };
  }

  /** Of a job and then of its steps, such as `CANCELLED by 1000`. */
  private async accountedStates({ jobId, cluster }: JobAddress): Promise<string[]> {
    const { ok, stdout } = await this.run('sacct', '-nP', '--format=State', `--jobs=${jobId}`, ...onCluster(cluster));
    return ok ? stdout.split('\n').filter((line) => /^[A-Z_]+( by \d+)?$/.test(line)) : [];
  }

  private async otherUser(uid: string | undefined): Promise<string | undefined> {
    if (uid === undefined || Number(uid) === process.getuid?.()) return undefined;
    const { ok, stdout } = await this.run('id', '-nu', uid);
    return ok ? stdout.trim() : `user ${uid}`;
  }

  private async run(...words: string[]): Promise<RunResult> {
    const variables = Object.entries(await this.environment()).filter(([name]) => !PERSONAL_VARIABLE.test(name));
    return run(words, { env: { ...Object.fromEntries(variables), SLURM_TIME_FORMAT: '%s', LC_ALL: 'C' } });
  }

  private async queue(jobName: string, filter: string, cluster?: string): Promise<QueueEntry | undefined> {
    const { ok, stdout, stderr } = await this.run(
      'squeue',
      '--noheader',
      '--all',
      '--states=all',
      `--user=${this.user}`,
      filter,
      ...onCluster(cluster),
      '--format=%i|%T|%S|%e|%N|%r|%j|%o',
    );
    if (!ok && !/Invalid job id/i.test(stderr)) throw unanswered('Slurm did not say what is in its queue.', stderr);
    const line = stdout.split('\n').find((text) => /^\d+\|[A-Z_]+\|/.test(text) && text.includes(jobName));
    if (!line) return undefined;
    const [jobId, state, start, end, nodes, reason] = line.split('|');
    return {
      jobId,
      cluster,
      state,
      nodes,
      phase: phaseOf(state),
      wait: waitOf(state, reason),
      neverRan: state === 'FAILED' && !nodes,
      startsAtMs: epochMs(start),
      endsAtMs: epochMs(end),
    };
  }
}

export function printedJobs(stdout: string): JobAddress[] {
  const pattern = /^\s*(?:Submitted batch job )?(\d+)(?:(?:;| on cluster )([\w.-]+))?\s*$/gm;
  return [...stdout.matchAll(pattern)].map(([, jobId, cluster]) => ({ jobId, cluster })).reverse();
}

const onCluster = (cluster?: string): string[] => (cluster ? [`--clusters=${cluster}`] : []);
const epochMs = (text: string): number | undefined => (/^\d+$/.test(text) ? Number(text) * 1000 : undefined);

function unanswered(message: string, details: string): FarglassError {
  return new FarglassError(message, { code: 'scheduler-unavailable', details });
}
