import * as fs from 'node:fs';
import { homedir, hostname } from 'node:os';
import { toFailure } from '../../shared/errors.ts';
import { callLogger } from '../../shared/logs/call-log.ts';
import { LogFile, type LogWriter } from '../../shared/logs/log-file.ts';
import type { LogOptions } from '../../shared/protocol/logs.ts';
import { tap } from '../../shared/rpc/tap.ts';

let inForce: LogOptions | undefined;

/** What this server was asked for, which its engines inherit. */
export const logOptions = (): LogOptions | undefined => inForce;

export function startServerLog(options: LogOptions, writer: Omit<LogWriter, 'pid'>): void {
  inForce = options;
  const log = new LogFile(fs, { ...options, folder: options.folder ?? homedir() }, { ...writer, pid: process.pid });
  log.write(1, `Node ${process.version} on ${hostname()}, job ${process.env.SLURM_JOB_ID ?? 'none'}`);
  tap.listener = callLogger(log);
  process.on('uncaughtExceptionMonitor', (error) => log.write(1, `crashed: ${error?.stack}`));
  process.on('exit', (status) => log.write(1, `ended with status ${status}`));
}

/** A node that cannot write its log still computes. */
export function startEngineLog(options: LogOptions | undefined, rank: number, ranks: number): void {
  try {
    if (options) startServerLog(options, ranks > 1 ? { component: 'engine_par', rank } : { component: 'engine_ser' });
  } catch (error) {
    process.stderr.write(`Farglass engine, rank ${rank}: no debug log. ${toFailure(error).message}\n`);
  }
}
