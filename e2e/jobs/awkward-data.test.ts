import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Cluster, needsCluster } from '../cluster/cluster.ts';
import { drawOf, queryOf } from './blocks.ts';
import { Laptop } from './laptop.ts';

/** Unit zones from the origin on, with one value at every node. */
function grid([x, y]: number[], [nx, ny]: number[], value: number, name = 'f'): string {
  const nodes = (nx + 1) * (ny + 1) * 2;
  return [
    '# vtk DataFile Version 3.0\ngrid\nASCII\nDATASET STRUCTURED_POINTS',
    `DIMENSIONS ${nx + 1} ${ny + 1} 2\nORIGIN ${x} ${y} 0\nSPACING 1 1 1`,
    `POINT_DATA ${nodes}\nSCALARS ${name} double\nLOOKUP_TABLE default\n${`${value}\n`.repeat(nodes)}`,
  ].join('\n');
}

describe.runIf(needsCluster('Awkward data'))('on two ranks of a job', () => {
  let cluster: Cluster;
  let laptop: Laptop;

  /** Returns the path of the index. */
  function writeIndexed(name: string, files: string[], header = ''): string {
    const folder = join(cluster.folder, name);
    mkdirSync(folder);
    for (const [at, text] of files.entries()) writeFileSync(join(folder, `${name}${at}.vtk`), text);
    writeFileSync(join(folder, 'all.visit'), header + files.map((_, at) => `${name}${at}.vtk\n`).join(''));
    return join(folder, 'all.visit');
  }

  beforeAll(async () => {
    cluster = await Cluster.start({ sshd: { server: ['RekeyLimit 64K'] } });
    laptop = await Laptop.open(cluster);
    await laptop.hosts.startEngine('site', { ranks: 2, nodes: 2 });
  });
  afterAll(async () => {
    await laptop?.hosts.close();
    await cluster?.stop();
  });

  test('each step of an uneven series has its own mesh, and a bad one fails alone', async () => {
    const steps = Array.from({ length: 10 }, (_, step) =>
      grid([0, 0], [step === 2 ? 5 : 2, 2], step, step === 4 ? 'g' : 'f'),
    );
    const path = writeIndexed('step', steps.with(6, steps[6].slice(0, -12)));
    chmodSync(join(cluster.folder, 'step/step8.vtk'), 0);
    const answers = [];
    for (const state of steps.keys()) {
      const request = queryOf(path, 'Weighted Variable Sum');
      const answer = laptop.hosts
        .engine('site')
        .call('query', { ...request, pipeline: { ...request.pipeline, state } });
      answers.push(
        await answer.then(
          ({ value }) => value,
          ({ message }) => message,
        ),
      );
    }
    const [missing, truncated, unreadable] = [
      /no variable "f"/,
      /step6\.vtk.*truncated/,
      /step8\.vtk.*permission/i,
    ].map((cause) => expect.stringMatching(cause));
    expect(answers).toEqual([0, 4, 20, 12, missing, 20, truncated, 28, unreadable, 36]);
  });

  test('5,000 small blocks cross a slow link as a few pieces, with the faces of one large block', async () => {
    const places = Array.from({ length: 5000 }, (_, at) => [at % 100, Math.floor(at / 100)]);
    const small = writeIndexed(
      'small',
      places.map((place) => grid(place, [1, 1], 1)),
      '!NBLOCKS 5000\n',
    );
    const large = writeIndexed('large', [grid([0, 0], [100, 50], 1)]);
    cluster.link.shape({ roundTripMs: 100, bitsPerSecond: 20e6 });
    for (const path of [large, small]) {
      let pieces = 0;
      const { triangles } = await laptop.hosts.engine('site').call('draw', drawOf(path), {
        onItem: ({ kind }) => (pieces += Number(kind === 'piece')),
      });
      expect(triangles).toBe(4 * (100 * 50 + 100 + 50));
      expect(pieces).toBeLessThan(500);
    }
  });
});
