import type { Client } from 'ssh2';

interface Protocol {
  _debug?: unknown;
  _handlers: unknown;
}

/*
 * ssh2 keeps two things from its callers. After a key from an agent, it forgets which methods the server now wants, so
 * a key followed by a code cannot work. It also drops messages that have no prompt, such as "approve on your phone".
 * Its version is pinned, and the login tests fail if these hooks stop working.
 */
const protocolOf = (client: Client): Protocol => (client as unknown as { _protocol: Protocol })._protocol;

function overhear<Values extends unknown[]>(
  client: Client,
  message: string,
  listener: (...values: Values) => void,
): void {
  const handlers = protocolOf(client)._handlers as Record<string, (protocol: unknown, ...values: Values) => void>;
  const original = handlers[message];
  handlers[message] = (protocol, ...values) => {
    listener(...values);
    original(protocol, ...values);
  };
}

export function onLoginFailure(client: Client, listener: (methods: string[], partialSuccess: boolean) => void): void {
  overhear(client, 'USERAUTH_FAILURE', listener);
}

export function onLoginMessage(client: Client, listener: (text: string) => void): void {
  overhear(client, 'USERAUTH_INFO_REQUEST', (title: string, instructions: string, prompts?: unknown[]) =>
    listener(prompts?.length ? '' : `${title}\n${instructions}`.trim()),
  );
}

/** The debug log is needed only for the handshake, and would otherwise describe every packet. */
export function stopDebugLog(client: Client): void {
  protocolOf(client)._debug = undefined;
}
