import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { DrawItem } from '../../shared/protocol/engine.ts';
import { Link } from '../cluster/link.ts';
import * as inputs from './inputs.ts';
import { AREA, type Case, isosurface, pipeline, type Subject, seconds, withEngine } from './measure.ts';
import { picture } from './scaling.ts';

const LINK = { bitsPerSecond: 50e6, roundTripMs: 50 };
const RAW_BYTES_PER_TRIANGLE = 20;
const TWELVE_LEVELS = Array.from({ length: 12 }, (_, at) => (at - 5.5) * 0.05);

async function overLink<Result>(
  { engine }: Subject,
  work: (client: Subject['client']) => Promise<Result>,
): Promise<Result> {
  const { port } = await engine.address();
  const link = await Link.open(() => connect({ host: '127.0.0.1', port, noDelay: true }));
  link.shape(LINK);
  const client = await engine.connect(connect({ host: '127.0.0.1', port: link.port, noDelay: true }));
  try {
    return await work(client);
  } finally {
    client.close();
    link.close();
  }
}

/** How long after a cancel the engine still computes. */
async function busyAfterCancel(
  subject: Subject,
  start: (signal: AbortSignal) => Promise<unknown>,
  afterMs: number,
): Promise<number> {
  const cancel = new AbortController();
  const ended = start(cancel.signal).then(
    () => Promise.reject(new Error('The work ended before its cancel.')),
    () => {},
  );
  await sleep(afterMs);
  cancel.abort();
  const cancelled = performance.now();
  let lastBusy = cancelled;
  for (let cpu = subject.cpu(); performance.now() - lastBusy < 150; cpu = subject.cpu()) {
    await sleep(10);
    if (subject.cpu() - cpu > 0.003) lastBusy = performance.now();
  }
  await ended;
  return (lastBusy - cancelled) / 1000;
}

export const SLOW_LINK: Record<string, Case> = {
  async wire() {
    const request = picture(pipeline(await inputs.threeFields(), 'g', isosurface([0], 'f')));
    return withEngine({}, async ({ client }) => {
      const bytesPerTriangle = async (lossless: boolean) => {
        let bytes = 0;
        const onItem = (item: DrawItem) => (bytes += item.kind === 'piece' ? item.packed.length : 0);
        const { triangles } = await client.call('draw', { ...request, lossless }, { onItem });
        return bytes / triangles;
      };
      const [raw, packed] = [await bytesPerTriangle(true), await bytesPerTriangle(false)];
      return [
        {
          ...{
            name: "Bytes a triangle: the gyroid's isosurface, coloured by another field",
            ours: packed.toFixed(2),
            other: `raw, ${raw.toFixed(1)}`,
          },
          ...{ outcome: `${(raw / packed).toFixed(1)}x`, target: '5 or fewer', met: packed <= 5 },
        },
      ];
    });
  },

  async 'first-picture'() {
    const asked = pipeline(await inputs.gyroid(), 'f', isosurface(TWELVE_LEVELS));
    return withEngine({}, (subject) =>
      overLink(subject, async (client) => {
        const start = performance.now();
        const now = () => (performance.now() - start) / 1000;
        const times = { first: Infinity, drafted: 0 };
        const onItem = (item: DrawItem) => {
          if (item.kind !== 'piece') return;
          times.first = Math.min(times.first, now());
          if (item.draft !== undefined) times.drafted = now();
        };
        await client.call('draw', { ...picture(asked, 5e6), drafts: true }, { onItem });
        const done = now();
        const [triangles] = await subject.ask('NumZones', asked);
        const raw = (triangles * RAW_BYTES_PER_TRIANGLE * 8) / LINK.bitsPerSecond;
        return [
          {
            name: `${Math.round(triangles / 1e6)} M triangles over 50 Mbit/s and 50 ms: first piece, from the request`,
            ...{ ours: seconds(times.first), other: `all of it raw, by arithmetic, ${seconds(raw)}` },
            outcome: `whole draft at ${seconds(times.drafted)}, 5 M triangles at ${seconds(done)}`,
            ...{ target: '1 s after the first slab', met: times.first <= 1 },
          },
        ];
      }),
    );
  },

  async cancel() {
    const shells = picture(pipeline(await inputs.gyroid(), 'f', isosurface(TWELVE_LEVELS)), 5e6);
    const faces = { pipeline: pipeline(await inputs.tetrahedra(), 'f'), name: AREA, args: {} };
    return withEngine({}, async (subject) => {
      const { client } = subject;
      const delays = [await busyAfterCancel(subject, (signal) => client.call('query', faces, { signal }), 100)];
      await subject.ask('NumZones', faces.pipeline);
      delays.push(await busyAfterCancel(subject, (signal) => client.call('query', faces, { signal }), 50));
      for (const afterMs of [200, 700, 1100]) {
        delays.push(await busyAfterCancel(subject, (signal) => client.call('draw', shells, { signal }), afterMs));
      }
      const worst = Math.max(...delays);
      return [
        {
          ...{
            name: 'Cancel to an idle engine: worst of five, in reading, faces and contours',
            ours: seconds(worst),
            other: '',
          },
          ...{ outcome: '', target: '0.2 s', met: worst <= 0.2 },
        },
      ];
    });
  },
};
