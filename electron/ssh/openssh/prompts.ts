import { once } from 'node:events';
import { Hop } from '../config/hops.ts';
import type { AskpassRequest } from '../login/askpass.ts';
import type { Dialogue } from '../login/dialogue.ts';
import { RETRY_TEXT, WRONG_PASSPHRASE_TEXT } from '../login/failures.ts';

/** Lines of `ssh -v` that lack the "debug" prefix and still are not meant for the user. */
const CHATTER =
  /^(debug\d: |OpenSSH_|Authenticated (to|using) |Transferred: |Bytes per second: |Warning: Permanently added|Permission denied, please|\s*$)/;

export const isChatter = (line: string): boolean => CHATTER.test(line);

/** Turns OpenSSH's prompts into questions, using its log to tell which hop asks and whether an answer failed. */
export class Prompts {
  /** Whether the last answer that went to the current hop was refused. */
  refused = false;
  private awaitingVerdict = false;
  private lastPrompt = '';
  /** Banners and the server's instructions, which ssh prints rather than hands to the helper. */
  private shown: string[] = [];
  private followsLog = false;

  constructor(
    private readonly hops: Hop[],
    public current: Hop,
    private readonly dialogue: Dialogue,
  ) {}

  /** Takes one line of ssh's standard error. */
  follow(line: string): void {
    const [, host, port, user] = /^debug1: Authenticating to (.+):(\d+) as '(.*)'/.exec(line) ?? [];
    if (host) {
      this.followsLog = true;
      this.current = this.hops.find((hop) => hop.hostName === host && hop.port === +port) ?? this.current;
      this.current.user = user;
      this.dialogue.loggingIn(this.current);
    } else if (line.startsWith('Authenticated ') || /partial success/.test(line)) {
      this.refused = false;
      this.awaitingVerdict = false;
      const next = line.startsWith('Authenticated to') && this.hops[this.hops.indexOf(this.current) + 1];
      if (next) {
        this.current = next;
        this.dialogue.connecting(next);
      }
    } else if (/^(debug1: Authentications that can continue|Permission denied|Received disconnect)/.test(line)) {
      this.refused ||= this.awaitingVerdict;
      this.awaitingVerdict = false;
    }
    if (!isChatter(line)) this.shown.push(line);
  }

  async answer({ prompt, mode }: AskpassRequest, signal: AbortSignal): Promise<string> {
    const { dialogue } = this;
    if (mode === 'none') {
      const withdrawn = once(signal, 'abort');
      await dialogue.attempt.deadline.paused(() =>
        Promise.race([dialogue.notice(this.current, prompt, signal).then(() => withdrawn), withdrawn]),
      );
      return '';
    }

    const [, keyHost, keyType, fingerprint] =
      /^The authenticity of host '([^ ']+).*?(\S+) key fingerprint is:? (\S+?)\.?\s/s.exec(prompt) ?? [];
    if (fingerprint) {
      await dialogue.confirmHostKey(this.asker(keyHost), keyType, fingerprint, signal);
      return 'yes';
    }

    const [, user, host, text = prompt] =
      /^\((\S+)@(\S+)\) (.*)/s.exec(prompt) ?? /^(\S+)@(\S+)'s (password: )$/.exec(prompt) ?? [];
    const isPassphrase = prompt.startsWith('Enter passphrase for key');
    const repeated = isPassphrase && prompt === this.lastPrompt ? WRONG_PASSPHRASE_TEXT : undefined;
    const retry = this.refused && !this.awaitingVerdict ? RETRY_TEXT : repeated;
    const instructions = [...this.shown.splice(0), ...(mode === 'confirm' ? [prompt] : [])]
      .map((line) => line.replace(/^\(\S+@\S+\) /, ''))
      .join('\n');
    const prompts = mode === 'confirm' ? [] : [{ text: text.replace(/^password: $/, 'Password: '), echo: false }];
    const [value = 'yes'] = await dialogue.credentials(
      this.asker(host, user),
      { instructions, prompts, retry },
      signal,
    );
    this.lastPrompt = prompt;
    this.awaitingVerdict = !isPassphrase;
    return value;
  }

  /** Without a log, as with a site's own ssh command, only the prompt says who asks. */
  private asker(host?: string, user?: string): Hop {
    if (this.followsLog || !host) return this.current;
    const known = this.hops.findLast(
      (hop) => [hop.hostName, hop.keyName].includes(host) && (user ?? hop.user) === hop.user,
    );
    return known ?? new Hop({ host, user }, [], true);
  }
}
