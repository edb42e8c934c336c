import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { connect } from 'node:net';
import type { Duplex } from 'node:stream';
import type { Client, ClientChannel } from 'ssh2';
import { FarglassError } from '../../../shared/errors.ts';
import { childExit, endChild, LAST_OUTPUT_MS } from '../child.ts';
import { checkDestination, type Hop } from '../config/hops.ts';
import { joinStreams } from '../join-streams.ts';
import { Askpass } from '../login/askpass.ts';
import type { Dialogue } from '../login/dialogue.ts';
import { asClause, commandsRefused, NeedsOpenSsh, UserChanged, unreachable } from '../login/failures.ts';
import { loadIdentities } from '../login/identities.ts';
import { readKnownKeys } from '../login/known-hosts.ts';
import { Prompts } from '../openssh/prompts.ts';
import { describeExit, type Ending, keepTail, lastLines, REMOTE_COMMAND, type Transport } from '../transport.ts';
import { type Connection, logInOver, OutOfAttempts, type PreparedHop } from './hop.ts';

/** Settings that only OpenSSH can honour. */
const OPENSSH_ONLY = [
  'PKCS11Provider',
  'KnownHostsCommand',
  'RevokedHostKeys',
  'VerifyHostKeyDNS',
  'ProxyUseFdpass',
  'HostbasedAuthentication',
  'GSSAPIKeyExchange',
  'BindAddress',
  'BindInterface',
];

async function prepare(hop: Hop): Promise<PreparedHop> {
  const setting = OPENSSH_ONLY.find((name) => hop.flag(name.toLowerCase()));
  if (setting) throw new NeedsOpenSsh(hop, `your ssh config sets ${setting}`);
  const master = hop.option('controlpath');
  if (master && (hop.flag('controlmaster') || existsSync(hop.path(master)))) {
    throw new NeedsOpenSsh(hop, 'your ssh config shares connections with ControlMaster');
  }
  const files = [...hop.userKnownHosts, ...hop.globalKnownHosts];
  const knownKeys = await readKnownKeys(files, hop.keyName);
  const keysOfUsualPort = hop.keyName.startsWith('[') ? await readKnownKeys(files, hop.hostName.toLowerCase()) : [];
  if ([...knownKeys, ...keysOfUsualPort].some(({ marker }) => marker === '@cert-authority')) {
    throw new NeedsOpenSsh(hop, 'its host key is vouched for by a certificate');
  }
  return { hop, knownKeys, keysOfUsualPort, identities: await loadIdentities(hop) };
}

function forwardThrough(client: Client, address: string, port: number, signal: AbortSignal): Promise<Duplex> {
  return new Promise((resolve, reject) => {
    client.forwardOut('127.0.0.1', 0, address, port, (error, channel) => {
      if (error) return reject(error);
      const stream = joinStreams(channel, channel, () => channel.close());
      if (signal.aborted) stream.destroy();
      resolve(stream);
    });
  });
}

/** The command may be another ssh, with questions of its own. */
async function logInOverCommand(command: string, prepared: PreparedHop, dialogue: Dialogue): Promise<Connection> {
  const { hop } = prepared;
  const prompts = new Prompts([], hop, dialogue);
  const askpass = await Askpass.start((request, signal) => prompts.answer(request, signal));
  const isWindows = process.platform === 'win32';
  const child = spawn(`${isWindows ? '' : 'exec '}${hop.expand(command)}`, {
    shell: true,
    env: askpass.environment,
    detached: !isWindows,
    windowsHide: true,
  });
  const exited = childExit(child);
  const errorText = keepTail(child.stderr);
  const stream = joinStreams(child.stdout, child.stdin, () => void endChild(child, exited, 0));
  try {
    return await Promise.race([logInOver(stream, prepared, dialogue), askpass.failed]);
  } catch (error) {
    stream.destroy();
    await exited;
    const details = lastLines(errorText());
    const failed = details && error instanceof FarglassError && error.code === 'unreachable';
    throw failed ? unreachable(hop, 'its ProxyCommand failed', details) : error;
  } finally {
    await askpass.stop();
  }
}

async function logInOnce(
  prepared: PreparedHop,
  previous: Connection | undefined,
  dialogue: Dialogue,
): Promise<Connection> {
  const { hop } = prepared;
  const { deadline } = dialogue.attempt;
  dialogue.connecting(hop);
  if (previous) {
    const opening = forwardThrough(previous.client, hop.hostName, hop.port, deadline.signal).catch((error: Error) => {
      throw unreachable(hop, `the gateway could not connect to it (${asClause(error.message.replace(/^.*?: /, ''))})`);
    });
    return logInOver(await deadline.race(opening), prepared, dialogue);
  }
  const command = hop.option('proxycommand');
  if (command) return logInOverCommand(command, prepared, dialogue);
  const family = { inet: 4, inet6: 6 }[hop.option('addressfamily') ?? ''];
  // The default of 250 ms for each address gives up on a host that is a continent away.
  const options = { host: hop.hostName, port: hop.port, family, noDelay: true, autoSelectFamilyAttemptTimeout: 2000 };
  return logInOver(connect(options), prepared, dialogue);
}

/** Starts again, for this hop alone, when the user name is corrected or the server has had enough of refused keys. */
async function logIn(prepared: PreparedHop, previous: Connection | undefined, dialogue: Dialogue): Promise<Connection> {
  const { hop } = prepared;
  for (let identities = [...prepared.identities]; ; ) {
    try {
      return await logInOnce({ ...prepared, identities }, previous, dialogue);
    } catch (error) {
      if (error instanceof OutOfAttempts) continue;
      if (!(error instanceof UserChanged) || error.hop !== hop) throw error;
      checkDestination({ host: hop.name, user: error.user });
      hop.user = error.user;
      identities = [...prepared.identities];
    }
  }
}

/** Calls back at once with the channel, since its exit status may come in the same packet. */
function openSession(
  hop: Hop,
  { client, lost }: Connection,
): Promise<{ channel: ClientChannel; exit: Promise<string> }> {
  return new Promise((resolve, reject) => {
    void lost.then((cause) =>
      reject(new FarglassError(`The connection to ${hop.label} was lost: ${cause}.`, { code: 'link-lost' })),
    );
    client.exec(REMOTE_COMMAND, (error, channel) => {
      if (error && /No response/.test(error.message)) return;
      if (error) return reject(commandsRefused(hop));
      channel.on('error', () => undefined);
      const exit = new Promise<string>((ended) =>
        channel.on('exit', (code: number | null, signal?: string) => {
          // Its last output may follow its exit status.
          channel.on('close', () => ended(describeExit(code, signal)));
          setTimeout(() => ended(describeExit(code, signal)), LAST_OUTPUT_MS).unref();
        }),
      );
      resolve({ channel, exit });
    });
  });
}

/** Throws `NeedsOpenSsh` before any connection is made, unless only the server can show the need. */
export async function openSsh2Transport(hops: Hop[], dialogue: Dialogue): Promise<Transport> {
  const { deadline } = dialogue.attempt;
  const route = await deadline.race(Promise.all(hops.map(prepare)));
  const connections: Connection[] = [];
  const close = async (): Promise<void> => {
    for (const connection of connections) connection.close();
  };
  try {
    for (const prepared of route) connections.unshift(await logIn(prepared, connections[0], dialogue));
    const [last] = connections;
    const { channel, exit } = await deadline.race(openSession(hops[hops.length - 1], last));
    const losses = connections.map(({ lost }) => lost.then((cause): Ending => ({ lost: cause })));
    return {
      name: 'ssh2',
      stdin: channel,
      stdout: channel,
      errorText: keepTail(channel.stderr),
      ended: Promise.race([exit.then((how): Ending => ({ exit: how })), ...losses]),
      forward: (address, port, signal) => forwardThrough(last.client, address, port, signal),
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}
