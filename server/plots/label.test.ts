import { expect, test } from 'vitest';
import { box } from '../mesh/testing/boxes.ts';
import { operator, Rig } from '../pipeline/testing/in-process.ts';

async function labels(rig, request, attributes = {}) {
  const { pieces } = await rig.draw('Label', request, attributes);
  return pieces.flatMap(({ shows, origin, positions, normals, values }) =>
    [...values].map((value, i) => ({
      shows,
      value,
      at: origin.map((shift, axis) => shift + positions[i * 3 + axis]),
      normal: normals?.slice(i * 3, i * 3 + 3),
    })),
  );
}

test("a mesh's labels are the file's numbers, also after an operator that names its own variable", async () => {
  const rig = new Rig(box({ zones: [4, 2, 0], bounds: [0, 4, 0, 2, 0, 0], nodal: { f: (x) => x } }));
  const operators = [operator('Isovolume', { variable: 'f', lbound: 1.5 })];
  const all = await labels(rig, { variable: 'mesh', operators }, { showNodes: true });
  const nodes = all.filter(({ shows }) => shows === 'nodes');
  expect([nodes.length, all.length]).toEqual([9, 15]);
  for (const { shows, value, at } of all)
    expect(value).toBe(shows === 'nodes' ? at[0] + 5 * at[1] : Math.floor(at[0]) + 4 * Math.floor(at[1]));
});

test('a solid has values on its outside alone, with outward normals', async () => {
  const f = (x, y, z) => x + 10 * y + 100 * z;
  const rig = new Rig(box({ zones: [2, 2, 2], domains: [2, 1, 1], nodal: { f } }), { members: 2 });
  const all = await labels(rig, { variable: 'f' });
  expect(new Set(all.map(({ value }) => value)).size).toBe(26);
  for (const { value, at, normal } of all) {
    expect(value).toBe(f(at[0], at[1], at[2]));
    expect(at[0] * normal[0] + at[1] * normal[1] + at[2] * normal[2]).toBe(1);
  }
});
