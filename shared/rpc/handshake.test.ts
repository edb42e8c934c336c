import { Duplex, PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { demandSecret, proveSecret } from './handshake.ts';

const SECRET = 'correct horse battery staple';

function link() {
  const [up, down] = [new PassThrough(), new PassThrough()];
  const said: Buffer[] = [];
  const answered: Buffer[] = [];
  up.on('data', (chunk) => said.push(chunk));
  down.on('data', (chunk) => answered.push(chunk));
  const ends = [Duplex.from({ readable: down, writable: up }), Duplex.from({ readable: up, writable: down })];
  for (const stream of [up, down, ...ends]) stream.on('error', () => {});
  return { caller: ends[0], listener: ends[1], said, answered };
}

test('both sides pass without sending the secret, and bytes that follow the proof are kept', async () => {
  const { caller, listener, said, answered } = link();
  const accepting = demandSecret(listener, SECRET);
  (await proveSecret(caller, SECRET, { role: 'rank' })).write(Buffer.from('early'));
  const { stream, role } = await accepting;
  const heard = new Promise<Uint8Array>((resolve) => stream.on('data', (chunk) => chunk.length > 0 && resolve(chunk)));
  stream.resume();
  expect([role, Buffer.from(await heard).toString()]).toEqual(['rank', 'early']);
  expect(Buffer.concat([...said, ...answered]).includes(SECRET)).toBe(false);
});

test('another secret fails on both sides', async () => {
  const { caller, listener } = link();
  const outcomes = await Promise.allSettled([proveSecret(caller, 'other'), demandSecret(listener, SECRET)]);
  expect(outcomes).toMatchObject([{ reason: { code: 'wrong-secret' } }, { status: 'rejected' }]);
});

test('the bytes of an earlier connection do not pass again', async () => {
  const first = link();
  await Promise.all([proveSecret(first.caller, SECRET), demandSecret(first.listener, SECRET)]);
  const second = link();
  const accepting = demandSecret(second.listener, SECRET);
  second.caller.write(Buffer.concat(first.said));
  await expect(accepting).rejects.toMatchObject({ code: 'wrong-secret' });
  expect(second.listener.destroyed).toBe(true);
});

test('silence ends at the deadline, or on cancel', async () => {
  await expect(demandSecret(link().listener, SECRET, { deadlineMs: 10 })).rejects.toThrow('No greeting came');
  await expect(proveSecret(link().caller, SECRET, { signal: AbortSignal.timeout(10) })).rejects.toMatchObject({
    name: 'TimeoutError',
  });
});
