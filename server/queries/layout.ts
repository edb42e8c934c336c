import { group } from 'd3-array';
import { FarglassError } from '../../shared/errors.ts';
import type { QueryResult } from '../../shared/protocol/engine.ts';
import type { Vec3 } from '../../shared/values.ts';
import { withoutPadding } from '../mesh/extract.ts';
import { gridOf, slabAxis, zoneCount } from '../mesh/grid.ts';
import { topologicalDimension } from '../mesh/measures/sizes.ts';
import type { Block } from '../mesh/types.ts';
import { foldBlocks, sum } from '../pipeline/parts.ts';
import type { Query } from '../pipeline/types.ts';
import { PICKS } from './pick.ts';
import { totalSize } from './sizes.ts';
import { shown, sizeUnits } from './wording.ts';

export const totalLength: Query = {
  name: 'Total Length',
  async run(input, _args, context) {
    const lengths = await foldBlocks(
      input,
      context,
      'Adding up lengths',
      (block) => (topologicalDimension(block.mesh) === 1 ? totalSize(block, 1) : Number.NaN),
      (all) => all,
    );
    const measured = lengths.filter((length) => !Number.isNaN(length));
    if (measured.length === 0 && lengths.length > 0)
      throw new FarglassError('Total Length needs lines, and this plot has none.');
    const value = sum(measured);
    const units = sizeUnits(input, 1).replace('^1', '');
    return { value, text: `The total Length is ${shown(value)}${units}`, details: { Length: value } };
  },
};

/** Where a pick by number says that a zone or node is. */
function placeQuery(name: string, pickName: string, key: string, words: (which: string) => string): Query {
  return {
    name,
    async run(input, { element = 0, domain = 0 }, context): Promise<QueryResult> {
      const pick = PICKS.find((query) => query.name === pickName) as Query;
      const { details } = await pick.run(input, { element, domain }, context);
      const value = details.point as number[];
      const which = `${element}${details.domain_id === undefined ? '' : ` (domain ${details.domain_id})`}`;
      return { value, text: `${words(which)} (${value.map(shown).join(', ')}).`, details: { [key]: value } };
    },
  };
}

export const zoneCenter = placeQuery(
  'Zone Center',
  'PickByZone',
  'center',
  (which) => `The center of zone ${which} is`,
);
export const nodeCoords = placeQuery(
  'Node Coords',
  'PickByNode',
  'coord',
  (which) => `The coords of node ${which} are`,
);

/** In the order of VisIt's numbers for them. */
const KINDS = ['rectilinear', 'curvilinear', 'unstructured'];

function shapeOf(block: Block): { domain: number; kind: string; sizes: number[] } {
  const { mesh, domain } = withoutPadding({ ...block, fields: new Map(), materials: undefined });
  return {
    domain,
    kind: mesh.kind,
    sizes: mesh.kind === 'unstructured' ? [zoneCount(mesh), 0, 0] : gridOf(mesh).nodes,
  };
}

export const gridInformation: Query = {
  name: 'Grid Information',
  async run(input, _args, context) {
    const shapes = await foldBlocks(input, context, 'Listing the grids', shapeOf, (all) => all);
    const grids = [...group(shapes, ({ domain }) => domain)].map(([domain, slabs]) => {
      const [{ kind, sizes }] = slabs;
      const axis = slabAxis(sizes as Vec3);
      const along = (axis: number, shared: number): number =>
        sum(slabs.map((slab) => slab.sizes[axis] - shared)) + shared;
      return {
        domain,
        kind,
        sizes: kind === 'unstructured' ? sizes.with(0, along(0, 0)) : sizes.with(axis, along(axis, 1)),
      };
    });
    const lines = grids.map(
      ({ domain, kind, sizes }) => `Grid ${domain}: type=AVT_${kind.toUpperCase()}_MESH, dims={${sizes}}\n`,
    );
    const value = grids.flatMap(({ domain, kind, sizes }) => [domain, KINDS.indexOf(kind), ...sizes]);
    return { value, text: lines.join(''), details: { grids: value } };
  },
};
