import { FarglassError } from '../../shared/errors.ts';
import { quoteWithVariables, quoteWord } from '../../shared/launch/shell-words.ts';
import { SITE_COMMAND_VARIABLE, SITE_RUN_SERVER, STATE_FOLDER_VARIABLE } from '../../shared/protocol/metadata.ts';
import { unpackedPath } from '../paths.ts';
import type { Steps } from '../ssh/steps.ts';
import type { HostTarget } from '../ssh/target.ts';
import { lastLines } from '../ssh/transport.ts';
import { readServerBundle } from './bundle.ts';
import { fact, type Outcome, RemoteShell } from './remote-shell.ts';
import { chooseRuntime, obtainRuntime, runtimeFolderName } from './runtime.ts';

const OTHER_DIRECTORY = 'Give the host profile an install directory on work storage that the compute nodes also see.';

/** Brings whatever the host lacks, and then turns the transport's shell into the metadata server. */
export async function deployAndStart(steps: Steps, target: HostTarget): Promise<void> {
  const bundle = await readServerBundle(unpackedPath('dist', 'server'));
  const shell = await RemoteShell.open(steps);
  if (target.setupLines?.length) {
    steps.begin('Running the set-up lines');
    await shell.run(`run_setup ${quoteWord(target.setupLines.join('\n'))}`);
  }

  steps.begin('Looking for the server', "The host's file system may be stalled.");
  const site = target.siteDirectory?.trim() && `${target.siteDirectory.trim().replace(/\/+$/, '')}/bin/farglass`;
  // One round trip, since a second connection needs no more than this.
  const survey = await shell.run(`${openRoot(target)} && {
    use_server ${bundle.name} && fact server yes
    find_runtime ${quoteWithVariables(site || '')} && fact runtime yes
    fact site "$site"
  }`);
  if (!survey.ok) throw installFailure(target, survey);

  const lacksRuntime = !fact(survey, 'runtime');
  const lacksServer = !fact(survey, 'server');
  if (lacksRuntime || lacksServer) shell.send('prune 2>/dev/null');
  if (lacksRuntime) await uploadRuntime(steps, shell, target, fact(survey, 'old_node'));
  if (lacksServer) {
    steps.begin('Uploading the server');
    const archive = await bundle.archive();
    const upload = await shell.feed(`receive server ${bundle.name} ${archive.length}`, archive);
    if (!upload.ok) throw installFailure(target, upload);
  }

  const siteHint = `The site install ${fact(survey, 'site')} runs it. To do without, clear the profile's directory.`;
  steps.begin('Starting the server', fact(survey, 'site') ? siteHint : undefined);
  shell.send(`start_server ${STATE_FOLDER_VARIABLE} ${SITE_COMMAND_VARIABLE} ${SITE_RUN_SERVER}`);
}

/** A directory that the user names may be shared with others, so each user has a folder in it. */
function openRoot({ installDirectory }: HostTarget): string {
  const directory = installDirectory?.trim();
  if (!directory) return 'open_root "$HOME/.farglass"';
  const word = quoteWithVariables(`${/^[/~$]/.test(directory) ? '' : '~/'}${directory}/`);
  return `(set -u; : ${word}) && open_root ${word}"farglass-$(id -un 2>/dev/null || id -u)"`;
}

async function uploadRuntime(steps: Steps, shell: RemoteShell, target: HostTarget, oldNode: string): Promise<void> {
  const described = await shell.run('describe_machine');
  const [system, machine, libc] = ['system', 'machine', 'libc'].map((name) => fact(described, name));
  const runtime = chooseRuntime(target.host, { system, machine, libc, oldNode });
  if (fact(described, 'noexec')) {
    throw new FarglassError(`${target.host} has no Node 20, and does not let programs run from ${rootName(target)}.`, {
      code: 'install-failed',
      hint: OTHER_DIRECTORY,
    });
  }

  const { deadline } = steps.attempt;
  steps.begin(`Getting Node ${runtime.version} for ${machine}`);
  const archive = await deadline.paused(() => obtainRuntime(runtime, deadline.signal));

  steps.begin('Uploading Node, which is needed only once');
  const name = runtimeFolderName(runtime);
  const members = '--strip-components=1 package/bin/node';
  const upload = await shell.feed(`receive runtime ${name} ${archive.length} ${members}`, archive);
  if (!upload.ok) throw installFailure(target, upload);
  const found = await shell.run(`use_uploaded_node ${name}`);
  if (!found.ok) throw installFailure(target, found);
}

const rootName = (target: HostTarget): string => target.installDirectory?.trim() || '~/.farglass';

/** The first that matches what the host said. */
const CAUSES: [RegExp, string, string?][] = [
  [
    /quota|no space|size limit|too large|wrote only/i,
    'it is full or over quota',
    `Free some space. ${OTHER_DIRECTORY}`,
  ],
  [/read-only|permission denied|another user/i, 'you may not write there', OTHER_DIRECTORY],
  [/parameter not set|unbound variable/i, 'it names a variable that is not set there', OTHER_DIRECTORY],
  [
    /GLIBC|shared librar|exec format/i,
    'the Node that Farglass brings does not run there',
    'Add a set-up line that provides Node 20 or newer to the host profile, such as "module load nodejs".',
  ],
  [/not found/i, 'a program that it needs is missing'],
];

function installFailure(target: HostTarget, { output }: Outcome): FarglassError {
  const [, cause, hint] = CAUSES.find(([pattern]) => pattern.test(output)) ?? [];
  return new FarglassError(
    `Could not install the server in ${rootName(target)} on ${target.host}${cause ? `: ${cause}` : ''}.`,
    { code: 'install-failed', details: lastLines(output, 5), hint: cause ? hint : OTHER_DIRECTORY },
  );
}
