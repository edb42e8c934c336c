import { FarglassError } from '../../../shared/errors.ts';
import { quoteWord } from '../../../shared/launch/shell-words.ts';
import type { Hop } from '../config/hops.ts';

/** The installed OpenSSH must take over. `reason` follows "because". */
export class NeedsOpenSsh extends FarglassError {
  constructor(
    hop: Hop,
    reason: string,
    readonly extra: { kerberos?: boolean; details?: string } = {},
  ) {
    super(`Logging in to ${hop.label} needs OpenSSH, because ${reason}.`, {
      code: 'needs-openssh',
      hint: 'Install the OpenSSH client, so that "ssh" is on the PATH.',
      details: extra.details,
    });
  }
}

/** The person at a prompt has corrected the user name, so that hop's login starts again. */
export class UserChanged extends Error {
  constructor(
    readonly hop: Hop,
    readonly user: string,
  ) {
    super('The user name was changed.');
  }
}

const SOCKET_CAUSES: Record<string, string> = {
  ECONNREFUSED: 'connection refused',
  ECONNRESET: 'the connection was reset',
  EPIPE: 'the connection was closed',
  ENOTFOUND: 'no host has that name',
  EAI_AGAIN: 'its name could not be looked up',
  ETIMEDOUT: 'the connection timed out',
  EHOSTUNREACH: 'no route to the host',
  ENETUNREACH: 'the network is unreachable',
};

export function socketCause({ code, message }: NodeJS.ErrnoException): string {
  return SOCKET_CAUSES[code ?? ''] ?? asClause(message);
}

export function asClause(sentence: string): string {
  return sentence
    .trim()
    .replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase())
    .replace(/\.$/, '');
}

export function unreachable(hop: Hop, cause: string, details?: string): FarglassError {
  const place = `${hop.hostName === hop.name ? '' : `${hop.hostName} `}port ${hop.port}`;
  return new FarglassError(`Cannot reach ${hop.label} (${place}): ${cause}.`, {
    code: 'unreachable',
    details,
    hint: hop.isGateway
      ? 'Check the gateway in the host profile or the ssh config; the site may have retired it.'
      : 'Check the host name and port, and whether the site needs a VPN or a gateway.',
  });
}

export function loginTimedOut(hop: Hop, seconds: number): FarglassError {
  return new FarglassError(`The login to ${hop.label} got no answer within ${seconds} s.`, { code: 'timeout' });
}

export function loginInterrupted(hop: Hop, cause: string, details?: string): FarglassError {
  return new FarglassError(`The connection to ${hop.label} ended during login: ${cause}.`, {
    code: 'link-lost',
    details,
    hint: 'Many servers allow only two minutes for a login. Try again.',
  });
}

export function loginRefused(
  hop: Hop,
  { methods, answered, details }: { methods: string[]; answered: boolean; details?: string },
): FarglassError {
  const offered = methods.length > 0 ? `it takes ${methods.join(', ')}` : 'it allows no more attempts';
  const cause = answered ? 'the password or code was not accepted' : `no key was accepted, and ${offered}`;
  return new FarglassError(`Authentication failed for ${hop.user} on ${hop.label}: ${cause}.`, {
    code: 'login-refused',
    details,
    hint: answered
      ? 'Check the user name and the password. Many sites lock an account after repeated failures.'
      : 'Check the user name, and name the right key with IdentityFile and IdentitiesOnly in your ssh config.',
  });
}

export function hostKeyChanged(hop: Hop, file?: string, details?: string): FarglassError {
  const command = `ssh-keygen -R ${quoteWord(hop.keyName)}${file ? ` -f ${quoteWord(file)}` : ''}`;
  return new FarglassError(`The host key of ${hop.label} has changed, so no password or key was sent.`, {
    code: 'host-key-changed',
    details,
    hint: `Someone may be intercepting the connection. If the site has announced a new key, remove the old one: ${command}`,
  });
}

export function hostKeyRevoked(hop: Hop): FarglassError {
  return new FarglassError(`The host key of ${hop.label} is marked as revoked, so no password or key was sent.`, {
    code: 'host-key-changed',
    hint: 'Tell the site.',
  });
}

export function hostKeyUnknown(hop: Hop, details?: string): FarglassError {
  return new FarglassError(`The host key of ${hop.label} is not known, and your ssh config forbids adding it.`, {
    code: 'host-key-unknown',
    details,
    hint: 'Add the key that the site publishes to known_hosts, or set StrictHostKeyChecking to "ask".',
  });
}

export function hostKeyDeclined(hop: Hop): FarglassError {
  return new FarglassError(`The host key of ${hop.label} was not accepted.`, { code: 'cancelled' });
}

export const RETRY_TEXT = 'That was not accepted. Try again.';
export const WRONG_PASSPHRASE_TEXT = 'That passphrase does not open the key. Try again.';

export function commandsRefused(hop: Hop): FarglassError {
  return new FarglassError(`You are logged in to ${hop.label}, but it does not let you run commands.`, {
    code: 'start-failed',
    hint: 'If it is a gateway, name it as the gateway of the login node behind it.',
  });
}
