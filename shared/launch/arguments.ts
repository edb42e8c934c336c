import type { FlaggedText, LaunchProfile } from '../profiles/profile.ts';

const TEXT_ARGUMENTS = new Map<string, FlaggedText>([
  ['-l', 'launchMethod'],
  ['-p', 'partition'],
  ['-b', 'bank'],
  ['-t', 'timeLimit'],
  ['-la', 'launchArgs'],
  ['-sla', 'sublaunchArgs'],
  ['-slpre', 'sublaunchPreCmd'],
  ['-slpost', 'sublaunchPostCmd'],
  ['-machinefile', 'machinefile'],
]);

function overrideBy(option: string, value: string): Partial<LaunchProfile> | undefined {
  const field = TEXT_ARGUMENTS.get(option);
  if (field) return { [field]: value, [`${field}Set`]: true };
  if (!/^\d+$/.test(value)) return undefined;
  if (option === '-np') return { parallel: true, numProcessors: Number(value) };
  if (option === '-nn') return { parallel: true, numNodes: Number(value), numNodesSet: true };
  if (option === '-threads') return { numThreads: Number(value) };
  return option === '-idle-timeout' ? { timeout: Number(value) } : undefined;
}

/** The profile as VisIt would launch it: `arguments` override the fields. Those that mean nothing here remain. */
export function applyArguments(launch: LaunchProfile): LaunchProfile {
  const result: LaunchProfile = { ...launch, arguments: [] };
  const words = launch.arguments.filter(Boolean);
  for (let i = 0; i < words.length; i++) {
    const override = i + 1 < words.length ? overrideBy(words[i], words[i + 1]) : undefined;
    if (override) {
      Object.assign(result, override);
      i++;
    } else result.arguments.push(words[i]);
  }
  return result;
}

const SLURM_OPTIONS = {
  bank: ['--account', '-A'],
  partition: ['--partition', '-p'],
  qos: ['--qos', '-q'],
  timeLimit: ['--time', '-t'],
  nodes: ['--nodes', '-N'],
  threads: ['--cpus-per-task', '-c'],
  memory: ['--mem'],
};
type SlurmSettings = Partial<Record<keyof typeof SLURM_OPTIONS, string>>;

/** Left over in profiles that began with PBS. Slurm exports all by default, and would only print its version. */
const PBS_EXPORT_ALL = '-V';

/** Takes out the options that we also set, so that the chooser shows them and each reaches Slurm once. */
export function extractSlurmSettings(words: readonly string[]): { settings: SlurmSettings; rest: string[] } {
  const settings: SlurmSettings = {};
  const rest: string[] = [];
  for (let i = 0; i < words.length; i++) {
    const [, option, attached] = /^(--[\w-]+|-\w)(?:=?(.+))?$/s.exec(words[i]) ?? [];
    const name = Object.entries(SLURM_OPTIONS).find(([, spellings]) => spellings.includes(option))?.[0];
    const value = attached ?? words[i + 1];
    const isCount = name === 'nodes' || name === 'threads';
    if (name && value !== undefined && (!isCount || /^[1-9]\d*$/.test(value))) {
      settings[name as keyof SlurmSettings] = value;
      if (attached === undefined) i++;
    } else if (words[i] !== PBS_EXPORT_ALL) rest.push(words[i]);
  }
  return { settings, rest };
}
