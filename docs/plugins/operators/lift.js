// Moves each node along z in proportion to a scalar, which turns a flat mesh into a relief.
export default {
  apiVersion: 1,
  name: 'Lift',
  summary: 'Raises each node by a scalar.',
  dimension: 3,
  fields: {
    by: { type: 'scalar', default: 'default', label: 'By' },
    factor: { type: 'double', default: 1, label: 'Factor' },
  },

  apply({ points, variables }, { by, factor }) {
    const { centering, values } = variables[by];
    if (centering !== 'node') throw new Error(`${by} must be on the nodes`);
    for (let node = 0; node < values.length; node++) points[3 * node + 2] += factor * values[node];
    return { points };
  },
};
