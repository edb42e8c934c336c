import * as z from 'zod';
import { completeAttributes } from '../../shared/definitions/assign.ts';
import type { Field, Fields } from '../../shared/definitions/fields.ts';
import { Pseudocolor } from '../../shared/definitions/plots/pseudocolor.ts';
import type { PluginDescription, PluginKind } from '../../shared/protocol/plugins.ts';

const API_VERSION = 1;

/** Stands for a function in what is read of a module. */
export const FUNCTION = '[function]';

const identifier = z.string().regex(/^[A-Za-z][A-Za-z0-9_]*$/, 'must be a letter and then letters, digits or _');
const code = z.literal(FUNCTION, 'must be a function');
const labelled = { label: z.string().optional(), help: z.string().optional() };
const limits = { min: z.number().optional(), max: z.number().optional() };

const field = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('bool'), default: z.boolean(), ...labelled }),
  z.strictObject({ type: z.enum(['int', 'double']), default: z.number(), ...limits, ...labelled }),
  z.strictObject({ type: z.enum(['string', 'scalar', 'vector']), default: z.string(), ...labelled }),
  z.strictObject({ type: z.literal('enum'), default: z.string(), values: z.array(identifier).min(1), ...labelled }),
  z.strictObject({ type: z.literal('doubles'), default: z.array(z.number()), ...labelled }),
]);

const common = { apiVersion: z.literal(API_VERSION), name: identifier, summary: z.string().default('') };
const stage = { ...common, fields: z.record(identifier, field).default({}), dimension: z.literal([2, 3]).optional() };

const SCHEMAS = {
  databases: z.object({
    ...common,
    extensions: z.array(z.string().regex(/^\.[^\s/\\]+$/, 'must start with a dot')).min(1),
    describe: code,
    read: code,
  }),
  operators: z.object({ ...stage, apply: code }),
  plots: z.object({ ...stage, accepts: z.enum(['scalar', 'vector']).default('scalar'), draw: code }),
};

/** Checks a module's default export, and throws the cause if it is no plugin of this kind. */
export function describePlugin(kind: PluginKind, exported: unknown): PluginDescription {
  if (typeof exported !== 'object' || exported === null) throw new Error('its default export is not an object');
  if ('apiVersion' in exported && Number(exported.apiVersion) > API_VERSION) {
    throw new Error(`it needs apiVersion ${exported.apiVersion}, and this Farglass has ${API_VERSION}`);
  }
  const parsed = SCHEMAS[kind].safeParse(exported);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw new Error(`${path.join('.')}: ${message.replace(/^Invalid input: /, '')}`);
  }
  const { data } = parsed;
  return {
    kind,
    name: data.name,
    summary: data.summary,
    fields: 'fields' in data ? fieldsOf(kind, data.name, data.fields) : {},
    extensions: 'extensions' in data ? data.extensions.map((extension) => extension.toLowerCase()) : [],
    accepts: 'accepts' in data ? data.accepts : 'scalar',
    dimension: 'dimension' in data ? data.dimension : undefined,
  };
}

function fieldsOf(kind: PluginKind, owner: string, given: Record<string, z.infer<typeof field>>): Fields {
  const entries = Object.entries(given).map(([name, { type, ...rest }]) => {
    if (kind === 'plots' && Object.hasOwn(Pseudocolor.fields, name)) {
      throw new Error(`fields.${name}: every plot already has that field of Pseudocolor`);
    }
    const isVariable = type === 'scalar' || type === 'vector';
    const shape = isVariable
      ? { kind: 'variable', accepts: type }
      : { kind: type === 'doubles' ? 'doubleVector' : type };
    const made = { label: name, ...rest, ...shape } as Field;
    const checked = completeAttributes({ name: owner, fields: { [name]: made } }, { [name]: made.default });
    return [name, { ...made, default: checked[name] }];
  });
  return Object.fromEntries(entries);
}
