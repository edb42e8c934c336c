import { bool, choice, type FieldOptions, int, intVector, string, stringVector } from '../definitions/fields.ts';

/** VisIt counts such a value only while its flag is on. */
const flag = bool(false);
const unused = (label: string, help: string): FieldOptions => ({ label, help, effect: 'none' });

const ALWAYS_TUNNELLED = 'Data always travels inside SSH, and nothing calls back to this computer.';
const DRAWN_LOCALLY = 'The picture is drawn on this computer, so the engine needs no GPU or X server.';
const BALANCED = 'Domains are always divided among the ranks in advance.';

/** In the order that VisIt writes them. */
const VISIT_MACHINE_FIELDS = {
  hostNickname: string('', { label: 'Nickname', help: 'The name in the host menu and on the command line.' }),
  host: string('localhost', { label: 'Host name', help: 'The login node, or a name from your ssh config.' }),
  userName: string('notset', { label: 'User name', help: 'Leave it empty to let your ssh config decide.' }),
  hostAliases: string('', {
    label: 'Other names',
    help: 'Separated by spaces. * is any text, ? a character, # a digit.',
  }),
  directory: string('', { label: 'Site install', help: 'Used only if it holds bin/farglass.' }),
  shareOneBatchJob: bool(false, unused('Share one batch job', 'Folders are always listed on the login node.')),
  sshPortSpecified: flag,
  sshPort: int(22, { label: 'SSH port', min: 1, max: 65535 }),
  sshCommandSpecified: flag,
  sshCommand: stringVector(['ssh'], { label: 'SSH command', help: 'A program on this computer to use as ssh.' }),
  useGateway: flag,
  gatewayHost: string('', { label: 'Gateway', help: 'A host to go through first.' }),
  clientHostDetermination: choice(
    ['MachineName', 'ManuallySpecified', 'ParsedFromSSHCLIENT'],
    'MachineName',
    unused('Client address method', ALWAYS_TUNNELLED),
  ),
  manualClientHostName: string('', unused('Client address', ALWAYS_TUNNELLED)),
  tunnelSSH: bool(false, unused('Tunnel through SSH', ALWAYS_TUNNELLED)),
  maximumNodesValid: flag,
  maximumNodes: int(1, { label: 'Most nodes', min: 1 }),
  maximumProcessorsValid: flag,
  maximumProcessors: int(1, { label: 'Most ranks', min: 1 }),
};

/** VisIt ignores these. */
export const OUR_MACHINE_FIELDS = {
  note: string('', { label: 'Note', help: 'Shown with the profile.' }),
  bankRequired: bool(false, { label: 'Jobs need a bank' }),
  submitWrapper: string('', {
    label: 'Submit wrapper',
    help: 'Goes before sbatch, srun or salloc. %b is the bank; %c is the whole command as one word.',
  }),
  bankListCommand: string('', { label: 'Command that lists your banks', help: 'Without it, Slurm is asked.' }),
  setupLines: stringVector([], { label: 'Set-up lines', help: 'Run on the login node and again in the job.' }),
  installDirectory: string('', { label: 'Install folder', help: 'Compute nodes must see it.' }),
  logDirectory: string('', { label: 'Log folder', help: 'For farglass-remote-JOBID.out.' }),
  gracePeriod: int(15, {
    label: 'Grace period (minutes)',
    help: 'How long an engine waits for you to return.',
    min: 1,
  }),
};

const VISIT_LAUNCH_FIELDS = {
  timeout: int(480, { label: 'Idle timeout (minutes)', help: 'An unused engine ends after this long.', min: 1 }),
  numProcessors: int(1, { label: 'Ranks', min: 1 }),
  numNodesSet: flag,
  numNodes: int(1, { label: 'Nodes', min: 1 }),
  partitionSet: flag,
  partition: string('', { label: 'Partition' }),
  bankSet: flag,
  bank: string('', { label: 'Bank' }),
  timeLimitSet: flag,
  timeLimit: string('', { label: 'Time limit' }),
  launchMethodSet: flag,
  launchMethod: string('', { label: 'Launch method' }),
  forceStatic: bool(true, unused('Static load balancing', BALANCED)),
  forceDynamic: bool(false, unused('Dynamic load balancing', BALANCED)),
  active: bool(false, unused('Active', 'The host names its default launch profile.')),
  arguments: stringVector([], { label: 'VisIt arguments', help: '-l, -np, -nn, -p, -b and -t override the fields.' }),
  parallel: flag,
  launchArgsSet: flag,
  launchArgs: string('', { label: 'Launcher arguments', help: 'For the outer command, such as --exclusive.' }),
  sublaunchArgsSet: flag,
  sublaunchArgs: string('', { label: 'Inner launcher arguments', help: 'For srun or mpirun in the job script.' }),
  sublaunchPreCmdSet: flag,
  sublaunchPreCmd: string('', { label: 'Command before the engine' }),
  sublaunchPostCmdSet: flag,
  sublaunchPostCmd: string('', { label: 'Command after the engine' }),
  machinefileSet: flag,
  machinefile: string('', { label: 'Machine file', help: 'For mpirun and mpiexec. It may name a $VARIABLE.' }),
  visitSetsUpEnv: bool(false, unused('VisIt sets up the environment', "Use the host's set-up lines.")),
  canDoHWAccel: bool(false, unused('Render on GPUs', DRAWN_LOCALLY)),
  GPUsPerNode: int(1, unused('GPUs per node', DRAWN_LOCALLY)),
  XArguments: string('', unused('X server arguments', DRAWN_LOCALLY)),
  launchXServers: bool(false, unused('Launch X servers', DRAWN_LOCALLY)),
  XDisplay: string(':%l', unused('X display', DRAWN_LOCALLY)),
  numThreads: int(0, { label: 'Threads per rank', min: 0 }),
  constrainNodeProcs: bool(false, { label: 'Allow only these pairs of nodes and ranks' }),
  allowableNodes: intVector([], { label: 'Allowed nodes' }),
  allowableProcs: intVector([], { label: 'Allowed ranks' }),
  profileName: string('notset', { label: 'Name' }),
};

export const OUR_LAUNCH_FIELDS = {
  qos: string('', { label: 'QOS' }),
  memory: string('', { label: 'Memory per node' }),
};

export const MACHINE_FIELDS = { ...VISIT_MACHINE_FIELDS, ...OUR_MACHINE_FIELDS };
export const LAUNCH_FIELDS = { ...VISIT_LAUNCH_FIELDS, ...OUR_LAUNCH_FIELDS };

export const PROFILE_FIELDS = { ...MACHINE_FIELDS, ...LAUNCH_FIELDS };
export type ProfileFieldName = keyof typeof PROFILE_FIELDS;

export const labelOf = (name: ProfileFieldName): string => PROFILE_FIELDS[name].label ?? name;
