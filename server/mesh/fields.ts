import { FarglassError } from '../../shared/errors.ts';
import { operatorVariable } from '../../shared/expressions/operator-variables.ts';
import type { NumericArray } from '../../shared/values.ts';
import { Cells } from './cells/cells.ts';
import { gridOf, nodeCount } from './grid.ts';
import { type Block, type Field, GHOST_HIDDEN } from './types.ts';

export function withField(block: Block, name: string, field: Field): Block {
  return { ...block, fields: new Map(block.fields).set(name, field) };
}

/** The values of a scalar, or the lengths of a vector. */
export function magnitudes({ components, values }: Field): NumericArray {
  if (components === 1) return values;
  const lengths = new Float64Array(values.length / components);
  for (let at = 0; at < lengths.length; at++) {
    let sum = 0;
    for (let c = at * components; c < (at + 1) * components; c++) sum += values[c] * values[c];
    // Squares overflow or vanish long before the values do.
    const extreme = sum === Infinity || sum < 1e-300;
    lengths[at] = extreme ? Math.hypot(...values.subarray(at * components, (at + 1) * components)) : Math.sqrt(sum);
  }
  return lengths;
}

/** Undefined where the block's domain lacks the variable. */
export function scalarField(block: Block, name: string): Field | undefined {
  const field = block.fields.get(name);
  if (!field || field.components === 1) return field;
  const made = operatorVariable(name);
  if (made) {
    throw new FarglassError(`"${name}" comes from the ${made.operator} operator, which is missing or switched off.`, {
      hint: 'Bring the operator back, or plot another variable.',
    });
  }
  throw new FarglassError(`"${name}" has ${field.components} components, and a scalar is needed.`, {
    hint: `Define an expression such as magnitude(${name}) or ${name}[0].`,
  });
}

/** Each zone gets the mean of its nodes. */
export function averageToZones({ mesh }: Block, field: Field): Field {
  if (field.centering === 'zone') return field;
  const { components, values } = field;
  const cells = new Cells(mesh);
  const means = new Float64Array(cells.count * components);
  for (let zone = 0; zone < cells.count; zone++) {
    const { nodes, size } = cells.select(zone);
    for (let c = 0; c < components; c++) {
      let sum = 0;
      for (let at = 0; at < size; at++) sum += values[nodes[at] * components + c];
      means[zone * components + c] = sum / size;
    }
  }
  return { centering: 'zone', components, values: means };
}

/** Per node: the sums of the values of the zones around it, then their number. Zones with a flag in `skipped` are left out. */
export function sumToNodes({ mesh, ghostZones }: Block, { components, values }: Field, skipped: number): Float64Array {
  const width = components + 1;
  const sums = new Float64Array(nodeCount(mesh) * width);
  const add = (node: number, zone: number): void => {
    for (let c = 0; c < components; c++) sums[node * width + c] += values[zone * components + c];
    sums[node * width + components]++;
  };
  if (mesh.kind === 'unstructured') {
    const { offsets, connectivity } = mesh;
    for (let zone = 0; zone < offsets.length - 1; zone++) {
      if (ghostZones && ghostZones[zone] & skipped) continue;
      for (let at = offsets[zone]; at < offsets[zone + 1]; at++) add(connectivity[at], zone);
    }
    return sums;
  }
  const { zones, nodes, corners } = gridOf(mesh);
  for (let k = 0, zone = 0; k < zones[2]; k++) {
    for (let j = 0; j < zones[1]; j++) {
      for (let i = 0, first = (k * nodes[1] + j) * nodes[0]; i < zones[0]; i++, zone++, first++) {
        if (ghostZones && ghostZones[zone] & skipped) continue;
        for (let at = 0; at < corners.length; at++) add(first + corners[at], zone);
      }
    }
  }
  return sums;
}

/** Each node gets the mean of this block's zones around it, ghosts included. `recenter` also looks across domains. */
export function averageToNodes(block: Block, field: Field): Field {
  if (field.centering === 'node') return field;
  const { components } = field;
  const sums = sumToNodes(block, field, GHOST_HIDDEN);
  const values = new Float64Array(nodeCount(block.mesh) * components);
  for (let from = 0, to = 0; from < sums.length; from += components + 1) {
    for (let c = 0; c < components; c++) values[to++] = sums[from + c] / sums[from + components];
  }
  return { centering: 'node', components, values };
}
