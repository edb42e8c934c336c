import { type Hop, parseDestination, resolveHops } from '../config/hops.ts';
import { openOpenSshTransport } from '../openssh/transport.ts';
import { openSsh2Transport } from '../ssh2/transport.ts';
import type { ConnectOptions, HostTarget } from '../target.ts';
import type { Transport } from '../transport.ts';
import type { Dialogue } from './dialogue.ts';
import { NeedsOpenSsh, UserChanged } from './failures.ts';

/** The target with the user names that these hops now have. */
function withUsers(target: HostTarget, hops: Hop[], before: string[]): HostTarget {
  const changed = hops.filter((hop, index) => hop.user !== before[index]);
  const corrected = { ...target };
  if (changed.some((hop) => !hop.isGateway)) corrected.user = hops[hops.length - 1].user;
  if (changed.some((hop) => hop.isGateway)) {
    const jump = ({ user, name, port }: Hop): string => `${user}@${name.includes(':') ? `[${name}]` : name}:${port}`;
    corrected.gateway = hops.slice(0, -1).map(jump).join(',');
  }
  return corrected;
}

/** Logs in with the built-in client, or with the installed OpenSSH where only that will do. */
export async function logIn(
  asked: HostTarget,
  { sshConfig, transport: forced }: ConnectOptions,
  dialogue: Dialogue,
): Promise<{ transport: Transport; target: HostTarget }> {
  const named = parseDestination(asked.host);
  let target: HostTarget = {
    ...asked,
    host: named.host,
    user: named.user ?? asked.user,
    port: named.port ?? asked.port,
  };
  let need: NeedsOpenSsh | undefined;
  for (;;) {
    const hops = await dialogue.attempt.deadline.race(resolveHops(target, sshConfig));
    const users = hops.map((hop) => hop.user);
    try {
      const transport =
        need || target.sshCommand || forced === 'openssh'
          ? await openOpenSshTransport({ target, hops, sshConfig, need }, dialogue)
          : await openSsh2Transport(hops, dialogue);
      return { transport, target: withUsers(target, hops, users) };
    } catch (error) {
      if (error instanceof UserChanged) error.hop.user = error.user;
      else if (error instanceof NeedsOpenSsh && !need && !forced) need = error;
      else throw error;
      target = withUsers(target, hops, users);
    }
  }
}
