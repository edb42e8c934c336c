import ssh2, { type AnyAuthMethod, type BaseAgent, type ParsedKey, type SigningRequestOptions } from 'ssh2';
import type { FarglassError } from '../../../shared/errors.ts';
import type { Hop } from '../config/hops.ts';
import type { Dialogue, Prompting } from '../login/dialogue.ts';
import { explainRefusal, hasKerberosTicket } from '../login/expiry.ts';
import { loginRefused, NeedsOpenSsh, RETRY_TEXT, WRONG_PASSPHRASE_TEXT } from '../login/failures.ts';
import { type Identity, isEncrypted, parseKey } from '../login/identities.ts';
import { lastLines } from '../transport.ts';

const MAX_TRIES = 3;
const DEFAULT_ORDER = 'publickey,keyboard-interactive,password';

/** Decides what one connection offers next, and asks the user for what that needs. */
export class Authenticator {
  /** Whether the user has typed an answer that went to the server. */
  answered = false;
  private methods?: string[];
  /** Shown with the first prompt. */
  private banner = '';
  private current?: { method: string; prompted: boolean };
  private wrongAnswers = 0;
  private readonly useless = new Set<string>();

  /** Takes each key that it offers off `identities`. `fail` ends the connection, which aborts `signal`. */
  constructor(
    private readonly hop: Hop,
    private readonly identities: Identity[],
    private readonly dialogue: Dialogue,
    private readonly signal: AbortSignal,
    private readonly fail: (error: unknown) => void,
  ) {}

  /** Its banner and messages, which may say why a login fails. */
  get serverText(): string | undefined {
    return lastLines(this.banner);
  }

  noteBanner(text: string): void {
    this.banner += text;
  }

  noteFailure(methods: string[], partialSuccess: boolean): void {
    this.methods = methods;
    if (partialSuccess) this.wrongAnswers = 0;
    else if (this.current?.prompted) this.wrongAnswers++;
    else if (this.current?.method === 'keyboard-interactive') this.useless.add(this.current.method);
    this.current = undefined;
  }

  refusal(): FarglassError {
    const details = this.serverText;
    const methods = this.methods ?? [];
    return loginRefused(this.hop, { methods, answered: this.wrongAnswers > 0 || !!this.current?.prompted, details });
  }

  async next(): Promise<AnyAuthMethod> {
    const { hop, methods } = this;
    const username = hop.user;
    if (!methods) return { type: 'none', username };

    const method = (hop.option('preferredauthentications') ?? DEFAULT_ORDER)
      .split(',')
      .find((name) => methods.includes(name) && this.canTry(name));
    if (method !== 'publickey' && methods.includes('gssapi-with-mic') && !this.answered) {
      const onlyWay = !method && !methods.includes('publickey');
      if (onlyWay || (await hasKerberosTicket())) throw new NeedsOpenSsh(hop, 'it takes Kerberos', { kerberos: true });
    }
    if (!method) throw (!this.answered && (await explainRefusal(hop, methods))) || this.refusal();

    this.current = { method, prompted: false };
    if (method === 'publickey') {
      return { type: 'agent', username, agent: await this.agentFor(this.identities.shift() as Identity) };
    }
    if (method === 'password') {
      const [password] = await this.askForServer({ prompts: [{ text: 'Password: ', echo: false }] });
      return { type: 'password', username, password };
    }
    return {
      type: 'keyboard-interactive',
      username,
      prompt: (title, instructions, _language, asked, finish) => {
        const prompts = asked.map(({ prompt, echo }) => ({ text: prompt, echo: !!echo }));
        this.askForServer({ title, instructions, prompts }).then(finish).catch(this.fail);
      },
    };
  }

  private canTry(method: string): boolean {
    if (method === 'publickey') return this.identities.length > 0;
    const option = { password: 'passwordauthentication', 'keyboard-interactive': 'kbdinteractiveauthentication' }[
      method
    ];
    const tries = Number(this.hop.option('numberofpasswordprompts') ?? MAX_TRIES);
    const mayAsk = !this.hop.flag('batchmode') && this.wrongAnswers < tries;
    return !!option && this.hop.flag(option, true) && mayAsk && !this.useless.has(method);
  }

  private async askForServer(prompting: Prompting): Promise<string[]> {
    const retry = this.wrongAnswers > 0 && !this.current?.prompted ? RETRY_TEXT : undefined;
    const instructions = [this.answered ? '' : this.banner.trim(), prompting.instructions].filter(Boolean).join('\n');
    const values = await this.dialogue.credentials(this.hop, { ...prompting, instructions, retry }, this.signal);
    this.answered = true;
    if (this.current) this.current.prompted = true;
    return values;
  }

  /** Every key is offered as an agent of one key, so that a passphrase is asked only once the server wants that key. */
  private async agentFor(identity: Identity): Promise<BaseAgent> {
    if (identity.kind === 'agent') {
      const { deadline } = this.dialogue.attempt;
      // The agent may ask its owner first.
      return new OneKeyAgent(identity.publicKey, (data, options) =>
        deadline.paused(() => signWithAgent(identity.agent, identity.publicKey, data, options)),
      );
    }
    const publicKey = identity.publicKey ?? (await this.unlock(identity.path, identity.content));
    return new OneKeyAgent(publicKey, async (data, { hash }) => {
      const key = publicKey?.isPrivateKey() ? publicKey : await this.unlock(identity.path, identity.content);
      const signature: Buffer | Error = key?.sign(data, hash) ?? new Error('The key stayed locked.');
      if (signature instanceof Error) throw signature;
      return signature;
    });
  }

  /** As in OpenSSH, an empty passphrase or three wrong ones pass the key over. */
  private async unlock(path: string, content: Buffer): Promise<ParsedKey | undefined> {
    const prompts = [{ text: `Enter passphrase for key '${path}': `, echo: false }];
    for (let tries = 0; tries < MAX_TRIES && !this.hop.flag('batchmode'); tries++) {
      const retry = tries > 0 ? WRONG_PASSPHRASE_TEXT : undefined;
      const [passphrase] = await this.dialogue.credentials(this.hop, { prompts, retry }, this.signal).catch((error) => {
        this.fail(error);
        return [''];
      });
      const key = parseKey(content, passphrase);
      if (!(key instanceof Error)) return key;
      if (isEncrypted(key)) break;
    }
    return undefined;
  }
}

type Sign = (data: Buffer, options: SigningRequestOptions) => Promise<Buffer>;
type Signed = (error?: Error | null, signature?: Buffer) => void;

function signWithAgent(
  agent: BaseAgent,
  key: ParsedKey,
  data: Buffer,
  options: SigningRequestOptions,
): Promise<Buffer> {
  return new Promise((resolve, reject) =>
    agent.sign(key, data, options, (error, signature) => (signature ? resolve(signature) : reject(error))),
  );
}

class OneKeyAgent extends ssh2.BaseAgent<ParsedKey> {
  constructor(
    private readonly key: ParsedKey | undefined,
    private readonly signWithKey: Sign,
  ) {
    super();
  }

  getIdentities(done: (error: undefined, keys: ParsedKey[]) => void): void {
    done(undefined, this.key ? [this.key] : []);
  }

  sign(_key: ParsedKey, data: Buffer, options: SigningRequestOptions | Signed, done?: Signed): void {
    this.signWithKey(data, options as SigningRequestOptions)
      .then((signature) => done?.(null, signature), done)
      // ssh2 throws if the connection ended while the user was typing.
      .catch(() => undefined);
  }
}
