import { randomBytes } from 'node:crypto';
import { access, constants, mkdir, stat, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { FarglassError, toFailure } from '../../shared/errors.ts';
import type { LaunchPlace } from '../../shared/launch/place.ts';
import { ENGINE_ADDRESS_FILE, ENGINE_SETTINGS_FILE } from '../../shared/protocol/engine-files.ts';
import type { JobConfiguration, JobMethods, JobSummary, LaunchRequest } from '../../shared/protocol/jobs.ts';
import type { Handlers } from '../../shared/rpc/methods.ts';
import { logOptions } from '../logs/server-log.ts';
import { allSchedulers } from './all.ts';
import { awaitCallback } from './callback.ts';
import { EngineFolder, type LaunchRecord } from './engine-folder.ts';
import { loginEnvironment } from './environment.ts';
import { explain, follow } from './follow.ts';
import { Job } from './job.ts';
import { launcherState, startLauncher } from './launcher.ts';
import { describeSite } from './site.ts';
import type { Environment, Scheduler } from './types.ts';

interface JobOptions {
  /** On storage that login and compute nodes share. */
  stateFolder: string;
  /** The words that run this program. */
  serverCommand: string[];
}

const KEEP_ENDED_MS = 24 * 3600_000;

export function jobHandlers({ stateFolder, serverCommand }: JobOptions): Handlers<JobMethods> {
  const root = join(stateFolder, 'engines');
  let configuration: JobConfiguration = { setup: [] };
  let login: Promise<NodeJS.ProcessEnv> | undefined;
  const environment: Environment = () => (login ??= loginEnvironment(configuration.setup));
  const schedulers = allSchedulers(environment);
  const schedulerFor = (record?: LaunchRecord): Scheduler => schedulers[record?.scheduler ?? 'slurm'];
  const jobIn = async (folder: EngineFolder): Promise<Job> =>
    new Job(folder, schedulerFor(await folder.read('launch.json')));
  const folderOf = (id: string): EngineFolder => new EngineFolder(root, id);

  async function expand(path: string): Promise<string> {
    const env = path.includes('$') ? await environment() : {};
    return path.replace(/^~(\/|$)/, '').replace(/\$(?:(\w+)|\{(\w+)\})/g, (_, plain?: string, braced?: string) => {
      const value = env[plain ?? braced ?? ''];
      if (value) return value;
      throw new FarglassError(
        `The log folder ${path} uses the variable ${plain ?? braced}, which is not set on the host.`,
      );
    });
  }

  async function places(folder: EngineFolder): Promise<LaunchPlace> {
    return {
      jobName: folder.jobName,
      engineCommand: [...serverCommand, 'engine', folder.path],
      scriptPath: join((await runtimeFolder()) ?? folder.path, `${folder.jobName}.sh`),
      logDirectory: resolve(homedir(), await expand(configuration.logDirectory ?? '')),
    };
  }

  async function launch({ id, owner, choice, plan, scriptPath, settings }: LaunchRequest): Promise<void> {
    const folder = folderOf(id);
    if ((await folder.read('ended.json')) || (await launcherState(folder)) !== 'unclaimed') return;
    const { engineCommand, logDirectory } = await places(folder);
    // An engine that needs no launcher starts without the wait for a login shell.
    const alone = plan.command[0] === engineCommand[0];
    const env = alone ? process.env : await environment();
    const record: LaunchRecord = {
      version: 1,
      owner,
      choice,
      kind: plan.kind,
      scheduler: plan.scheduler,
      engineCommand,
      scriptPath,
      logDirectory,
      submittedAtMs: Date.now(),
    };
    try {
      await folder.create();
      await mkdir(logDirectory, { recursive: true });
      await folder.writeOnce(ENGINE_SETTINGS_FILE, {
        ...settings,
        log: logOptions(),
        version: 1,
        secret: randomBytes(32).toString('hex'),
      });
      await folder.writeOnce('launch.json', record);
      if (plan.jobScript !== undefined) await writeScript(scriptPath, plan.jobScript);
      await startLauncher(folder, record, plan.command, schedulerFor(record).cancelCommand(folder.jobName), env);
    } catch (error) {
      throw new FarglassError(`Could not prepare the engine's launch: ${toFailure(error).message}.`, {
        hint: 'If the home folder is full or over its quota, free some space or set another install folder in the host profile.',
      });
    }
    void prune().catch(() => undefined);
  }

  async function prune(): Promise<void> {
    for (const folder of await EngineFolder.all(root)) {
      if ((await folder.idleMs()) < KEEP_ENDED_MS) continue;
      const job = await jobIn(folder);
      if ((await job.examine())?.state === 'ended') await folder.remove();
    }
  }

  async function list(): Promise<JobSummary[]> {
    const jobs: JobSummary[] = [];
    for (const folder of await EngineFolder.all(root)) {
      const record = await folder.read('launch.json');
      const state = record && (await new Job(folder, schedulerFor(record)).examine());
      if (!record || !state || state.state === 'ended') continue;
      const { owner, choice, submittedAtMs } = record;
      // The server's folder is named by its content.
      const otherRelease = !record.engineCommand.includes(serverCommand[serverCommand.length - 1]);
      jobs.push({ ...state, id: folder.id, owner, choice, submittedAtMs, otherRelease });
    }
    return jobs.sort((a, b) => a.submittedAtMs - b.submittedAtMs);
  }

  return {
    'jobs.configure': (wanted) => {
      if (wanted.setup.join('\n') !== configuration.setup.join('\n')) login = undefined;
      configuration = wanted;
    },
    'jobs.site': async ({ bankCommand }) => describeSite(Object.values(schedulers), await environment(), bankCommand),
    'jobs.places': async ({ id, scheduled }) => ({
      ...(await places(folderOf(id))),
      searchPath: scheduled ? (await environment()).PATH : undefined,
    }),
    'jobs.launch': launch,
    'jobs.follow': async ({ id }, context) => follow(await jobIn(folderOf(id)), context),
    'jobs.explain': async ({ id }, { signal }) => explain(await jobIn(folderOf(id)), signal),
    'jobs.access': async ({ id }) => {
      const folder = folderOf(id);
      const [address, settings] = await Promise.all([
        folder.read(ENGINE_ADDRESS_FILE),
        folder.read(ENGINE_SETTINGS_FILE),
      ]);
      if (!address || !settings) throw new FarglassError('The engine is not listening.');
      return { address, secret: settings.secret };
    },
    'jobs.callback': ({ id }, { signal }) => awaitCallback(folderOf(id), signal),
    'jobs.list': list,
    'jobs.stop': async ({ id }) => {
      const job = await jobIn(folderOf(id));
      const log = await job.log();
      await job.stop();
      return { log };
    },
  };
}

/** The user's own folder in memory, which the system removes after their last logout. */
async function runtimeFolder(): Promise<string | undefined> {
  const uid = process.getuid?.();
  const path = `/run/user/${uid}`;
  try {
    await access(path, constants.W_OK);
    const { uid: owner, mode } = await stat(path);
    return owner === uid && (mode & 0o077) === 0 ? path : undefined;
  } catch {
    return undefined;
  }
}

/** An earlier attempt may be handing the same script to the scheduler at this moment, so it is never emptied. */
async function writeScript(path: string, script: string): Promise<void> {
  await writeFile(path, script, { mode: 0o700, flag: constants.O_CREAT | constants.O_WRONLY });
}
