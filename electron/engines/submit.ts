import { FarglassError } from '../../shared/errors.ts';
import { planLaunch } from '../../shared/launch/plan.ts';
import { defaultChoice, type EngineRequest, needsBank, resolveRequest } from '../../shared/launch/request.ts';
import { pickLaunchProfile } from '../../shared/launch/settings.ts';
import type { HostProfile } from '../../shared/profiles/profile.ts';
import type { EndCode, EngineChoice } from '../../shared/protocol/hosts.ts';
import type { Host } from '../hosts/host.ts';
import { withLocalProfile, withProposedProfiles } from './launch-profiles.ts';
import { checkAgainstSite, type Findings } from './site-check.ts';

/** An engine on this computer costs little to start again, so it does not wait long for an app that has died. */
const LOCAL_GRACE_SECONDS = 20;

const OPTION_NAMES: Record<keyof EngineChoice, string> = {
  launchProfile: '--launch-profile',
  bank: '--bank',
  partition: '--partition',
  qos: '--qos',
  timeLimit: '--time-limit',
  nodes: '--nodes',
  ranks: '--np',
  threads: '--threads',
};

export const onThisComputer = (text: string): string =>
  text.replace(/on the login node(, with no job)?/, 'on this computer');

/** The host's profile with the launch profiles that are on offer. */
export async function launchableProfile(host: Host, choice: EngineChoice, signal?: AbortSignal): Promise<HostProfile> {
  const { profile } = host;
  if (host.isLocal) return withLocalProfile(profile, choice);
  if (profile.launchProfiles.length > 0) return profile;
  return withProposedProfiles(profile, await host.describeSite(signal), choice);
}

/** Throws what the profile has against a choice, and returns what the site has against it. */
export async function examineChoice(
  host: Host,
  choice: EngineChoice,
  signal?: AbortSignal,
): Promise<Findings & { request: EngineRequest }> {
  const profile = await launchableProfile(host, choice, signal);
  const usual = defaultChoice(profile, choice.launchProfile);
  const lacksBank = !usual.bank && needsBank(profile, pickLaunchProfile(profile, choice.launchProfile));
  const request = resolveRequest(profile, {
    ...choice,
    bank: choice.bank ?? (lacksBank ? host.lastChoice?.bank : undefined),
  });
  if (!request.scheduled) {
    const warnings = request.warnings.map((text) => (host.isLocal ? onThisComputer(text) : text));
    return { request, problems: [], warnings };
  }
  const { problems, warnings } = checkAgainstSite(request, await host.describeSite(signal), usual);
  return { request, problems, warnings: [...request.warnings, ...warnings] };
}

export async function checkedRequest(host: Host, choice: EngineChoice, signal?: AbortSignal): Promise<EngineRequest> {
  const { request, problems, warnings } = await examineChoice(host, choice, signal);
  if (problems.length === 0) return { ...request, warnings };
  const options = problems.flatMap(({ field }) => (field ? [OPTION_NAMES[field]] : []));
  throw new FarglassError(`No job was submitted to ${host.name}. ${problems.map(({ message }) => message).join(' ')}`, {
    code: 'job-refused' satisfies EndCode,
    hint: options.length > 0 ? `Change the request (${options.join(', ')}).` : undefined,
  });
}

interface Submission {
  id: string;
  owner: string;
  choice: EngineChoice;
  request: EngineRequest;
  brief?: boolean;
}

/** Repeats the request on each new link until one confirms it. The host starts one job for one id. */
export async function submit(
  host: Host,
  { id, owner, choice, request, brief }: Submission,
  signal: AbortSignal,
  onSubmit: () => void,
): Promise<void> {
  await host.prepare(signal);
  const { ranks, threads, scheduled, launchProfile, bank, partition, qos, nodes } = request;
  const alone = request.method.outer === 'none';
  const local = host.isLocal && !scheduled;
  await host.connection.persist(async ({ metadata }) => {
    const place = await metadata.call('jobs.places', { id, scheduled }, { signal });
    const { kind, scheduler, command, jobScript, forkRanks } = planLaunch(request, place);
    onSubmit();
    // Not cancelled half-way: a stop follows it, and must find whatever it started.
    await metadata.call('jobs.launch', {
      id,
      owner,
      choice: {
        ...choice,
        launchProfile,
        bank,
        partition,
        qos,
        nodes,
        ranks,
        threads,
        timeLimit: request.timeLimit?.text,
      },
      plan: {
        kind,
        scheduler,
        jobScript,
        command: alone && request.setupLines.length === 0 ? place.engineCommand : command,
      },
      scriptPath: place.scriptPath,
      settings: {
        ranks,
        threads,
        forkRanks,
        brief,
        loopback: local && !request.machinefile,
        idleSeconds: local ? 0 : request.idleSeconds,
        graceSeconds: local ? LOCAL_GRACE_SECONDS : request.graceSeconds,
      },
    });
  }, signal);
}
