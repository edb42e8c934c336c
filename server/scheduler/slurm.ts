import { userInfo } from 'node:os';
import { FarglassError } from '../../shared/errors.ts';
import { type RunResult, run } from './run.ts';

export interface JobAddress {
  jobId: string;
  /** Set when the job went to another cluster than the login node's own. */
  cluster?: string;
}

export interface QueueEntry extends JobAddress {
  /** Such as `PENDING` or `TIMEOUT`. */
  state: string;
  reason: string;
  startsAtMs?: number;
  endsAtMs?: number;
  nodes: string;
}

/** Users set these to filter and format Slurm's output for themselves. */
const PERSONAL_VARIABLE = /^(SQUEUE|SACCT|SINFO|SCANCEL|SCONTROL)_/;

/** Slurm's reporting commands, run as this user. */
export class Slurm {
  readonly user = userName();

  constructor(readonly environment: () => Promise<NodeJS.ProcessEnv>) {}

  async run(...words: string[]): Promise<RunResult> {
    const variables = Object.entries(await this.environment()).filter(([name]) => !PERSONAL_VARIABLE.test(name));
    return run(words, { env: { ...Object.fromEntries(variables), SLURM_TIME_FORMAT: '%s', LC_ALL: 'C' } });
  }

  /**
   * The job that carries this name, or its script's name where a site's wrapper renames jobs. A number that the
   * submit command printed is only a place to look. Rejects when Slurm does not answer.
   */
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

  /** A job that was recognised before. Undefined once Slurm has forgotten it. */
  look(jobName: string, { jobId, cluster }: JobAddress): Promise<QueueEntry | undefined> {
    return this.queue(jobName, `--jobs=${jobId}`, cluster);
  }

  /** The states in the accounts of a job and then of its steps, such as `CANCELLED by 1000`. */
  async accountedStates({ jobId, cluster }: JobAddress): Promise<string[]> {
    const { ok, stdout } = await this.run('sacct', '-nP', '--format=State', `--jobs=${jobId}`, ...onCluster(cluster));
    return ok ? stdout.split('\n').filter((line) => /^[A-Z_]+( by \d+)?$/.test(line)) : [];
  }

  async cancel({ jobId, cluster }: JobAddress): Promise<void> {
    const { ok, stderr } = await this.run('scancel', '--quiet', ...onCluster(cluster), jobId);
    if (!ok) throw unanswered(`Slurm did not cancel job ${jobId}.`, stderr);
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
    return { jobId, cluster, state, reason, nodes, startsAtMs: epochMs(start), endsAtMs: epochMs(end) };
  }
}

/** What could be the job's number in a submit command's output, the likeliest first. */
export function printedJobs(stdout: string): JobAddress[] {
  const pattern = /^\s*(?:Submitted batch job )?(\d+)(?:(?:;| on cluster )([\w.-]+))?\s*$/gm;
  return [...stdout.matchAll(pattern)].map(([, jobId, cluster]) => ({ jobId, cluster })).reverse();
}

const onCluster = (cluster?: string): string[] => (cluster ? [`--clusters=${cluster}`] : []);
const epochMs = (text: string): number | undefined => (/^\d+$/.test(text) ? Number(text) * 1000 : undefined);

function unanswered(message: string, details: string): FarglassError {
  return new FarglassError(message, { code: 'scheduler-unavailable', details });
}

function userName(): string {
  try {
    return userInfo().username;
  } catch {
    // An account that only a directory service knows.
    return process.env.USER ?? String(process.getuid?.());
  }
}
