import type { Duplex } from 'node:stream';
import ssh2, { type Algorithms, type Client, type ServerHostKeyAlgorithm } from 'ssh2';
import { FarglassError } from '../../../shared/errors.ts';
import type { Hop } from '../config/hops.ts';
import type { Dialogue } from '../login/dialogue.ts';
import * as failures from '../login/failures.ts';
import type { Identity } from '../login/identities.ts';
import { fingerprint, judgeKey, type KnownKey, keyType, rememberKey } from '../login/known-hosts.ts';
import { Authenticator } from './authenticator.ts';
import { onLoginFailure, onLoginMessage, stopDebugLog } from './internals.ts';

/** A hop with all that its login reads from this computer. */
export interface PreparedHop {
  hop: Hop;
  identities: Identity[];
  knownKeys: KnownKey[];
  /** Filed under the host's name without a port. OpenSSH trusts these on any port that has none of its own. */
  keysOfUsualPort: KnownKey[];
}

export interface Connection {
  client: Client;
  /** Resolves with the cause. */
  lost: Promise<string>;
  close(): void;
}

/** The server hung up over too many refused keys, and a new connection can offer the rest. */
export class OutOfAttempts extends Error {}

const KEEPALIVES = 6;
const HOST_KEY_TYPES: ServerHostKeyAlgorithm[] = [
  'ssh-ed25519',
  'ecdsa-sha2-nistp256',
  'ecdsa-sha2-nistp384',
  'ecdsa-sha2-nistp521',
  'rsa-sha2-512',
  'rsa-sha2-256',
];

/** ssh2 offers only what this build's crypto has. What the user's config rules out is taken from that. */
function algorithms({ hop, knownKeys }: PreparedHop): Algorithms {
  const allowed = (option: string): string[] | undefined => {
    const list = hop.option(option);
    return list && /^\w/.test(list) ? list.split(',') : undefined;
  };
  // ssh2 takes patterns here, which its type definitions do not know.
  const only = (option: string): never => {
    const names = allowed(option)?.map((name) => name.replaceAll('.', '\\.'));
    return { remove: names ? [new RegExp(`^(?!(${names.join('|')})$)`)] : [] } as never;
  };
  const onFile = knownKeys.filter(({ marker }) => !marker).map(({ key }) => keyType(key));
  const isOnFile = (type: string): number => Number(onFile.includes(type.replace(/^rsa-.*/, 'ssh-rsa')));
  const serverHostKey = HOST_KEY_TYPES.filter((type) => allowed('hostkeyalgorithms')?.includes(type) ?? true);
  return {
    kex: only('kexalgorithms'),
    cipher: only('ciphers'),
    hmac: only('macs'),
    serverHostKey: serverHostKey.sort((a, b) => isOnFile(b) - isOnFile(a)),
  };
}

async function checkHostKey(
  prepared: PreparedHop,
  key: Buffer,
  dialogue: Dialogue,
  signal: AbortSignal,
): Promise<void> {
  const { hop, knownKeys } = prepared;
  const verdict = judgeKey(knownKeys, key);
  if (verdict.kind === 'known') return;
  if (verdict.kind === 'revoked') throw failures.hostKeyRevoked(hop);
  const offered = `The host offers the ${keyType(key)} key ${fingerprint(key)}.`;
  if (verdict.kind === 'changed') {
    const { file, line } = verdict.entry;
    throw failures.hostKeyChanged(hop, file, `${offered}\nLine ${line} of ${file} has another.`);
  }
  if (judgeKey(prepared.keysOfUsualPort, key).kind === 'known') return;
  const policy = hop.option('stricthostkeychecking')?.toLowerCase() ?? 'ask';
  if (policy === 'ask' && !hop.flag('batchmode')) {
    const shortType = /ed25519|ecdsa|rsa/.exec(keyType(key))?.[0] ?? keyType(key);
    await dialogue.confirmHostKey(hop, shortType.toUpperCase(), fingerprint(key), signal);
  } else if (!['accept-new', 'no', 'off', 'false'].includes(policy)) {
    throw failures.hostKeyUnknown(hop, offered);
  }
  const [file] = hop.userKnownHosts;
  // Like OpenSSH, go on where the file cannot be written: the question will just come again.
  if (file) await rememberKey(file, hop.keyName, key, hop.flag('hashknownhosts')).catch(() => undefined);
  knownKeys.push({ key, file, line: 0 });
}

/** Ticks are counted, not time, so that a laptop's sleep is not taken for silence. */
function watchForSilence(stream: Duplex, seconds: number): void {
  let silentTicks = 0;
  const tick = (): void => {
    if (++silentTicks > KEEPALIVES) stream.destroy(new Error(`it was silent for ${seconds} s`));
  };
  const timer = setInterval(tick, (seconds * 1000) / KEEPALIVES).unref();
  stream.on('close', () => clearInterval(timer));
  stream.on('data', () => {
    silentTicks = 0;
  });
}

/** Logs in to one hop over a stream that leads to it, and destroys the stream on failure. */
export async function logInOver(stream: Duplex, prepared: PreparedHop, dialogue: Dialogue): Promise<Connection> {
  const { hop, identities } = prepared;
  const { deadline, timing } = dialogue.attempt;
  const client = new ssh2.Client();
  const over = new AbortController();
  const lost = new Promise<Error>((resolve) => {
    // A key that will not sign is passed over, and the login goes on.
    client.on('error', (error) => error.level === 'agent' || resolve(error));
    client.on('end', () => resolve(new Error('the other side closed the connection')));
    client.on('close', () => resolve(new Error('the connection was closed')));
  });
  void lost.then(() => stream.destroy());

  const loggedIn = new Promise<void>((resolve, fail) => {
    const keyCount = identities.length;
    const authenticator = new Authenticator(hop, identities, dialogue, over.signal, fail);
    const offers: string[] = [];
    let hostKey: Buffer | undefined;
    let notice = new AbortController();
    over.signal.addEventListener('abort', () => notice.abort());

    client.on('ready', resolve).on('banner', (text) => authenticator.noteBanner(text));
    client.on('change password', () =>
      fail(new FarglassError(`Your password on ${hop.label} has expired.`, { code: 'login-refused' })),
    );
    client.connect({
      sock: stream,
      username: hop.user,
      readyTimeout: 0,
      keepaliveInterval: (timing.silenceSeconds * 1000) / KEEPALIVES,
      // On a slow link the answers queue behind data, so `watchForSilence` judges by any bytes at all.
      keepaliveCountMax: Number.MAX_SAFE_INTEGER,
      algorithms: algorithms(prepared),
      debug(line) {
        const [, side, offer] = /^Handshake: \((local|remote)\) (.*)/.exec(line) ?? [];
        if (side) offers.push(`${side === 'local' ? 'Farglass' : hop.name} offers as ${offer}`);
      },
      hostVerifier(key: Buffer, verify: (trusted: boolean) => void) {
        // Each renewal of the session's keys comes here again.
        if (hostKey) return verify(key.equals(hostKey));
        hostKey = key;
        stopDebugLog(client);
        dialogue.loggingIn(hop);
        checkHostKey(prepared, key, dialogue, over.signal)
          .then(() => verify(true))
          .catch(fail);
      },
      authHandler: (_methods, _partial, next) => void authenticator.next().then(next).catch(fail),
    });
    onLoginFailure(client, (methods, partial) => authenticator.noteFailure(methods, partial));
    onLoginMessage(client, (text) => {
      notice.abort();
      notice = new AbortController();
      if (!text) return;
      authenticator.noteBanner(`${text}\n`);
      dialogue.notice(hop, text, notice.signal).catch(fail);
    });

    void lost.then((error) => {
      if (/no matching/.test(error.message)) {
        const details = offers.slice(-2).join('\n');
        fail(new failures.NeedsOpenSsh(hop, 'it shares no algorithm with the built-in client', { details }));
      } else if (/too many authentication failures/i.test(error.message)) {
        fail(!authenticator.answered && identities.length < keyCount ? new OutOfAttempts() : authenticator.refusal());
      } else {
        const failure = hostKey ? failures.loginInterrupted : failures.unreachable;
        fail(failure(hop, failures.socketCause(error), authenticator.serverText));
      }
    });
  });

  try {
    await deadline.race(loggedIn);
  } catch (error) {
    stream.destroy();
    throw error;
  } finally {
    over.abort();
  }
  watchForSilence(stream, timing.silenceSeconds);
  return {
    client,
    lost: lost.then(failures.socketCause),
    close() {
      client.end();
      stream.destroy();
    },
  };
}
