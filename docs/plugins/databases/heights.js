// Reads a grid of heights from text: one row of numbers a line, and a blank line between time steps.
import { readFile } from 'node:fs/promises';

async function steps(path) {
  const text = await readFile(path, 'utf8');
  const rows = (step) => step.split('\n').map((line) => line.trim().split(/\s+/).map(Number));
  return text
    .trim()
    .split(/\n\s*\n/)
    .map(rows);
}

const counting = (list) => list.map((_, at) => at);

export default {
  apiVersion: 1,
  name: 'Heights',
  summary: 'Grids of heights as text.',
  extensions: ['.heights'],

  async describe(path) {
    return { dimension: 2, times: counting(await steps(path)), variables: { height: { centering: 'node' } } };
  },

  async read(path, { state }) {
    const rows = (await steps(path))[state];
    return {
      mesh: { kind: 'rectilinear', x: counting(rows[0]), y: counting(rows) },
      values: { height: rows.flat() },
    };
  },
};
