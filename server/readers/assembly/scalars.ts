import type { VariableInfo } from '../../../shared/protocol/catalog.ts';
import type { Field } from '../../mesh/types.ts';

export function scalarOn(mesh: string, name: string): VariableInfo {
  return { name, mesh, centering: 'node', components: 1 };
}

export function nodalField(values: Float64Array): Field {
  return { centering: 'node', components: 1, values };
}
