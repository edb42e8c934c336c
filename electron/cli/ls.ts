import type { Command } from 'commander';
import { fromFailure, toFailure } from '../../shared/errors.ts';
import type { DirectoryEntry } from '../../shared/protocol/files.ts';
import { parseSourceAddress } from '../source-address.ts';
import { type ConnectionOptions, withConnectionOptions } from './options.ts';
import { runWithHosts } from './run-with-hosts.ts';
import { printResult } from './terminal.ts';

const PAGE = 5000;

export function addLsCommand(program: Command): void {
  withConnectionOptions(program.command('ls'))
    .description('list a folder, here or on a host')
    .argument('[folder]', '[HOST:]DIR; HOST: alone is the home folder there', '.')
    .option('-a, --all', 'include hidden files')
    .option('--series', 'show numbered files as one time series, under the name that opens it')
    .action((folder: string, options: ConnectionOptions & { all?: boolean; series?: boolean }) =>
      runWithHosts(options, async ({ hosts }, signal) => {
        const { host, path } = parseSourceAddress(folder);
        const request = { path, hidden: options.all, group: options.series === true, limit: PAGE };
        const entries: DirectoryEntry[] = [];
        for (let more = true; more; ) {
          const page = await hosts
            .files(host)
            .call('list', { ...request, offset: entries.length }, { signal })
            .catch(perhapsAHost(folder));
          entries.push(...page.entries);
          more = page.entries.length > 0 && entries.length < page.total;
        }
        printResult(options, { entries }, entries.map(describeEntry).join('\n'));
      }),
    );
}

/** `ls cluster` looks for a folder of that name here. */
const perhapsAHost =
  (folder: string) =>
  (error: unknown): never => {
    const failure = toFailure(error);
    if (failure.code !== 'not-found' || failure.hint || /[:/\\]/.test(folder)) throw error;
    throw fromFailure({ ...failure, hint: `If it is a host, end it with a colon: farglass ls ${folder}:` });
  };

function describeEntry({ name, kind, count }: DirectoryEntry): string {
  if (kind === 'simulation') return `${name}  (running)`;
  return kind === 'directory' ? `${name}/` : kind === 'series' ? `${name}  (${count} files)` : name;
}
