import { hostname, userInfo } from 'node:os';
import { FarglassError } from '../../../shared/errors.ts';
import { profileName } from '../../../shared/profiles/profile.ts';
import { type EngineChoice, LOCAL_HOST } from '../../../shared/protocol/hosts.ts';
import {
  action,
  anything,
  getter,
  optional,
  type Parameter,
  record,
  type ScriptFunctions,
  type SentObject,
  several,
  text,
} from '../calls.ts';
import { choiceOfFlag, ENGINE_FLAGS } from '../process/engine-flags.ts';
import type { Session } from '../session/session.ts';
import { adoptProfile, machineProfile } from './machine-profiles.ts';

const runningEngines = ({ backing }: Session): string[] =>
  backing.hosts.status.value
    .filter(({ engine }) => engine.state === 'running' || engine.state === 'detached')
    .map(({ host }) => host);

function choiceOf(session: Session, args: string[]): EngineChoice {
  const choice = { ...session.backing.choice };
  for (const [i, flag] of args.entries()) {
    if (ENGINE_FLAGS.includes(flag)) Object.assign(choice, choiceOfFlag(flag, args[i + 1] ?? ''));
    else if (flag === '--launch-profile') choice.launchProfile = args[i + 1];
    else if (/^-[a-z]/.test(flag))
      session.sayOnce(`OpenComputeEngine's ${flag} has no effect: the launch profile decides that.`);
  }
  return choice;
}

const hostOrProfile: Parameter<string | SentObject> = {
  python: 'str | MachineProfile',
  read: (value) => text.read(value) ?? machineProfile.read(value),
};

/** `words` choose a profile's active launch profile. */
async function hostOf(session: Session, given: string | SentObject): Promise<{ host: string; words: string[] }> {
  if (typeof given === 'string') return { host: session.hostNamed(given), words: [] };
  const profile = adoptProfile(session, given);
  const host = session.hostNamed(profileName(profile));
  // A link that was made as another user, say, is made anew.
  await session.backing.hosts.connect(host);
  const launch = profile.launchProfiles.at(Math.max(0, profile.activeProfile));
  return { host, words: launch ? ['--launch-profile', launch.profileName] : [] };
}

export const ENGINE_FUNCTIONS: ScriptFunctions = {
  OpenComputeEngine: action(
    'Starts the engine of a host or a MachineProfile, unless it has one. Takes -np, -nn, -p, -b, -t and --launch-profile.',
    { host: optional(hostOrProfile, LOCAL_HOST), args: optional(several(anything), []) },
    async (session, { host: given, args }) => {
      const { hosts } = session.backing;
      const { host, words: own } = await hostOf(session, given);
      const words = [
        ...own,
        ...args.flatMap((word) => (args.length === 1 ? String(word).trim().split(/\s+/) : String(word))),
      ];
      const choice = choiceOf(session, words);
      if (runningEngines(session).includes(host)) {
        if (words.length === 0) return;
        return session.say(
          `${host} has an engine already, so OpenComputeEngine's arguments have no effect. CloseComputeEngine ends it.`,
        );
      }
      // In VisIt these flags make a job of any launch.
      if (
        !choice.launchProfile &&
        host !== LOCAL_HOST &&
        words.some((word) => ['-l', ...ENGINE_FLAGS].includes(word))
      ) {
        const { launchProfiles, selected } = await hosts.engineOptions(host, session.signal);
        const jobs = launchProfiles.filter(({ scheduled, unusable }) => scheduled && !unusable);
        choice.launchProfile = (jobs.find(({ name }) => name === selected) ?? jobs.at(0))?.name;
      }
      const stop = (): void => void hosts.stopEngine(host).catch(() => undefined);
      const { signal } = session;
      signal.addEventListener('abort', stop);
      await hosts.startEngine(host, choice).finally(() => signal.removeEventListener('abort', stop));
    },
  ),
  CloseComputeEngine: action(
    "Ends a host's engine and its job.",
    { host: optional(text), simulation: optional(text) },
    async (session, { host }) => {
      const target = host === null ? runningEngines(session).at(0) : session.hostNamed(host);
      if (target) await session.backing.hosts.stopEngine(target);
    },
  ),
  OpenMDServer: action(
    'Connects to a host, which needs no job.',
    { host: optional(text, LOCAL_HOST), args: optional(anything) },
    (session, { host, args }) => {
      if (args) session.sayOnce("OpenMDServer's arguments have no effect.");
      return session.backing.hosts.connect(session.hostNamed(host));
    },
  ),
  GetEngineList: getter('The hosts that have an engine.', {}, 'tuple[str, ...]', runningEngines),
  GetEngineProperties: getter(
    "The size of a host's engine.",
    { host: optional(text) },
    'Record',
    (session, { host }) => {
      const name = host === null ? runningEngines(session).at(0) : session.hostNamed(host);
      const engine = session.backing.hosts.status.value.find((status) => status.host === name)?.engine;
      if (!engine || !('info' in engine)) throw new FarglassError('There is no such engine.');
      return record('EngineProperties', { numNodes: engine.info.nodes.length, numProcessors: engine.info.ranks });
    },
  ),
  GetLocalHostName: getter("This computer's name.", {}, 'str', () => hostname()),
  GetLocalUserName: getter("The user's name on this computer.", {}, 'str', () => userInfo().username),
};
