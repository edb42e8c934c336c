import { join, resolve } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { findScripts } from '../scripting/regression/find-scripts.ts';
import { junitXml } from '../scripting/regression/junit.ts';
import { casesOf, hasPassed, type ScriptResult, type TestOptions } from '../scripting/regression/results.ts';
import { runTests } from '../scripting/regression/run-tests.ts';
import { headlessBacking } from '../scripting/session/headless.ts';
import { writeAtomically } from '../write-atomically.ts';
import {
  type ConnectionOptions,
  type EngineOptions,
  engineChoice,
  withConnectionOptions,
  withEngineOptions,
} from './options.ts';
import { runWithHosts } from './run-with-hosts.ts';
import { printable, printResult, say } from './terminal.ts';

interface Options
  extends ConnectionOptions,
    EngineOptions,
    Pick<TestOptions, 'pixdiff' | 'avgdiff' | 'numdifftol' | 'limit'> {
  dataDir: string;
  baselineDir: string;
  outputDir: string;
  rebaseline?: boolean;
  junit?: string;
  verbose?: boolean;
}

function amount(text: string): number {
  if (text.trim() !== '' && Number(text) >= 0 && Number(text) <= 1e6) return Number(text);
  throw new InvalidArgumentError('Give a number from 0 to 1000000.');
}

export function addTestCommand(program: Command): void {
  const command = program
    .command('test')
    .description("run regression tests written for VisIt's visit_testing")
    .argument('<paths...>', 'test scripts, or folders to search for them')
    .option('--baseline-dir <folder>', 'holds CATEGORY/SCRIPT/CASE.png and .txt', 'baseline')
    .option('--data-dir <folder>', 'where data_path() leads', 'data')
    .option('--output-dir <folder>', 'for the results and the report', '_results')
    .option('--rebaseline', 'make the baseline of each image or text that does not match')
    .option('--junit <file>', 'also write the results as JUnit XML')
    .option('--pixdiff <percent>', 'differing pixels that an image may have', amount, 0)
    .option('--avgdiff <level>', 'the mean difference, of 255, that an image may have', amount, 0)
    .option('--numdifftol <fraction>', 'the relative difference that numbers in a text may have', amount, 0)
    .option('--limit <seconds>', 'for each script', amount, 800)
    .option('--verbose', "show the scripts' output");
  withEngineOptions(withConnectionOptions(command)).action(test);
}

function report(result: ScriptResult): void {
  const cases = casesOf(result);
  say(
    `${result.category}/${result.file}: ${result.status} (${cases.length} ${cases.length === 1 ? 'case' : 'cases'}, ${result.runtime.toFixed(1)} s)`,
  );
  const noted = cases.filter((one) => one.status === 'failed' || (one.details && !('value_op' in one)));
  const lines = [
    ...noted.map(({ name, details }) => `${name}: ${details}`),
    ...(result.problem ? [result.problem] : []),
  ];
  for (const line of lines) say(line.replace(/^/gm, '  '));
}

async function test(paths: string[], given: Options): Promise<void> {
  const { pixdiff, avgdiff, numdifftol, limit, rebaseline = false } = given;
  const folders = {
    data_dir: resolve(given.dataDir),
    baseline_dir: resolve(given.baselineDir),
    output_dir: resolve(given.outputDir),
  };
  const options: TestOptions = { ...folders, rebaseline, pixdiff, avgdiff, numdifftol, limit };
  const scripts = await findScripts(paths, Object.values(folders));
  await runWithHosts(given, async (services, signal) => {
    const backing = headlessBacking(services, engineChoice(given));
    signal.addEventListener('abort', () => void backing.close());
    const onOutput = (text: string): unknown => given.verbose && process.stderr.write(printable(text));
    const all = await runTests(scripts, { backing, options, signal, onOutput, onResult: report }).finally(
      backing.close,
    );
    if (given.junit) await writeAtomically(given.junit, junitXml(all));
    const passed = all.results.filter(hasPassed).length;
    printResult(
      given,
      all,
      `${passed} of ${scripts.length} scripts passed. The report is ${join(options.output_dir, 'html', 'index.html')}.`,
    );
    if (passed < scripts.length) process.exitCode = 1;
  });
}
