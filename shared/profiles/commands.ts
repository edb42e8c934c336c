import { applyArguments } from '../launch/arguments.ts';
import { joinWords } from '../launch/shell-words.ts';
import { labelOf, type ProfileFieldName } from './fields.ts';
import { customSshCommand } from './matching.ts';
import { type HostProfile, type LaunchProfile, textInForce } from './profile.ts';

export interface ProfileCommand {
  field: ProfileFieldName;
  label: string;
  text: string;
}

const VALUE = String.raw`[\w@%+=:,./<>&|*\[\]-]+`;
const VALUED = [
  'account|partition|qos|time|time-min|nodes|ntasks|ntasks-per-node|tasks-per-node|cpus-per-task|threads-per-core',
  'mem|mem-per-cpu|constraint|gres|gpus|gpus-per-node|reservation|clusters?|nodelist|exclude|licenses|hint',
  'distribution|cpu[-_]bind|mpi|job-name|output|comment|mail-type|bind-to|map-by|npernode|ppn|np',
].join('|');
const SWITCHES = 'exclusive|immediate|oversubscribe|overcommit|contiguous|exact|overlap|label|no-requeue|V';
/** Only options known to ask for resources pass. Others can run programs: --wrap, --prolog, -mca, a bare word. */
const HARMLESS_OPTION = new RegExp(
  `(?:--?(?:${SWITCHES})(?:=\\w+)?|--?(?:${VALUED})[= ]${VALUE}|-[ApqtNncCJow] ?\\w${VALUE.replace(/\+$/, '*')}|-A <\\w+>)(?: |$)`,
  'gy',
);

const onlyAsksForResources = (text: string): boolean => text.replace(/\s+/g, ' ').replace(HARMLESS_OPTION, '') === '';

/** Everything in a profile that could run a program of its author's choosing, here or on the host. */
export function profileCommands(profile: HostProfile): ProfileCommand[] {
  const all = [
    commandIn('sshCommand', joinWords(customSshCommand(profile) ?? [])),
    commandIn('setupLines', profile.setupLines.join('\n')),
    commandIn('submitWrapper', profile.submitWrapper),
    commandIn('bankListCommand', profile.bankListCommand),
    ...profile.launchProfiles.map(applyArguments).flatMap(launchCommands),
  ];
  return [...new Map(all.filter(({ text }) => text).map((command) => [commandKey(command), command])).values()];
}

/** How an approval is stored. */
export const commandKey = ({ field, text }: ProfileCommand): string => `${field}: ${text}`;

function commandIn(field: ProfileFieldName, text: string): ProfileCommand {
  return { field, label: labelOf(field) + (field === 'sshCommand' ? ' (on this computer)' : ''), text: text.trim() };
}

function launchCommands(launch: LaunchProfile): ProfileCommand[] {
  if (!launch.parallel) return [];
  const harmless = {
    launchArgs: onlyAsksForResources,
    sublaunchArgs: onlyAsksForResources,
    machinefile: (text: string): boolean => /^[\w~$/][\w${}./-]*$/.test(text),
    sublaunchPreCmd: (): boolean => false,
    sublaunchPostCmd: (): boolean => false,
  };
  return (Object.keys(harmless) as (keyof typeof harmless)[]).flatMap((name) => {
    const text = textInForce(launch, name);
    return text && !harmless[name](text) ? [commandIn(name, text)] : [];
  });
}
