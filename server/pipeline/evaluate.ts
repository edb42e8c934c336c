import { completeAttributes } from '../../shared/definitions/assign.ts';
import type { Definition } from '../../shared/definitions/definition.ts';
import { operatorDefinition } from '../../shared/definitions/registry.ts';
import { FarglassError } from '../../shared/errors.ts';
import type { Pipeline, Stage } from '../../shared/protocol/pipeline.ts';
import type { Block } from '../mesh/types.ts';
import { OPERATORS } from '../operators/all.ts';
import { dividingMaterial, selectMaterials } from '../subsets/materials.ts';
import type { CacheScope } from './block-cache.ts';
import { measuring } from './extents.ts';
import { factsOf, withFacts } from './parts.ts';
import type { Sources } from './sources.ts';
import { storedDataset, warnOfLevelGap } from './stored.ts';
import type { Dataset, RunContext, TeamContext } from './types.ts';
import { readVariables, type VariableContext } from './variables.ts';

/** What lasts for one request on one member. */
export interface Session extends TeamContext {
  sources: Sources;
  /** Holds what operators make, for steps that pass over their input more than once. */
  scratch: CacheScope;
  slabNodes: number;
  /** An export sets these, so that a flat grid or an unstructured domain is written as one file. */
  flatsWhole?: boolean;
  cellsWhole?: boolean;
  warn(message: string): void;
}

/** The stage's code, and its attributes checked and filled in. */
export function resolveStage<Code>(
  stage: Stage,
  definition: Definition,
  registry: Record<string, Code>,
): Stage & { code: Code } {
  const attributes = completeAttributes(definition, stage.attributes);
  const problem = definition.problem?.(attributes);
  if (problem) throw new FarglassError(`${definition.name}: ${problem}`);
  if (!Object.hasOwn(registry, definition.name)) throw new FarglassError(`This engine has no ${definition.name}.`);
  return { type: definition.name, attributes, code: registry[definition.name] };
}

/** Collective. Runs the operators' collective steps; the work per block is left to the parts of the result. */
export async function evaluate(
  { step: named, ...asked }: Pipeline,
  variables: string[],
  session: Session,
  { measure = false } = {},
): Promise<{ dataset: Dataset; context: RunContext }> {
  const { team, signal, progress, warn, sources, slabNodes } = session;
  const operators = asked.operators.map((stage) => resolveStage(stage, operatorDefinition(stage.type), OPERATORS));
  const flatsWhole = session.flatsWhole || operators.some(({ code }) => code.whole === 'flats and cells');
  const cellsWhole = session.cellsWhole || operators.some(({ code }) => code.whole);
  const wanted = [...variables, ...operators.flatMap(({ code, attributes }) => code.needs?.(attributes) ?? [])];
  const names = [...new Set([asked.variable, ...wanted.filter((name) => name !== 'default' && name !== '')])];
  const step = await sources.step(asked.path, asked.state, named?.state === asked.state ? named.key : undefined);
  const pipeline = { ...asked, state: step.state };
  const reading: VariableContext = {
    team,
    signal,
    progress,
    warn,
    pipeline,
    step: step.info,
    variables: names,
    keep: (dataset) => keeping(dataset, session),
    timelineOf: (path) => sources.timeline(path),
    horizonsOf: (path) => sources.horizons(path),
    evaluate: async (other, needed = []) => keeping((await evaluate(other, needed, session)).dataset, session),
    readStored(mesh, stored, padding = 1) {
      const material = dividingMaterial(mesh, pipeline, step.info)?.name;
      const all = material === undefined || stored.includes(material) ? stored : [...stored, material];
      warnOfLevelGap(mesh, pipeline.subsets, warn);
      return storedDataset(
        step,
        mesh,
        all,
        { subsets: pipeline.subsets, padding, slabNodes, flatsWhole, cellsWhole },
        session,
      );
    },
  };
  const read = keeping(await readVariables(names, reading), session);
  const context: RunContext = { ...reading, original: measure ? measuring(read) : read };
  let dataset = await selectMaterials(context.original, context);
  for (const { code, attributes } of operators) {
    dataset = await code.apply(dataset === context.original ? dataset : keeping(dataset, session), attributes, context);
  }
  return { dataset: measure ? measuring(dataset) : dataset, context };
}

let keptDatasets = 0;

/** Parts that are computed once for as long as the cache has room. Stored parts have a cache of their own. */
function keeping(dataset: Dataset, { scratch }: Pick<Session, 'scratch'>): Dataset {
  const prefix = ++keptDatasets;
  const parts = dataset.parts.map((part, at) => {
    if (factsOf(part).centerings) return part;
    const load = async (): Promise<Block[]> => {
      const blocks = scratch.get(`${prefix} ${at}`)?.blocks ?? (await part.load());
      scratch.set(`${prefix} ${at}`, { blocks });
      return blocks;
    };
    return withFacts({ key: part.key, load }, factsOf(part));
  });
  return { ...dataset, parts };
}
