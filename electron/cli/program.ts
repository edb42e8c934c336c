import { Command, CommanderError } from 'commander';
import { describeFailure, hasCode, toFailure } from '../../shared/errors.ts';
import { isVisitCommandLine } from '../scripting/visit-flags.ts';
import { STARTUP_HELP, takeStartupFlags } from '../settings/startup.ts';
import { userFolder } from '../settings/user-folder.ts';
import { description, version } from '../version.ts';
import { addAttributesCommand } from './attributes.ts';
import { addDoctorCommand } from './doctor.ts';
import { addHostsCommand } from './hosts.ts';
import { addInfoCommand } from './info.ts';
import { addJobsCommand } from './jobs.ts';
import { addLsCommand } from './ls.ts';
import { addOpenAction } from './open.ts';
import { addQueryCommand } from './query.ts';
import { addRenderCommand } from './render.ts';
import { addPythonPathCommand, runVisitCommandLine } from './script.ts';
import { say } from './terminal.ts';
import { addTestCommand } from './test.ts';

const EXAMPLES = `
Examples:
  farglass                                       open the window
  farglass info caviness:run/disc.pvd            variables and time steps, with no job
  farglass -nowin -cli -s script.py              run a VisIt Python script
  farglass query disc.pvd MinMax --var density
  farglass render darwin:run/disc.pvd --plot Pseudocolor:density -o disc.png \\
      --launch-profile parallel --bank my_group`;

const COMMANDS = [
  addHostsCommand,
  addLsCommand,
  addInfoCommand,
  addQueryCommand,
  addRenderCommand,
  addAttributesCommand,
  addJobsCommand,
  addDoctorCommand,
  addTestCommand,
  addPythonPathCommand,
];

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
addOpenAction(program);
for (const add of COMMANDS) add(program);
// Shared options may come before the command's name too.
program.hook('preAction', async (_program, command) => {
  if (command !== program) (await userFolder()).reportTo(say);
  for (const name of ['json', 'sshConfig']) {
    if (command.getOptionValue(name) === undefined) command.setOptionValue(name, program.getOptionValue(name));
  }
});

async function run(): Promise<unknown> {
  const words = takeStartupFlags(process.argv.slice(2));
  if (!isVisitCommandLine(words)) return program.parseAsync(words, { from: 'user' });
  (await userFolder()).reportTo(say);
  return runVisitCommandLine(words);
}

const status = await run().then(() => process.exitCode, report);
// Leave only once a slow reader has all the output, but without waiting for a stalled socket.
process.stdout.write('', () => process.stderr.write('', () => process.exit(status)));
