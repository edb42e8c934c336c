import { FarglassError } from '../../shared/errors.ts';
import type { Answer, Ask, Question } from '../../shared/protocol/questions.ts';
import { hasTerminal, readLine, say } from './terminal.ts';

export interface StandingAnswers {
  acceptHostKey?: boolean;
  allowCommands?: boolean;
}

/** Asks on the terminal, one question at a time. With none, fails and names the option that answers. */
export function terminalAsk(standing: StandingAnswers): Ask {
  let turn: Promise<unknown> = Promise.resolve();
  return (question, signal) => {
    if (question.kind === 'notice') return showNotice(`${question.host}: ${question.text}`, signal);
    const answer = turn.then(() => answerOf(question, standing, signal));
    turn = answer.catch(() => undefined);
    return answer;
  };
}

function showNotice(text: string, signal?: AbortSignal): Promise<Answer> {
  say(text);
  return new Promise((resolve) => {
    if (!signal || signal.aborted) resolve({ kind: 'accepted' });
    signal?.addEventListener('abort', () => resolve({ kind: 'accepted' }));
  });
}

async function answerOf(
  question: Exclude<Question, { kind: 'notice' }>,
  standing: StandingAnswers,
  signal?: AbortSignal,
): Promise<Answer> {
  const confirm = async (situation: string, prompt: string, option: string, given?: boolean): Promise<Answer> => {
    if (!given && !hasTerminal()) {
      throw new FarglassError(situation, { hint: `If that is right, pass ${option}, or run this in a terminal.` });
    }
    say(situation);
    const agreed = given || /^y(es)?$/i.test((await readLine(`${prompt} (yes/no) `, true, signal)).trim());
    return { kind: agreed ? 'accepted' : 'declined' };
  };
  switch (question.kind) {
    case 'host-key': {
      const situation = `The host key of ${question.host} is unknown. Its ${question.keyType} fingerprint is ${question.fingerprint}.`;
      return confirm(situation, 'Trust it?', '--accept-host-key', standing.acceptHostKey);
    }
    case 'run-commands': {
      const commands = question.commands.map(({ label, text }) => `  ${label}: ${text}`);
      const situation = [`The profile "${question.host}" runs these commands:`, ...commands].join('\n');
      return confirm(situation, 'Allow them?', '--allow-commands', standing.allowCommands);
    }
    case 'credentials':
      return credentials(question, signal);
  }
}

async function credentials(question: Question & { kind: 'credentials' }, signal?: AbortSignal): Promise<Answer> {
  const who = `${question.user}@${question.host}`;
  if (question.prompts.length > 0 && !hasTerminal()) {
    throw new FarglassError(
      `Logging in as ${who} needs an answer to "${question.prompts[0].text.trim()}", and there is no terminal to ask on.`,
      {
        details: question.retry,
        hint: 'Run this in a terminal, add a key to your ssh agent, or name a key in the file given to --ssh-config.',
      },
    );
  }
  for (const line of [question.retry, question.title, question.instructions]) if (line) say(line);
  const values: string[] = [];
  for (const { text, echo } of question.prompts)
    values.push(await readLine(`(${who}) ${text.trimEnd()} `, echo, signal));
  return { kind: 'accepted', values };
}
