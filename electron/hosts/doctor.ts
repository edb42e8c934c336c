import { FarglassError, hasCode, toFailure } from '../../shared/errors.ts';
import { describePlacement } from '../../shared/launch/request.ts';
import { cannotLaunch } from '../../shared/launch/settings.ts';
import type { DoctorStep, EngineChoice, EngineStart } from '../../shared/protocol/hosts.ts';
import { count } from '../../shared/text.ts';
import { EngineSlot } from '../engines/engine-slot.ts';
import { checkedRequest, onThisComputer } from '../engines/submit.ts';
import { Host } from './host.ts';
import { atMost, unlessAborted, until } from './waiting.ts';

export interface DoctorOptions {
  choice?: EngineChoice;
  /** Go on to start a real engine, and end it. */
  launch?: boolean;
  signal?: AbortSignal;
  onStep?: (step: DoctorStep) => void;
}

type Finding = Partial<Omit<DoctorStep, 'name'>>;

/** A job that is accepted and waits has shown most of what a check can show. */
const QUEUE_PATIENCE_MS = 60_000;

/** Walks the steps from profile to engine. The user's own link and engine are left as they are. */
export async function doctor(inUse: Host, options: DoctorOptions): Promise<DoctorStep[]> {
  const { choice = {}, launch, signal, onStep } = options;
  // A live link saves a second login, but says nothing about settings that have changed since.
  let host = inUse;
  const checks: [name: string, check: (report: (text: string) => void) => Promise<Finding>][] = [
    ['Profile', async () => checkProfile(host)],
    [
      'Login and server',
      (report) => {
        if (!inUse.isUpToDate) host = new Host(inUse.name, { ...inUse.options, patienceMs: 0 });
        return checkLogin(host, report, signal);
      },
    ],
    ['Files', () => checkFiles(host, signal)],
    ['Scheduler', () => checkScheduler(host, signal)],
    ['Request', () => checkRequest(host, choice, signal)],
    [
      'Engine',
      async (report) => (launch ? checkEngine(host, choice, report, signal) : skipped('No engine was asked for.')),
    ],
  ];

  const steps: DoctorStep[] = [];
  try {
    for (const [name, check] of checks) {
      const report = (text?: string): void => onStep?.({ name, state: 'running', text });
      let finding = skipped('An earlier step failed.');
      if (steps.every(({ state }) => state !== 'failed')) {
        report();
        finding = await check(report).catch((error: unknown) => failed(error, signal));
      }
      const step: DoctorStep = { name, state: 'passed', ...finding };
      steps.push(step);
      onStep?.(step);
    }
    return steps;
  } finally {
    if (host !== inUse) await host.connection.close();
  }
}

const skipped = (text: string): Finding => ({ state: 'skipped', text });

function failed(error: unknown, signal?: AbortSignal): Finding {
  if (signal?.aborted && hasCode(error, 'cancelled')) throw error;
  const { message, hint, details } = toFailure(error);
  return { state: 'failed', text: message, hint, details };
}

function checkProfile(host: Host): Finding {
  const { user, host: machine, port, gateway } = host.target;
  const { profile, stored } = host.named;
  const address = `${user ? `${user}@` : ''}${machine}${port ? ` port ${port}` : ''}${gateway ? ` through ${gateway}` : ''}`;
  if (!stored)
    return {
      text: host.isLocal ? 'This computer.' : `There is no host profile, so ssh's settings for ${address} are used.`,
    };
  const text = `"${stored}" leads to ${address} and has ${count(profile.launchProfiles.length, 'launch profile')}.`;
  const unusable = profile.launchProfiles.flatMap((entry) => cannotLaunch(entry) ?? []);
  if (unusable.length === 0) return { text };
  return {
    state: 'warning',
    text,
    details: unusable.join('\n'),
    hint: 'Change their launch method, or use the others.',
  };
}

async function checkLogin(host: Host, report: (text: string) => void, signal?: AbortSignal): Promise<Finding> {
  let last: string | undefined;
  const unsubscribe = host.connection.status.subscribe((status) => {
    if (!('step' in status) || status.step === last) return;
    last = status.step;
    report(last);
  });
  const { greeting, transport } = await host.prepare(signal).finally(unsubscribe);
  const how = { ssh2: ', with the built-in SSH client', openssh: ', with the installed ssh', local: '' }[transport];
  return {
    text: `The server runs as ${greeting.user} on ${greeting.loginNode}${how}.`,
    details: greeting.serverCommand.join(' '),
  };
}

async function checkFiles(host: Host, signal?: AbortSignal): Promise<Finding> {
  const { path, total } = await host.connection.call('list', { path: '~', limit: 1 }, { signal });
  return { text: `The home folder, ${path}, lists ${count(total, 'item')}.` };
}

async function checkScheduler(host: Host, signal?: AbortSignal): Promise<Finding> {
  const { slurmVersion, launchers, banks, partitions, notes } = await host.describeSite(signal);
  if (!launchers.some((name) => name.startsWith('s'))) {
    if (host.isLocal) return skipped('This computer needs none.');
    return {
      state: 'warning',
      text: "Slurm's commands are not on the PATH of your login shell, so an engine can run only on the login node.",
      hint: "If the site has Slurm in a module, load it in the host profile's set-up lines.",
    };
  }
  if (partitions.length === 0) {
    return {
      state: 'warning',
      text: 'Slurm lists no partitions, so requests cannot be checked before they are submitted.',
      details: notes.join('\n') || undefined,
      hint: 'If sinfo fails in a terminal too, the scheduler is down.',
    };
  }
  const names = (label: string, entries: { name: string }[]): string =>
    entries.length > 0 ? ` ${label}: ${entries.map(({ name }) => name).join(', ')}.` : '';
  return {
    text: `Slurm${slurmVersion ? ` ${slurmVersion}` : ''}, with ${launchers.join(', ')}.${names('Partitions', partitions)}${names('Banks', banks)}`,
    details: notes.join('\n') || undefined,
  };
}

async function checkRequest(host: Host, choice: EngineChoice, signal?: AbortSignal): Promise<Finding> {
  const request = await checkedRequest(host, choice, signal);
  const { warnings } = request;
  const placement = host.isLocal ? onThisComputer(describePlacement(request)) : describePlacement(request);
  return {
    state: warnings.length > 0 ? 'warning' : 'passed',
    text: `"${request.launchProfile}": ${placement}`,
    details: warnings.join('\n') || undefined,
  };
}

async function checkEngine(
  host: Host,
  choice: EngineChoice,
  report: (text: string) => void,
  signal?: AbortSignal,
): Promise<Finding> {
  const slot = new EngineSlot(host, {});
  slot.status.subscribe((status) => {
    if (status.state === 'starting') report([status.step, status.reason].filter(Boolean).join('. '));
  });
  try {
    const started = unlessAborted(slot.start(choice), signal);
    const stuck = until(slot.status, (status) => (status.state === 'starting' && status.stuck) || undefined, signal);
    await atMost(QUEUE_PATIENCE_MS, Promise.race([started, stuck]));
    const status = slot.status.value;
    if (status.state === 'starting' && status.reason) return stillQueued(status);
    const { jobId, ranks, nodes } = await started;
    return {
      text: `${count(ranks, 'rank')} on ${nodes.join(', ')} answered${jobId ? ` in job ${jobId}` : ''}. The engine was then ended.`,
    };
  } finally {
    await slot.stop();
  }
}

function stillQueued({ jobId, reason, stuck }: EngineStart): Finding {
  if (stuck) {
    throw new FarglassError(`Job ${jobId} was accepted but cannot start, and was cancelled. ${reason}`, {
      hint: 'Choose another partition, bank or size.',
    });
  }
  return {
    state: 'warning',
    text: `Job ${jobId} was accepted, had not started after a minute, and was cancelled. ${reason}`,
    hint: 'To check the compute nodes too, choose a partition with a shorter queue.',
  };
}
