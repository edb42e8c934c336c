import type { AttributeValue } from '../../shared/definitions/fields.ts';
import type { Centering, StepInfo } from '../../shared/protocol/catalog.ts';
import type { Vec3 } from '../../shared/values.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { originalNode, originalZone, placeOfOriginal } from '../mesh/derive.ts';
import { indicesWhere } from '../mesh/lists.ts';
import { cellCenter } from '../mesh/measures/sizes.ts';
import { nodePoint } from '../mesh/points.ts';
import { type Block, type Field, GHOST_PADDING } from '../mesh/types.ts';

/** A number or a vector; or those by the numbers of nodes or zones; or fractions by the names of materials. */
export interface Reading {
  kind: 'nodal' | 'zonal' | 'material';
  value: AttributeValue;
}

/** What a pick tells of one zone or node. */
export interface Element {
  point: Vec3;
  /** A zone's nodes, or a node's zones. */
  incident: number[];
  readings: Map<string, Reading>;
}

export const asOneValue = (values: number[]): number | number[] => (values.length === 1 ? values[0] : values);

type Numbered = { domain: number; element: number };

/** Chunks are not in the order of their zones and nodes, so a tie between two goes by the numbers in the file. */
export const comesFirst = (a: Numbered, b: Numbered): boolean =>
  a.domain === b.domain && a.element >= 0 && a.element < b.element;

function indexOf(block: Block, centering: Centering, number: number): number {
  const index = placeOfOriginal(block, centering, number);
  const flags = (centering === 'node' ? block.ghostNodes : block.ghostZones)?.[index] ?? 0;
  return flags & GHOST_PADDING ? -1 : index;
}

/** A node on a seam, from what each chunk tells of the zones that it has there. */
export function joinedNode(elements: Element[]): Element {
  const [{ point, readings }] = elements;
  const joined = ([name, { kind, value }]: [string, Reading]): [string, Reading] => {
    const byZone = elements.map((element) => element.readings.get(name)?.value);
    return [name, { kind, value: kind === 'nodal' ? value : Object.assign({}, ...byZone) }];
  };
  const incident = elements.flatMap((element) => element.incident).sort((a, b) => a - b);
  return { point, incident, readings: new Map([...readings].map(joined)) };
}

/** Undefined unless the block holds the zone or node of that number. */
export function describeElement(
  block: Block,
  centering: Centering,
  number: number,
  names: string[],
  step: StepInfo,
): Element | undefined {
  const index = indexOf(block, centering, number);
  if (index < 0) return undefined;
  const cells = new Cells(block.mesh);
  const touches = (zone: number): boolean => {
    const place = cells.select(zone).nodes.indexOf(index);
    return place >= 0 && place < cells.size && !((block.ghostZones?.[zone] ?? 0) & ~GHOST_PADDING);
  };
  const isZone = centering === 'zone';
  const incident = isZone
    ? [...new Set(cells.select(index).nodes.subarray(0, cells.size))]
    : [...indicesWhere(cells.count, touches)];
  const numberOf = (at: number): number => (isZone ? originalNode : originalZone)(block, at);
  const spread = (own: Centering, read: (at: number) => AttributeValue): AttributeValue =>
    own === centering ? read(index) : Object.fromEntries(incident.map((at) => [numberOf(at), read(at)]));
  const fieldReading = ({ centering: own, components, values }: Field): Reading => ({
    kind: own === 'node' ? 'nodal' : 'zonal',
    value: spread(own, (at) => asOneValue([...values.subarray(at * components, (at + 1) * components)])),
  });
  const readings = new Map<string, Reading>();
  for (const name of names) {
    const field = block.fields.get(name);
    const set = block.materials?.get(name);
    const info = step.materials.find((material) => material.name === name);
    if (field) readings.set(name, fieldReading(field));
    if (!set || !info) continue;
    const fractions = (zone: number): AttributeValue =>
      Object.fromEntries(
        Array.from(set.materials.subarray(set.starts[zone], set.starts[zone + 1]), (material, at) => [
          info.materials[material].name,
          set.fractions[set.starts[zone] + at],
        ]),
      );
    readings.set(name, { kind: 'material', value: spread('zone', fractions) });
  }
  return {
    point: isZone ? cellCenter(cells.select(index)) : nodePoint(block.mesh, index),
    incident: incident.map(numberOf),
    readings,
  };
}
