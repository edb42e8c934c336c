import { toFailure } from '../../shared/errors.ts';
import { isScheduled } from '../../shared/launch/methods.ts';
import { previewLaunch } from '../../shared/launch/plan.ts';
import { defaultChoice, describePlacement, needsBank } from '../../shared/launch/request.ts';
import { cannotLaunch, limitsOf, methodOf, pickLaunchProfile } from '../../shared/launch/settings.ts';
import type { HostProfile, LaunchProfile } from '../../shared/profiles/profile.ts';
import type { EngineChoice, EngineOptions, EnginePreview, LaunchOption } from '../../shared/protocol/hosts.ts';
import type { Host } from '../hosts/host.ts';
import { examineChoice, launchableProfile, onThisComputer } from './submit.ts';

const FIELD_OF_FAILURE: Record<string, keyof EngineChoice> = {
  'bank-required': 'bank',
  'bad-time-limit': 'timeLimit',
  'unsupported-launch-method': 'launchProfile',
  'unknown-launch-profile': 'launchProfile',
};

export async function engineOptions(host: Host, signal?: AbortSignal): Promise<EngineOptions> {
  const site = await host.describeSite(signal);
  const profile = await launchableProfile(host, {}, signal);
  const last = host.lastChoice;
  const launchProfiles = profile.launchProfiles.map((launch) => launchOption(profile, launch, last));
  const usable = launchProfiles.filter(({ unusable }) => !unusable).map(({ name }) => name);
  const usual = pickLaunchProfile(profile).profileName;
  return {
    launchProfiles,
    // A default that cannot run stays selected: falling back could put heavy work on the login node.
    selected: last?.launchProfile && usable.includes(last.launchProfile) ? last.launchProfile : usual,
    proposed: !host.isLocal && host.profile.launchProfiles.length === 0,
    site,
  };
}

function launchOption(profile: HostProfile, launch: LaunchProfile, last?: EngineChoice): LaunchOption {
  const name = launch.profileName;
  const scheduled = makesJob(launch);
  const { maxNodes, maxRanks, pairs } = limitsOf(profile, launch);
  const option = { name, scheduled, maxNodes, maxRanks, sizes: pairs };
  try {
    const usual = defaultChoice(profile, name);
    const remembered =
      last?.launchProfile === name ? last : { bank: usual.bank ?? (scheduled ? last?.bank : undefined) };
    const bankRequired = needsBank(profile, launch);
    return { ...option, bankRequired, choice: { ...usual, ...remembered }, unusable: cannotLaunch(launch) };
  } catch (error) {
    return { ...option, bankRequired: false, choice: { launchProfile: name }, unusable: toFailure(error).message };
  }
}

export async function previewEngine(host: Host, choice: EngineChoice, signal?: AbortSignal): Promise<EnginePreview> {
  const profile = await launchableProfile(host, choice, signal);
  const launch = profile.launchProfiles.find(({ profileName }) => profileName === choice.launchProfile);
  const scheduled = makesJob(launch ?? pickLaunchProfile(profile));
  const runsOn = scheduled ? 'job' : host.isLocal ? 'this-computer' : 'login-node';
  try {
    const { request, problems, warnings } = await examineChoice(host, choice, signal);
    const { submitCommand, jobScript } = previewLaunch(request);
    const placement = describePlacement(request);
    const summary = host.isLocal ? onThisComputer(placement) : placement;
    return { runsOn, summary, command: submitCommand, script: jobScript, problems, warnings };
  } catch (error) {
    const { code = '', message } = toFailure(error);
    const summary = {
      job: 'Runs in a Slurm job.',
      'this-computer': 'Runs on this computer.',
      'login-node': 'Runs on the login node, with no job.',
    }[runsOn];
    return { runsOn, summary, problems: [{ field: FIELD_OF_FAILURE[code], message }], warnings: [] };
  }
}

/** Another scheduler's profile would be a job too, if it could run. */
function makesJob(launch: LaunchProfile): boolean {
  const method = methodOf(launch);
  return !method || isScheduled(method);
}
