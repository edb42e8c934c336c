import { expect, test } from 'vitest';
import { sequence } from '../mesh/lists.ts';
import { Mailbox, TreeTeam } from './team.ts';
import { inTeam } from './testing/in-process.ts';

test.each([1, 2, 9, 10, 80])('collectives of %i members give each its due', async (size) => {
  const results = await inTeam(size, async (team) => ({
    sum: await team.allReduce(
      team.index,
      (a, b) => a + b,
      (total) => `${total}`,
    ),
    all: await team.allGather(new Map([[team.index, Number.NaN]])),
    mail: await team.exchange(
      sequence(size).map((to) => ((to + team.index) % 3 ? null : Int32Array.of(team.index, to))),
    ),
  }));
  results.forEach((result, index) => {
    expect(result).toEqual({
      sum: `${(size * (size - 1)) / 2}`,
      all: sequence(size).map((at) => new Map([[at, Number.NaN]])),
      mail: sequence(size).map((from) => ((from + index) % 3 ? null : Int32Array.of(from, index))),
    });
  });
});

test('member 0 handles no more letters in a team of 1,024 than in one of 16', async () => {
  const lettersAtRoot = async (size: number) => {
    const mailboxes = sequence(size).map(() => new Mailbox());
    let letters = 0;
    const post = async (letter) => {
      if (letter.from === 0 || letter.to === 0) letters++;
      mailboxes[letter.to].deliver(letter);
    };
    await Promise.all(
      mailboxes.map(async (mailbox, index) => {
        const team = new TreeTeam({ index, size }, mailbox, post, new AbortController().signal);
        expect(await team.allReduce(1, (a, b) => a + b)).toBe(size);
        await team.exchange(sequence(size).map((to) => (to === (index + 1) % size ? index : null)));
      }),
    );
    return letters;
  };
  expect(await lettersAtRoot(1024)).toBe(await lettersAtRoot(16));
});

test('a failure frees the members that wait for it', async () => {
  const waits: Promise<unknown>[] = [];
  const failing = inTeam(3, async (team) => {
    if (team.index === 2) throw new Error('No such file.');
    waits.push(team.allGather(0).catch(() => 'freed'));
  });
  await expect(failing).rejects.toThrow('No such file.');
  expect(await Promise.all(waits)).toEqual(['freed', 'freed']);
});
