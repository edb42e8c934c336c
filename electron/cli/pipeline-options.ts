import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { attributeType, describeIgnored, readAttributeFile } from '../../shared/attribute-files/attribute-file.ts';
import { assignAttributes, ineffectiveFields } from '../../shared/definitions/assign.ts';
import type { Definition } from '../../shared/definitions/definition.ts';
import { parseFieldList } from '../../shared/definitions/field-text.ts';
import { type Attributes, defaultsOf } from '../../shared/definitions/fields.ts';
import { parsePointList } from '../../shared/definitions/point-list.ts';
import { operatorDefinition } from '../../shared/definitions/registry.ts';
import { FarglassError, toFailure } from '../../shared/errors.ts';
import { operatorVariable } from '../../shared/expressions/operator-variables.ts';
import type { NamedExpression } from '../../shared/protocol/catalog.ts';
import type { Stage } from '../../shared/protocol/pipeline.ts';
import { readSettingsFile } from '../read-user-file.ts';
import { repeatable } from './options.ts';
import { say } from './terminal.ts';

export interface PipelineOptions {
  define?: string[];
  operator?: string[];
}

export function withPipelineOptions(command: Command): Command {
  return command
    .option('--define <name=expression>', 'define an expression; repeatable', repeatable)
    .option(
      '--operator <spec>',
      'an attribute XML file, or Name:field=value,field=value with list items apart by spaces; repeatable, applied in order',
      repeatable,
    );
}

export function definedExpressions({ define = [] }: PipelineOptions): NamedExpression[] {
  const definitions = new Map<string, string>();
  for (const text of define) {
    const [, name, definition] = /^\s*([^=]*[^=\s])\s*=(.+)$/s.exec(text) ?? [];
    if (!name) throw new FarglassError(`--define needs NAME=EXPRESSION, not "${text}".`);
    definitions.set(name, definition);
  }
  return [...definitions].map(([name, definition]) => ({ name, definition }));
}

/** With the operator that one of the variables brings along, unless it is given. */
export async function operatorStages({ operator = [] }: PipelineOptions, variables: string[]): Promise<Stage[]> {
  const stagesOf = (specs: string[]): Promise<Stage[]> =>
    Promise.all(specs.map((spec) => stageOf(spec, operatorDefinition)));
  const given = await stagesOf(operator);
  const implied = new Set(variables.flatMap((name) => operatorVariable(name)?.operator ?? []));
  return [...(await stagesOf([...implied].filter((name) => !given.some(({ type }) => type === name)))), ...given];
}

/** A plot's or an operator's settings from a SPEC, over VisIt's defaults or, if `interactive`, the window's. */
export async function stageOf(spec: string, find: (name: string) => Definition, interactive = false): Promise<Stage> {
  const isFile = /^[^=]*\.xml$/i.test(spec) || (/[./\\]/.test(spec) && existsSync(spec));
  const { definition, changes, idle } = await (isFile ? readSpecFile : readSpecText)(spec, find);
  const start = assignAttributes(
    definition,
    defaultsOf(definition.fields),
    (interactive && definition.interactiveDefaults) || {},
  );
  const attributes = assignAttributes(definition, start, changes);
  const problem = definition.problem?.(attributes);
  if (problem) throw new FarglassError(`${isFile ? spec : definition.name}: ${problem}`);
  if (idle) say(idle);
  return { type: definition.name, attributes };
}

interface Settings {
  definition: Definition;
  changes: Attributes;
  /** What has no effect, in words. */
  idle?: string;
}

async function readSpecText(spec: string, find: (name: string) => Definition): Promise<Settings> {
  const [name, ...rest] = spec.split(':');
  const definition = find(name.trim());
  const changes = parseFieldList(definition, rest.join(':'));
  const [, seedFile] = /^@(.+)$/.exec([changes.pointList].flat().join(' ')) ?? [];
  if (seedFile) changes.pointList = parsePointList(await readSettingsFile(seedFile), seedFile);
  const idle = ineffectiveFields(definition.fields, changes);
  return {
    definition,
    changes,
    idle: idle.length > 0 ? `${definition.name}: no effect in Farglass: ${idle.join(', ')}.` : undefined,
  };
}

async function readSpecFile(path: string, find: (name: string) => Definition): Promise<Settings> {
  const { definition, changes, ignored } = readAttributeFile(await readSettingsFile(path), path);
  try {
    find(definition.name);
  } catch (error) {
    throw new FarglassError(`${path} holds ${attributeType(definition)}. ${toFailure(error).message}`);
  }
  return { definition, changes, idle: ignored.length > 0 ? `In ${path}:\n${describeIgnored(ignored)}` : undefined };
}
