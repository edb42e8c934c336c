import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { ineffectiveFields } from '../../shared/definitions/assign.ts';
import type { Attributes, Fields } from '../../shared/definitions/fields.ts';
import { FarglassError, toFailure } from '../../shared/errors.ts';
import { previewLaunch } from '../../shared/launch/plan.ts';
import { describePlacement, resolveRequest } from '../../shared/launch/request.ts';
import { cannotLaunch, pickLaunchProfile } from '../../shared/launch/settings.ts';
import { LAUNCH_FIELDS, MACHINE_FIELDS } from '../../shared/profiles/fields.ts';
import { plainAliases } from '../../shared/profiles/matching.ts';
import { type HostProfile, type LaunchProfile, profileName } from '../../shared/profiles/profile.ts';
import { exportProfile, exportWarnings, readProfiles } from '../../shared/profiles/profile-xml.ts';
import { suggest } from '../../shared/text.ts';
import { ProfileStore } from '../profiles/store.ts';
import { readSettingsFile } from '../read-user-file.ts';
import { writeAtomically } from '../write-atomically.ts';
import { terminalAsk } from './ask.ts';
import { type EngineOptions, engineChoice, type OutputOptions, withEngineOptions, withJson } from './options.ts';
import { printResult, say, table } from './terminal.ts';

export function addHostsCommand(program: Command): void {
  const hosts = program.command('hosts').description('list, show, import and export host profiles');
  const add = (usage: string, description: string): Command => withJson(hosts.command(usage).description(description));
  add('list', "list your profiles, those in VisIt's folder and those that ship").action(list);
  add('show <name-or-file>', 'show a profile, with defaults filled in').action(show);
  add('import <file...>', "copy VisIt's host profile files into Farglass's folder")
    .option('--allow-commands', 'approve the commands that they run')
    .action(importFiles);
  add('export <name-or-file>', 'write a profile as a file that VisIt reads')
    .requiredOption('-o, --output <file>', 'the file to write')
    .action(exportFile);
  withEngineOptions(add('script <name-or-file>', 'show the submit command and job script; connects to nothing')).action(
    script,
  );
}

async function list(options: OutputOptions): Promise<void> {
  const { entries, problems } = (await ProfileStore.open()).state.value;
  problems.forEach(say);
  const origins = { shipped: 'shipped', visit: 'VisIt', home: 'yours' };
  const rows = entries.map(({ name, profile, files }) => [
    name,
    profile.host,
    [...new Set(files.map(({ origin }) => origins[origin]))].join(' + '),
    profile.launchProfiles.map((launch) => launch.profileName).join(', '),
  ]);
  const value = entries.map(({ profile }) => publicForm(profile));
  printResult(options, value, table([['NICKNAME', 'HOST', 'FROM', 'LAUNCH PROFILES'], ...rows]));
}

async function show(nameOrFile: string, options: OutputOptions): Promise<void> {
  const profile = await loadProfile(nameOrFile);
  const launches = profile.launchProfiles.map((launch) => {
    const title = `Launch profile "${launch.profileName}"${launch === pickLaunchProfile(profile) ? ' (default)' : ''}`;
    const { profileName: _, ...fields } = LAUNCH_FIELDS;
    return [title, describeFields(launch, fields), cannotLaunch(launch)].filter(Boolean).join('\n');
  });
  const machine = `${profileName(profile)}\n${describeFields(profile, MACHINE_FIELDS)}`;
  printResult(options, publicForm(profile), [machine, ...launches].join('\n\n'));
}

async function importFiles(files: string[], options: OutputOptions & { allowCommands?: boolean }): Promise<void> {
  const store = await ProfileStore.open();
  const imported: string[] = [];
  const failures: string[] = [];
  for (const file of files) {
    try {
      imported.push(...(await store.import(await readSettingsFile(file, say), file)));
    } catch (error) {
      failures.push(toFailure(error).message);
    }
  }
  for (const name of new Set(imported)) {
    if (options.allowCommands) await store.approve(name, terminalAsk(options));
    const commands = store.unapprovedCommands(name).map(({ label, text }) => `  ${label}: ${text}`);
    if (commands.length > 0) say([`You will be asked before "${name}" runs these commands:`, ...commands].join('\n'));
  }
  if (imported.length > 0) printResult(options, { imported }, imported.map((name) => `Imported ${name}`).join('\n'));
  if (failures.length > 0) throw new FarglassError(failures.join('\n'));
}

async function exportFile(nameOrFile: string, options: OutputOptions & { output: string }): Promise<void> {
  const profile = await loadProfile(nameOrFile);
  await writeAtomically(options.output, exportProfile(profile));
  exportWarnings(profile).forEach(say);
  printResult(options, { file: options.output }, `Wrote ${options.output}`);
}

async function script(nameOrFile: string, options: EngineOptions & OutputOptions): Promise<void> {
  const request = resolveRequest(await loadProfile(nameOrFile), engineChoice(options));
  const { submitCommand, jobScript } = previewLaunch(request);
  const { launchProfile, setupLines, warnings } = request;
  const where = describePlacement(request);
  warnings.forEach(say);
  const text = [
    `# ${launchProfile}: ${where}`,
    ['# On the login node:', ...setupLines, submitCommand].join('\n'),
    jobScript && `# JOB_SCRIPT:\n${jobScript.trimEnd()}`,
  ];
  const value = { launchProfile, where, setupLines, submitCommand, jobScript: jobScript ?? null, warnings };
  printResult(options, value, text.filter(Boolean).join('\n\n'));
}

/** A name that looks like a path means a file; any other means a file only if no profile has it. */
async function loadProfile(nameOrFile: string): Promise<HostProfile> {
  const store = await ProfileStore.open();
  const entry = store.find(nameOrFile);
  const looksLikePath = /[\\/]|\.xml$/i.test(nameOrFile);
  if (entry && (!looksLikePath || entry.name === nameOrFile)) return entry.profile;
  if (!looksLikePath && !existsSync(nameOrFile)) {
    const { entries, problems } = store.state.value;
    const names = entries.flatMap(({ name, profile }) => [name, ...plainAliases(profile)]);
    throw new FarglassError(`There is no host profile "${nameOrFile}".`, {
      hint: suggest(nameOrFile, names),
      details: problems.join('\n'),
    });
  }
  const profiles = readProfiles(await readSettingsFile(nameOrFile, say), nameOrFile);
  if (profiles.length === 1) return profiles[0];
  throw new FarglassError(`${nameOrFile} holds ${profiles.length} hosts: ${profiles.map(profileName).join(', ')}.`, {
    hint: 'Import it with "farglass hosts import", then name one of them.',
  });
}

function publicForm({ unknownFields: _, launchProfiles, ...fields }: HostProfile): object {
  return { ...fields, launchProfiles: launchProfiles.map(({ unknownFields: _, ...launch }) => launch) };
}

/** Only what differs from the defaults; `--json` has everything. */
function describeFields(profile: HostProfile | LaunchProfile, fields: Fields): string {
  const values = profile as unknown as Attributes;
  const ineffective = ineffectiveFields(fields, values).filter((name) => name !== 'tunnelSSH');
  const rows = Object.entries(fields)
    .filter(([name, field]) => String(values[name]) !== String(field.default))
    .map(([name]) => {
      const text = Array.isArray(values[name]) ? JSON.stringify(values[name]) : String(values[name]);
      return [`  ${name}`, ineffective.includes(name) ? `${text} (no effect)` : text];
    });
  return table([...rows, ...profile.unknownFields.map(({ name }) => [`  ${name}`, '(unknown, kept on export)'])]);
}
