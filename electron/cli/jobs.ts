import type { Command } from 'commander';
import { describeDuration } from '../../shared/launch/time-limit.ts';
import type { ListedJob } from '../../shared/protocol/hosts.ts';
import { count } from '../../shared/text.ts';
import { type ConnectionOptions, withConnectionOptions } from './options.ts';
import { runWithHosts } from './run-with-hosts.ts';
import { printResult, table } from './terminal.ts';

export function addJobsCommand(program: Command): void {
  withConnectionOptions(
    program
      .command('jobs <host>')
      .description('list your Farglass engines on a host')
      .option('--cancel <id>', 'end the engine with this job number or id'),
  ).action(jobs);
}

function jobs(host: string, options: ConnectionOptions & { cancel?: string }): Promise<void> {
  return runWithHosts(options, async ({ hosts }) => {
    if (options.cancel !== undefined) {
      const { id, jobId } = publicForm(await hosts.cancelJob(host, options.cancel));
      return printResult(options, { cancelled: { id, jobId } }, `Ended ${jobId ? `job ${jobId}` : `engine ${id}`}.`);
    }
    const listed = (await hosts.jobs(host)).map(publicForm);
    const heading = ['ID', 'STATE', 'LAUNCH PROFILE', 'SIZE', 'BANK', 'PARTITION', 'NOTE'];
    const text = listed.length > 0 ? table([heading, ...listed.map(row)]) : `You have no engines on ${host}.`;
    printResult(options, { jobs: listed }, text);
  });
}

interface PublicJob {
  id: string;
  jobId: string | null;
  state: string;
  launchProfile: string | null;
  bank: string | null;
  partition: string | null;
  ranks: number;
  threads: number;
  submitted: string;
  reason: string | null;
  secondsLeft: number | null;
}

function publicForm(job: ListedJob): PublicJob {
  const { launchProfile = null, bank = null, partition = null, ranks = 1, threads = 1 } = job.choice;
  return {
    id: job.id,
    jobId: ('jobId' in job && job.jobId) || null,
    state: job.state,
    launchProfile,
    bank,
    partition,
    ranks,
    threads,
    submitted: new Date(job.submittedAtMs).toISOString(),
    reason: job.state === 'queued' ? job.reason : null,
    secondsLeft: job.state === 'running' && job.endsInMs !== undefined ? Math.round(job.endsInMs / 1000) : null,
  };
}

function row(job: PublicJob): string[] {
  const left = job.secondsLeft !== null && `${describeDuration(Math.ceil(job.secondsLeft / 60) * 60)} left`;
  return [
    job.jobId ?? job.id,
    job.state,
    job.launchProfile ?? '',
    `${count(job.ranks, 'rank')} × ${count(job.threads, 'thread')}`,
    job.bank ?? '',
    job.partition ?? '',
    job.reason ?? (left || ''),
  ];
}
