import type { VariableKind } from '../definitions/definition.ts';
import { type Failure, FarglassError, toFailure } from '../errors.ts';
import type { NamedExpression, StepInfo } from '../protocol/catalog.ts';
import { suggest } from '../text.ts';
import { operatorVariable } from './operator-variables.ts';
import { parseExpression } from './parse.ts';
import { Resolver } from './resolve.ts';
import { ExpressionError, type Span } from './syntax.ts';
import type { Term } from './terms.ts';

export interface PlottableVariable {
  name: string;
  /** An expression whose shape only another file can tell is listed as a scalar and as a vector. */
  kind: VariableKind;
  isExpression: boolean;
}

/** Everything in a step that a plot can show. Expressions that do not work on it are left out. */
export function variablesOf(info: StepInfo, expressions: NamedExpression[]): PlottableVariable[] {
  const resolver = new Resolver(info, expressions);
  const listed = new Set(resolver.names);
  const entries = (name: string): PlottableVariable[] => {
    try {
      const term = resolver.named(name);
      if (!term) return [];
      const isExpression =
        term.kind === 'apply' || term.kind === 'number' || expressions.some((entry) => entry.name === name);
      const own = kindsOf(term, info).map((kind) => ({ name, kind, isExpression }));
      const hasMagnitude = (term.components ?? 0) > 1 && !listed.has(`${name}_magnitude`);
      return hasMagnitude ? [...own, ...entries(`${name}_magnitude`)] : own;
    } catch {
      return [];
    }
  };
  const plain = resolver.names.flatMap(entries);
  const fieldLines = plain
    .filter(({ kind }) => kind === 'vector')
    .map(
      ({ name }): PlottableVariable => ({
        name: `operators/IntegralCurve/${name}`,
        kind: 'scalar',
        isExpression: true,
      }),
    );
  return [...plain, ...fieldLines];
}

/** What a source holds or an expression computes, of these kinds. */
export function namesOfKind(kinds: VariableKind[], info: StepInfo, expressions: NamedExpression[]): string[] {
  const suitable = variablesOf(info, expressions).filter(
    ({ name, kind }) => kinds.includes(kind) && !operatorVariable(name),
  );
  return [...new Set(suitable.map(({ name }) => name))];
}

export function kindsOf(term: Term, info: StepInfo): VariableKind[] {
  const onCurve = info.meshes.some(({ name, spatialDimension }) => name === term.mesh && spatialDimension === 1);
  if (term.kind === 'mesh') return onCurve ? [] : ['mesh'];
  if (term.kind === 'material') return ['material'];
  if (term.components === null) return ['scalar', 'vector'];
  if (term.components === 1) return [onCurve ? 'curve' : 'scalar'];
  return term.components <= 3 ? ['vector'] : [];
}

/** Throws the cause if the name is unknown or its definition faulty. `source` names the file in that message. */
export function requireVariable(name: string, resolver: Resolver, source: string): Term {
  const term = resolver.named(name);
  if (term) return term;
  throw new FarglassError(`${source} has no variable "${name}".`, {
    code: 'unknown-variable',
    hint:
      resolver.info.notes?.find((note) => note.startsWith(`"${name}" is left out`)) ?? suggest(name, resolver.names),
  });
}

/** What is wrong with a definition, for the editor. Without `info` only the grammar is checked. */
export function checkExpression(
  { name, definition }: NamedExpression,
  others: NamedExpression[],
  info?: StepInfo,
): (Failure & Span) | undefined {
  try {
    if (info) new Resolver(info, others).definition(name, definition);
    else parseExpression(definition);
    return undefined;
  } catch (error) {
    return {
      ...toFailure(error),
      ...(error instanceof ExpressionError ? error.span : { start: 0, end: definition.length }),
    };
  }
}
