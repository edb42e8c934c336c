import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { isatty } from 'node:tty';
import { Command } from 'commander';
import { FarglassError } from '../../shared/errors.ts';
import type { HostStatus } from '../../shared/protocol/hosts.ts';
import { FUNCTIONS } from '../scripting/functions/all.ts';
import { restoreSession } from '../scripting/functions/sessions.ts';
import { openDatabase } from '../scripting/functions/sources.ts';
import { Annotation } from '../scripting/object-types.ts';
import { inheritedPipes, serveLink } from '../scripting/process/link.ts';
import { pythonFolder, startPython } from '../scripting/process/python-process.ts';
import { startupFiles } from '../scripting/process/startup-files.ts';
import { parseVisitFlags, SERVE_FLAG, type VisitFlags } from '../scripting/process/visit-flags.ts';
import { headlessBacking } from '../scripting/session/headless.ts';
import { Session } from '../scripting/session/session.ts';
import { startup } from '../settings/startup.ts';
import { version } from '../version.ts';
import { hasDisplay } from '../web/show-in-browser.ts';
import { terminalAsk } from './ask.ts';
import {
  type ConnectionOptions,
  type EngineOptions,
  engineChoice,
  withConnectionOptions,
  withEngineOptions,
} from './options.ts';
import { statusReporter } from './run-with-hosts.ts';
import { stageWithoutWindow, stageWithWindow } from './script-stage.ts';
import { printResult, say, showProgress } from './terminal.ts';

export function addPythonPathCommand(program: Command): void {
  program
    .command('python-path')
    .description('print the folder to put on PYTHONPATH, for "import visit" in your own Python')
    .action(() => printResult({}, undefined, pythonFolder()));
}

/** `farglass -nowin -cli -s script.py` and the like. Sets the exit code. */
export async function runVisitCommandLine(words: string[]): Promise<void> {
  const flags = parseVisitFlags(words);
  if (flags.switches.has('-version'))
    return printResult({}, undefined, `The current version of Farglass is ${version}.`);
  const parser = withEngineOptions(withConnectionOptions(new Command('farglass'))).exitOverride();
  const options = parser.parse(flags.options, { from: 'user' }).opts<ConnectionOptions & EngineOptions>();
  if (flags.script && !existsSync(flags.script)) throw new FarglassError(`There is no script ${flags.script}.`);
  for (const flag of flags.withoutEffect) say(`farglass: ${flag} has no effect.`);

  const wantsWindow = !flags.switches.has('-nowin') && !flags.switches.has(SERVE_FLAG);
  const onScreen = wantsWindow && hasDisplay();
  if (wantsWindow && !onScreen && !flags.switches.has('-quiet'))
    say('farglass: There is no display, so no window opens. SaveWindow() draws into a file.');
  const { services, history, quit, close } = await (onScreen ? stageWithWindow : stageWithoutWindow)({
    ask: terminalAsk(options),
    sshConfig: options.sshConfig,
    onWarning: say,
  });
  const stopReporting = services.hosts.status.subscribe(reporterBesideScript());
  const backing = headlessBacking(services, { ...flags.choice, ...engineChoice(options) });
  try {
    const session = new Session(backing, history, { windowSize: flags.windowSize, savedDefaults: true, onScreen });
    session.apply({ type: 'updateView', viewId: session.view.id, annotation: session.setting(Annotation) });
    if (startup.sessionFile) await restoreSession(session, startup.sessionFile, 0, []);
    if (flags.source) await openDatabase(session, flags.source);
    process.exitCode = await (flags.switches.has(SERVE_FLAG) ? serveParent(session) : runPython(session, flags, quit));
  } finally {
    stopReporting();
    await Promise.all([backing.close(), close()]);
  }
}

/** The script prints too, so the steps of a login must leave its line clear. */
function reporterBesideScript(): (statuses: HostStatus[]) => void {
  const report = statusReporter();
  let wasConnecting = false;
  return (statuses) => {
    const connecting = statuses.some(({ connection }) => connection.state === 'connecting');
    if (wasConnecting && !connecting) showProgress('');
    wasConnecting = connecting;
    report(statuses);
  };
}

function onSignals(handle: (signal: NodeJS.Signals) => void): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, handle);
}

/** Ctrl-C is for Python, which may well go on after it. */
function serveParent(session: Session): Promise<number> {
  return new Promise((resolve) => {
    onSignals((signal) => signal !== 'SIGINT' && resolve(128 + constants.signals[signal]));
    void serveLink(inheritedPipes(), session, FUNCTIONS).then(() => resolve(0));
  });
}

async function runPython(
  session: Session,
  { script, args, switches }: VisitFlags,
  quit?: Promise<void>,
): Promise<number> {
  const terminal = isatty(0);
  const interactive = switches.has('-forceinteractivecli') || (terminal && !switches.has('-ni'));
  const { child, ended } = startPython(session, {
    task: {
      mode: 'script',
      startupFiles: startupFiles(session.backing.folders),
      script,
      args,
      interactive,
      python2: switches.has('-py2to3'),
    },
    stdio: ['inherit', 'inherit', 'inherit'],
  });
  // A terminal gives its Ctrl-C to Python too.
  onSignals((signal) => (signal !== 'SIGINT' || !terminal) && child.kill(signal));
  void quit?.then(() => child.kill('SIGTERM'));
  const end = await ended;
  return typeof end === 'number' ? end : 128 + constants.signals[end];
}
