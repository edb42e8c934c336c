/** What a plugin threw, with the line of its own code. Modules are loaded from `data:` addresses, which are left out. */
export function pluginCause(error: unknown): string {
  const { message = String(error), stack = '' } = (error ?? {}) as Partial<Error>;
  const line = /data:text\/javascript;base64,[^:\s]*:(\d+):\d+/.exec(stack)?.[1];
  const cause = String(message).replace(/"?data:text\/javascript;base64,[\w+/=]*"?/g, 'the plugin');
  return `${cause.replace(/\.$/, '')}${line ? ` (line ${line})` : ''}`;
}
