import * as z from 'zod';
import { completeAttributes } from '../definitions/assign.ts';
import type { Definition } from '../definitions/definition.ts';
import type { Attributes } from '../definitions/fields.ts';
import { operatorDefinition, plotDefinition } from '../definitions/registry.ts';
import { Legend } from '../definitions/views/legend.ts';
import { FarglassError, toFailure } from '../errors.ts';
import type { Stage } from '../protocol/pipeline.ts';
import { parseStored } from '../stored-json.ts';
import { SCENE_VERSION, type Scene } from './document.ts';
import { sourceOf, viewOf } from './lookup.ts';
import { checkedFields, checkedViewSettings } from './view-settings.ts';

export const SESSION_EXTENSION = '.farglass';
/** Ours, and VisIt's. */
export const SESSION_EXTENSIONS = [SESSION_EXTENSION, '.session', '.vses'];

export const isSessionName = (name: string): boolean =>
  SESSION_EXTENSIONS.some((ending) => name.toLowerCase().endsWith(ending));

const attributes: z.ZodType<Attributes> = z.record(z.string(), z.json());
const index = z.int().nonnegative();
const expressions = z.array(z.object({ name: z.string(), definition: z.string() }));
const onMesh = { name: z.string(), mesh: z.string() };

// Loose, because readers add facts of their own.
const sourceInfo = z.looseObject({
  format: z.string(),
  notes: z.array(z.string()),
  timeSteps: index,
  times: z.array(z.number()),
  cycles: z.array(z.number()),
  meshes: z.array(z.looseObject({ name: z.string(), spatialDimension: z.literal([1, 2, 3]), domains: index })),
  variables: z.array(z.looseObject({ ...onMesh, centering: z.enum(['node', 'zone']), components: index })),
  materials: z.array(
    z.looseObject({ ...onMesh, materials: z.array(z.object({ number: z.number(), name: z.string() })) }),
  ),
  expressions,
});

const stage = { id: z.string(), type: z.string(), attributes };

const byte = z.int().min(0).max(255);
const mark = z.object({
  points: z
    .array(z.tuple([z.number(), z.number(), z.number()]))
    .min(1)
    .max(2),
  label: z.string(),
  color: z.tuple([byte, byte, byte, byte]).optional(),
  curveId: z.string().optional(),
});

const plot = z.object({
  ...stage,
  sourceId: z.string(),
  viewId: z.string(),
  variable: z.string(),
  operators: z.array(z.object({ ...stage, enabled: z.boolean() })),
  subsets: z
    .object({ domainsOff: z.array(index), levelsOff: z.array(index), materialsOff: z.array(z.string()) })
    .optional(),
  legend: attributes.optional(),
  marks: z.array(mark).optional(),
  visible: z.boolean(),
});

const view = z.object({
  id: z.string(),
  view3D: attributes.nullable(),
  view2D: attributes.nullable(),
  viewCurve: attributes.nullable(),
  annotation: attributes,
  rendering: attributes.optional(),
  state: index,
  linkCamera: z.boolean(),
  linkTime: z.boolean(),
});

const schema: z.ZodType<Scene> = z.object({
  version: z.literal(SCENE_VERSION),
  sources: z.array(z.object({ id: z.string(), host: z.string(), path: z.string(), info: sourceInfo, revision: index })),
  plots: z.array(plot),
  expressions,
  colorTables: z.record(z.string(), attributes),
  views: z.array(view).min(1),
  nextId: index,
});

export function formatSession(scene: Scene): string {
  // JSON would turn a time that a file gives as NaN into null, which no longer reads as a number.
  const finite = (_key: string, value: unknown): unknown =>
    typeof value === 'number' && !Number.isFinite(value) ? 0 : value;
  return `${JSON.stringify(scene, finite, 1)}\n`;
}

export function parseSession(name: string, bytes: Uint8Array): Scene {
  const scene = parseStored(name, bytes, { noun: 'session file', version: SCENE_VERSION, schema });
  const complete = (node: Stage, definition: Definition): void => {
    node.attributes = completeAttributes(definition, node.attributes);
  };
  try {
    for (const stored of scene.views) Object.assign(stored, checkedViewSettings(stored));
    for (const node of scene.plots) {
      sourceOf(scene, node.sourceId);
      viewOf(scene, node.viewId);
      complete(node, plotDefinition(node.type));
      if (node.legend) node.legend = checkedFields(Legend, node.legend);
      for (const operator of node.operators) complete(operator, operatorDefinition(operator.type));
    }
  } catch (error) {
    throw new FarglassError(`${name} cannot be opened: ${toFailure(error).message}`);
  }
  return scene;
}
