import { readFile } from 'node:fs/promises';
import { FarglassError } from '../../../shared/errors.ts';
import type { Hop } from '../config/hops.ts';
import { runProgram } from '../programs.ts';
import { agentKeyLines, certificateFiles } from './identities.ts';

export async function hasKerberosTicket(): Promise<boolean> {
  return (await runProgram('klist', ['-s']))?.ok ?? false;
}

/** When the last of the user's certificates lapsed, in local time, if all of them have. */
async function certificatesLapsed(hop: Hop): Promise<string | undefined> {
  const inFiles = await Promise.all(certificateFiles(hop).map((file) => readFile(file, 'utf8').catch(() => '')));
  const inAgent = (await agentKeyLines(hop)).filter((line) => /^\S+-cert-/.test(line));
  const described = await runProgram('ssh-keygen', ['-L', '-f', '-'], { input: [...inFiles, ...inAgent].join('\n') });
  const ends = [...(described?.stdout ?? '').matchAll(/^\s*Valid: (.*)$/gm)].map(
    ([, validity]) => /(?:to|before) (\S+)/.exec(validity)?.[1],
  );
  const allLapsed = ends.every((end) => end && new Date(end).getTime() <= Date.now());
  return allLapsed ? ends.sort().at(-1)?.replace('T', ' ') : undefined;
}

/** Names a lapsed certificate or ticket, where that explains a refused login. */
export async function explainRefusal(hop: Hop, methods: string[]): Promise<FarglassError | undefined> {
  const refusal = (cause: string, hint: string): FarglassError =>
    new FarglassError(`Authentication failed for ${hop.user} on ${hop.label}: ${cause}.`, {
      code: 'login-refused',
      hint,
    });
  const lapsed = methods.includes('publickey') && (await certificatesLapsed(hop));
  if (lapsed) return refusal(`your SSH certificate expired at ${lapsed}`, 'Have the site sign your key again.');
  if (!methods.includes('gssapi-with-mic') || (await hasKerberosTicket())) return undefined;
  const hadTicket = (await runProgram('klist', []))?.stdout.includes('krbtgt/');
  // Many servers list Kerberos by default, at sites where everybody uses keys.
  if (!hadTicket && methods.includes('publickey')) return undefined;
  return refusal(
    `it takes ${methods.join(', ')}, and ${hadTicket ? 'your Kerberos ticket has expired' : 'you have no Kerberos ticket'}`,
    'Run kinit, then connect again.',
  );
}
