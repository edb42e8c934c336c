import type { Attributes } from '../../shared/definitions/fields.ts';
import type { PluginModule } from '../../shared/protocol/plugins.ts';
import { extractZones } from '../mesh/extract.ts';
import { nodeCount, zoneCount } from '../mesh/grid.ts';
import { indicesWhere } from '../mesh/lists.ts';
import { withPoints } from '../mesh/points.ts';
import type { Block } from '../mesh/types.ts';
import { boundsOf, measuring, rangeOf } from '../pipeline/extents.ts';
import { mapBlocks, variableNamed } from '../pipeline/parts.ts';
import type { Dataset, Operator, Plot } from '../pipeline/types.ts';
import { pseudocolor } from '../plots/pseudocolor.ts';
import {
  fieldFrom,
  fieldsFrom,
  meshFrom,
  type Numbers,
  type PlainBlock,
  type PlainMesh,
  type PlainVariable,
  pointsFrom,
  toPlainBlock,
} from './plain-blocks.ts';
import { runPlugin } from './run.ts';

interface Changes {
  mesh?: PlainMesh;
  points?: Numbers;
  variables?: Record<string, PlainVariable>;
  keep?: ArrayLike<unknown>;
}

type Arguments = [block: PlainBlock, attributes: Attributes, context: { variable: string }];

interface StageCode {
  apply(...given: Arguments): Promise<Changes | null>;
  draw(...given: Arguments): Promise<{ mesh: PlainMesh; color: PlainVariable } | null>;
}

const colouring = pseudocolor as Plot;

function variableFields({ description }: PluginModule): string[] {
  return Object.keys(description.fields).filter((name) => description.fields[name].kind === 'variable');
}

const variablesNamed = (module: PluginModule, attributes: Attributes): string[] =>
  variableFields(module).map((name) => String(attributes[name]));

/** Runs a plugin on each block, with its own fields only and `default` replaced by the plot's variable. */
function eachBlock(
  module: PluginModule,
  input: Dataset,
  attributes: Attributes,
  change: (code: StageCode, given: Arguments, block: Block) => Promise<Block | undefined>,
): Dataset {
  const { fields, dimension = input.spatialDimension } = module.description;
  const own = Object.fromEntries(Object.keys(fields).map((name) => [name, attributes[name]]));
  for (const name of variableFields(module)) own[name] = variableNamed(String(own[name]), input);
  const changed = mapBlocks(input, (block) =>
    runPlugin(module, (code: StageCode) =>
      change(code, [toPlainBlock(block), structuredClone(own), { variable: input.variable }], block),
    ),
  );
  return { ...changed, spatialDimension: dimension };
}

export function pluginOperatorCode(module: PluginModule): Operator {
  return {
    whole: 'cells',
    needs: (attributes) => variablesNamed(module, attributes),
    async apply(input, attributes, { step }) {
      const output = eachBlock(module, input, attributes, async (code, given, block) => {
        const changes = await code.apply(...given);
        return changes === null ? undefined : changedBlock(block, changes);
      });
      // It may have changed the values, so the legend must not take its limits from the stored ones.
      const isField = ![...step.meshes, ...step.materials].some(({ name }) => name === input.variable);
      return { ...output, redefined: input.redefined || isField };
    },
  };
}

function changedBlock(block: Block, changes: Changes): Block {
  if (typeof changes !== 'object') throw new Error('apply must return an object, or null');
  const { mesh, points, variables, keep, ...unknown } = changes;
  const [stray] = Object.keys(unknown);
  if (stray) throw new Error(`apply returned ${stray}, and may return only mesh, points, variables and keep`);
  let result: Block = mesh ? { domain: block.domain, mesh: meshFrom(mesh), fields: new Map() } : block;
  if (points) result = { ...result, mesh: withPoints(result.mesh, pointsFrom(points, nodeCount(result.mesh))) };
  result = { ...result, fields: new Map([...result.fields, ...fieldsFrom(variables, result.mesh)]) };
  if (!keep) return result;
  const zones = zoneCount(result.mesh);
  if (keep.length !== zones) throw new Error(`keep has ${keep.length} entries for ${zones} zones`);
  return extractZones(
    result,
    indicesWhere(zones, (zone) => keep[zone]),
  );
}

export function pluginPlotCode(module: PluginModule): Plot {
  return {
    spatialDimension: module.description.dimension,
    whole: 'cells',
    needs: (attributes) => variablesNamed(module, attributes),
    async draw(input, attributes, context) {
      const { variable } = input;
      const made = eachBlock(module, input, attributes, async (code, given, { domain, fields }) => {
        if (!fields.has(variable)) return undefined;
        const drawn = await code.draw(...given);
        if (drawn === null) return undefined;
        const mesh = meshFrom(drawn?.mesh);
        return { domain, mesh, fields: new Map([[variable, fieldFrom(drawn.color, 'color', mesh)]]) };
      });
      const shapes = measuring(context.keep(made));
      const summary = await colouring.draw(shapes, attributes, context);
      const range = await rangeOf(shapes, variable, context);
      return { ...summary, bounds: await boundsOf(shapes, context), range, originalRange: range };
    },
  };
}
