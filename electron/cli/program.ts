import { Command, CommanderError } from 'commander';
import { describeFailure, hasCode, toFailure } from '../../shared/errors.ts';
import { isVisitCommandLine } from '../scripting/process/visit-flags.ts';
import { STARTUP_HELP, takeStartupFlags } from '../settings/startup.ts';
import { userFolder } from '../settings/user-folder.ts';
import { description, version } from '../version.ts';
import { say } from './terminal.ts';
import { explainUsageErrors } from './usage-errors.ts';

const EXAMPLES = `
Examples:
  farglass                                       open the window
  farglass info caviness:run/disc.pvd            variables and time steps, with no job
  farglass -nowin -cli -s script.py              run a VisIt Python script
  farglass query disc.pvd MinMax --var density
  farglass render darwin:run/disc.pvd --plot Pseudocolor:density -o disc.png \\
      --launch-profile parallel --bank my_group`;

/** Loaded on demand, so that a command does not wait for the code of the others. */
const COMMANDS: Record<string, () => Promise<(program: Command) => void>> = {
  hosts: async () => (await import('./hosts.ts')).addHostsCommand,
  ls: async () => (await import('./ls.ts')).addLsCommand,
  info: async () => (await import('./info.ts')).addInfoCommand,
  horizons: async () => (await import('./horizons.ts')).addHorizonsCommand,
  query: async () => (await import('./query.ts')).addQueryCommand,
  render: async () => (await import('./render.ts')).addRenderCommand,
  export: async () => (await import('./export.ts')).addExportCommand,
  watch: async () => (await import('./watch.ts')).addWatchCommand,
  attributes: async () => (await import('./attributes.ts')).addAttributesCommand,
  jobs: async () => (await import('./jobs.ts')).addJobsCommand,
  doctor: async () => (await import('./doctor.ts')).addDoctorCommand,
  test: async () => (await import('./test.ts')).addTestCommand,
  'python-path': async () => (await import('./script.ts')).addPythonPathCommand,
};

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode;
  say(`farglass: ${describeFailure(toFailure(error))}`);
  return hasCode(error, 'cancelled') ? 130 : 1;
}

// A reader that has seen enough, such as `head`, is no failure, and jobs must still be ended.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
process.on('uncaughtException', (error) => process.exit(report(error)));

const program = new Command('farglass')
  .description(`${description}.`)
  .version(version)
  .enablePositionalOptions()
  .helpCommand(true)
  .exitOverride()
  .addHelpText('after', `${STARTUP_HELP}\n${EXAMPLES}`);
// Shared options may come before the command's name too.
program.hook('preAction', async (_program, command) => {
  if (command !== program) (await userFolder()).reportTo(say);
  for (const name of ['json', 'sshConfig']) {
    if (command.getOptionValue(name) === undefined) command.setOptionValue(name, program.getOptionValue(name));
  }
});

async function addCommands(firstWord: string): Promise<void> {
  if (Object.hasOwn(COMMANDS, firstWord)) return (await COMMANDS[firstWord]())(program);
  (await import('./open.ts')).addOpenAction(program);
  for (const load of Object.values(COMMANDS)) (await load())(program);
}

async function run(): Promise<unknown> {
  const words = takeStartupFlags(process.argv.slice(2));
  if (!isVisitCommandLine(words)) {
    await addCommands(words[0]);
    explainUsageErrors(program);
    return program.parseAsync(words, { from: 'user' });
  }
  (await userFolder()).reportTo(say);
  return (await import('./script.ts')).runVisitCommandLine(words);
}

/** Leaves only once a slow reader has all the output, but without waiting for a stalled socket. */
function leave(status: typeof process.exitCode): void {
  process.stdout.write('', () => process.stderr.write('', () => process.exit(status)));
}

void run()
  .then(() => process.exitCode, report)
  .then(leave);
