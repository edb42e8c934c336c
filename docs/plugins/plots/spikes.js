// Draws a line along z from each node, as long as the value there and coloured by it.
const VTK_LINE = 3;

export default {
  apiVersion: 1,
  name: 'Spikes',
  summary: 'A line at each node, as long as its value.',
  dimension: 3,
  fields: {
    length: { type: 'double', default: 1, min: 0, label: 'Length per unit' },
  },

  draw({ points, variables }, { length }, { variable }) {
    const { centering, values } = variables[variable];
    if (centering !== 'node') throw new Error(`${variable} must be on the nodes`);
    const ends = [...values].flatMap((value, node) => {
      const [x, y, z] = points.slice(3 * node, 3 * node + 3);
      return [x, y, z, x, y, z + length * value];
    });
    const count = values.length;
    const mesh = {
      kind: 'unstructured',
      points: ends,
      cellTypes: new Uint8Array(count).fill(VTK_LINE),
      offsets: Array.from({ length: count + 1 }, (_, line) => 2 * line),
      connectivity: Array.from({ length: 2 * count }, (_, end) => end),
    };
    return { mesh, color: { centering: 'zone', values } };
  },
};
