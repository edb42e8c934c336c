import { FarglassError } from '../../../shared/errors.ts';
import type { Hop } from '../config/hops.ts';
import { explainRefusal } from '../login/expiry.ts';
import * as failures from '../login/failures.ts';
import { lastLines } from '../transport.ts';

const NETWORK_CAUSE =
  /Could not resolve hostname|Connection (refused|timed out|reset|closed)|Operation timed out|No route to host|Network is unreachable|Broken pipe/;

/** Our own offer, by ssh's word for what did not match. */
const OFFER_OPTIONS: Record<string, string> = {
  'key exchange method': 'kexalgorithms',
  'host key type': 'hostkeyalgorithms',
  cipher: 'ciphers',
  MAC: 'macs',
};

/** The cause of a failed login, from what ssh printed. `refused`: the user's last answer was turned down. */
export async function explainOpenSshFailure(hop: Hop, text: string, refused: boolean): Promise<FarglassError> {
  const details = lastLines(text, 6);
  if (/REVOKED HOST KEY/.test(text)) return failures.hostKeyRevoked(hop);
  if (/IDENTIFICATION HAS CHANGED/.test(text)) {
    const offered = /^SHA256:\S+/m.exec(text)?.[0];
    const file = /^Offending .* in (.*):\d+/m.exec(text)?.[1];
    return failures.hostKeyChanged(hop, file, offered && `The host offers the key ${offered}`);
  }
  if (/Host key verification failed/.test(text)) return failures.hostKeyUnknown(hop, details);

  const [, kind, theirs] = /no matching (.*) found\. Their offer: (.*)/.exec(text) ?? [];
  if (kind) {
    return new FarglassError(`This computer and ${hop.label} share no ${kind}.`, {
      code: 'no-common-algorithm',
      details: `${hop.name} offers: ${theirs}\nssh offers: ${hop.option(OFFER_OPTIONS[kind]) ?? 'its defaults'}`,
      hint: 'Update OpenSSH, or allow one that the host offers in your ssh config.',
    });
  }

  const denied = /Permission denied \((.*)\)|Too many authentication failures/.exec(text);
  if (denied) {
    const methods = denied[1]?.split(',') ?? [];
    const lapsed = refused ? undefined : await explainRefusal(hop, methods);
    return lapsed ?? failures.loginRefused(hop, { methods, answered: refused, details });
  }
  if (/channel \d+: open failed/.test(text) && !/stdio forwarding failed/.test(text))
    return failures.commandsRefused(hop);

  const blocked = /open failed: (.*)/.exec(text)?.[1];
  if (blocked) return failures.unreachable(hop, `the gateway could not connect to it (${blocked.trim()})`);
  const network = NETWORK_CAUSE.exec(text)?.[0];
  if (network) return failures.unreachable(hop, failures.asClause(network), details);
  return new FarglassError(`ssh could not log in to ${hop.label}.`, { code: 'login-refused', details });
}
