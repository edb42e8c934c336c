import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { FarglassError } from '../../shared/errors.ts';
import { DEFAULT_IMAGE_NAME } from '../../shared/protocol/following.ts';
import { SIMULATION_EXTENSION } from '../../shared/simulations.ts';
import { withoutRepeats } from '../../shared/text.ts';
import type { Services } from '../app/services.ts';
import { type SavedImage, type Setup, saveEachCycle } from '../follow/cycle-images.ts';
import { pathToFollow, SourceFeed } from '../follow/source-feed.ts';
import { type QueuedStep, StepQueue } from '../follow/step-queue.ts';
import { headlessBacking } from '../scripting/session/headless.ts';
import { parseSourceAddress } from '../source-address.ts';
import { engineChoice, repeatable, wholeNumber, withConnectionOptions, withEngineOptions } from './options.ts';
import { withPipelineOptions } from './pipeline-options.ts';
import { parseSize } from './plot-options.ts';
import { runWithHosts } from './run-with-hosts.ts';
import { printResult, say, showProgress } from './terminal.ts';
import { chosenSetup, type SetupOptions } from './watch-setups.ts';

interface WatchOptions extends SetupOptions {
  first?: number;
  last?: number;
  idle?: number;
  skip?: boolean;
  resume?: boolean;
}

interface Outcome {
  steps: { cycle: number; time: number | null }[];
  images: SavedImage[];
  failed: (SavedImage & { cause: string })[];
}

const EXAMPLES = `
Examples:
  farglass watch 'out/step_*.vtu' --plot Pseudocolor:density -o images
  farglass watch cluster:run/run.pvd --session disc.farglass -o images --idle 600
  farglass watch cluster:heat.live --actions ascent_actions.yaml`;

function seconds(text: string): number {
  if (/^\d{1,9}(\.\d+)?$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a number of seconds.');
}

export function addWatchCommand(program: Command): void {
  const setups = ['session', 'script', 'actions', 'plot', 'plotAttributes', 'operator', 'define'];
  const setup = (name: string, value: string, help: string): Option =>
    new Option(`--${name} <${value}>`, help).conflicts(setups.filter((other) => other !== name));
  const command = program
    .command('watch')
    .description('follow a source that is being written, or a running simulation, and save an image for each cycle')
    .argument('<source>', '[HOST:]PATH of a series, an index or a simulation; it need not exist yet')
    .addOption(setup('session', 'file', 'draw the views of this session file'))
    .addOption(setup('script', 'file', 'draw what this Python script sets up'))
    .addOption(setup('actions', '[host:]file', "draw the scenes of Ascent's actions file, JSON or YAML"))
    .option('--plot <type:variable>', 'draw this plot, as for render; repeatable', repeatable)
    .option('--plot-attributes <spec>', 'as for render; repeatable', repeatable);
  withPipelineOptions(command)
    .option('-o, --output <folder>', 'where the images go (default: this folder)')
    .option('--name <pattern>', `of the images, with the cycle as printf writes it (default: ${DEFAULT_IMAGE_NAME})`)
    .option('--size <WxH>', 'in pixels, where the set-up does not say', parseSize)
    .option('--first <cycle>', 'pass over earlier cycles', wholeNumber(0))
    .option('--last <cycle>', 'end after this cycle', wholeNumber(0))
    .option('--idle <seconds>', 'end when no step has come for this long; 0 takes those that are there', seconds)
    .option('--skip', 'take only the newest step each time, and never make a simulation wait')
    .option('--resume', 'keep the images that are there already')
    .addHelpText('after', EXAMPLES);
  withEngineOptions(withConnectionOptions(command)).action(async (source: string, options: WatchOptions) => {
    if (options.script && !existsSync(options.script)) throw new FarglassError(`There is no script ${options.script}.`);
    const outcome: Outcome = { steps: [], images: [], failed: [] };
    try {
      await runWithHosts(options, (services, signal) => watch(source, options, services, outcome, signal));
    } catch (error) {
      // Ctrl-C is the usual way to end, and what was saved until then is the result.
      if (outcome.steps.length > 0) printResult(options, outcome, '');
      throw error;
    }
    printResult(options, outcome, '');
    if (outcome.failed.length > 0)
      throw new FarglassError(`${outcome.failed.length} of the images could not be saved.`);
  });
}

async function watch(
  source: string,
  options: WatchOptions,
  services: Services,
  outcome: Outcome,
  signal: AbortSignal,
): Promise<void> {
  const { hosts } = services;
  const warn = withoutRepeats(say);
  const print = (line: string): void => (options.json ? say(line) : printResult({}, undefined, line));
  const named = parseSourceAddress(source);
  const host = hosts.canonicalName(named.host);
  const backing = headlessBacking(services, engineChoice(options));
  const chosen = await chosenSetup(options, { ...backing, signal, warn });
  const path = await pathToFollow(hosts, { host, path: named.path }, signal);
  if (path !== named.path) say(`Following the series ${path}.`);
  // A simulation that waits for us should not wait through our job's time in the queue.
  if (chosen && path.endsWith(SIMULATION_EXTENSION)) await backing.engine(host).call('hello', null, { signal });

  const feed = new SourceFeed(hosts, { host, path }, !options.skip);
  const queue = new StepQueue(feed, {
    firstCycle: options.first,
    lastCycle: options.last,
    newestOnly: options.skip,
    idleMs: 1000 * (options.idle ?? Infinity),
    onWaiting: (reason) =>
      reason && !feed.state.value.info ? warn(reason.replace(/^(?!Waiting)/, 'Waiting. ')) : showProgress(reason ?? ''),
  });
  const note = ({ cycle, info, state }: QueuedStep): void => {
    outcome.steps.push({ cycle, time: info.times[state] ?? null });
    for (const remark of info.notes) warn(remark);
  };
  const setup: Setup = async (step) => {
    note(step);
    if (chosen) return chosen.setup(step);
    const time = step.info.times[step.state];
    print(`cycle ${step.cycle}${time === undefined ? '' : `, time ${time}`}`);
    return [];
  };
  try {
    await saveEachCycle(queue, setup, {
      hosts,
      page: backing.page,
      folder: options.output ?? '.',
      resume: options.resume,
      signal,
      warn,
      onSaved(image) {
        outcome.images.push(image);
        print(image.file);
      },
      onFailed(image, cause) {
        outcome.failed.push({ ...image, cause });
        say(`${image.file} was not saved. ${cause}`);
      },
    });
    const { waiting, info } = feed.state.value;
    if (!info) throw new FarglassError(`${source} had no complete step.`, { details: waiting });
    if (outcome.steps.length === 0) say(`No step of ${source} lay within --first and --last.`);
    if (waiting && !info.live) say(`The last step is not complete. ${waiting}`);
  } finally {
    await Promise.all([queue.close(), chosen?.close?.(), backing.close()]);
  }
}
