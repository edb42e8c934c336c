import { type Command, InvalidArgumentError } from 'commander';
import type { EngineChoice } from '../../shared/protocol/hosts.ts';
import type { StandingAnswers } from './ask.ts';

export interface OutputOptions {
  json?: boolean;
}

export interface ConnectionOptions extends OutputOptions, StandingAnswers {
  sshConfig?: string;
}

export interface EngineOptions extends Omit<EngineChoice, 'ranks'> {
  np?: number;
}

export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Give a whole number, ${least} or more.`);
  };
}

export const repeatable = (text: string, earlier: string[] = []): string[] => [...earlier, text];

export function withJson(command: Command): Command {
  return command.option('--json', 'print the result as one JSON value');
}

export function withSshConfig(command: Command): Command {
  return command.option('--ssh-config <file>', 'read this in place of ~/.ssh/config');
}

/** `--json` too. */
export function withConnectionOptions(command: Command): Command {
  return withSshConfig(withJson(command))
    .option('--accept-host-key', 'trust and remember a host key not seen before (a changed key is still refused)')
    .option('--allow-commands', 'approve the commands that an imported profile runs');
}

export function withEngineOptions(command: Command): Command {
  return command
    .option('--launch-profile <name>', "one of the host's launch profiles")
    .option('--bank <account>', 'the account to charge')
    .option('--partition <name>', 'the Slurm partition')
    .option('--qos <name>', 'the Slurm quality of service')
    .option('--time-limit <time>', 'as Slurm writes it, such as 30 (minutes) or 2:00:00')
    .option('--nodes <n>', 'nodes for the job', wholeNumber(1))
    .option('--np <n>', 'ranks in all', wholeNumber(1))
    .option('--threads <n>', 'threads per rank', wholeNumber(1));
}

export function engineChoice(options: EngineOptions): EngineChoice {
  const { launchProfile, bank, partition, qos, timeLimit, nodes, np: ranks, threads } = options;
  const given = Object.entries({ launchProfile, bank, partition, qos, timeLimit, nodes, ranks, threads });
  return Object.fromEntries(given.filter(([, value]) => value !== undefined));
}
