/** Something that only the user can settle. `host` is the hop that asks. */
export type Question =
  | {
      kind: 'credentials';
      host: string;
      user: string;
      title: string;
      instructions: string;
      prompts: { text: string; echo: boolean }[];
      /** Why the last answer was not enough. */
      retry?: string;
    }
  | { kind: 'host-key'; host: string; keyType: string; fingerprint: string }
  | { kind: 'run-commands'; host: string; commands: { label: string; text: string }[] }
  /** Shown until its signal aborts, such as "touch your security key". */
  | { kind: 'notice'; host: string; text: string };

export type Answer =
  | { kind: 'declined' }
  /** `values` answers the prompts of a `credentials` question. */
  | { kind: 'accepted'; values?: string[] }
  | { kind: 'change-user'; user: string };

/** Rejects, naming the option to pass, when there is nobody to ask. */
export type Ask = (question: Question, signal?: AbortSignal) => Promise<Answer>;
