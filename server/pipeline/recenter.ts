import type { Centering } from '../../shared/protocol/catalog.ts';
import { averageToNodes, averageToZones, sumToNodes, withField } from '../mesh/fields.ts';
import type { Block, Field } from '../mesh/types.ts';
import { factsOf, mapFields } from './parts.ts';
import { type SharedSums, sumSharedNodes } from './shared-nodes.ts';
import type { Dataset, TeamContext } from './types.ts';

/**
 * Collective. Moves a variable to the nodes or zones by averaging, and stores it as `as`. A node between
 * domains gets the mean of the zones on all sides, to the same bits in each, whether or not the files have ghosts.
 */
export async function recenter(
  dataset: Dataset,
  name: string,
  centering: Centering,
  context: TeamContext,
  as: string = name,
): Promise<Dataset> {
  if (centering === 'zone') {
    return mapFields(dataset, (block) => {
      const field = block.fields.get(name);
      return field ? withField(block, as, averageToZones(block, field)) : block;
    });
  }
  const zonal = await isZonal(dataset, name);
  const sharedIn = await sumSharedNodes(
    zonal ? dataset : { ...dataset, parts: [] },
    context,
    `Averaging ${name} across domains`,
    (block, skipped) => {
      const field = block.fields.get(name);
      return field?.centering === 'zone' ? sumToNodes(block, field, skipped) : undefined;
    },
  );
  if (!zonal && as === name) return dataset;
  return mapFields(dataset, (block, part, place) => {
    const field = block.fields.get(name);
    return field ? withField(block, as, nodalField(block, field, sharedIn(part, place))) : block;
  });
}

function nodalField(block: Block, field: Field, shared: SharedSums | undefined): Field {
  const nodal = averageToNodes(block, field);
  const { components, values } = nodal;
  shared?.nodes.forEach((node, at) => {
    const first = at * (components + 1);
    for (let c = 0; c < components; c++) {
      values[node * components + c] = shared.totals[first + c] / shared.totals[first + components];
    }
  });
  return nodal;
}

/** A member need load only one block to learn whether a variable is zonal. */
async function isZonal({ parts }: Dataset, name: string): Promise<boolean> {
  for (const part of parts) {
    const stated = factsOf(part).centerings?.get(name);
    const centering = stated ?? (await part.load()).find(({ fields }) => fields.has(name))?.fields.get(name)?.centering;
    if (centering) return centering === 'zone';
  }
  return false;
}
