import { FarglassError } from '../../shared/errors.ts';
import { Resolver } from '../../shared/expressions/resolve.ts';
import { type Term, termsOf } from '../../shared/expressions/terms.ts';
import { requireVariable } from '../../shared/expressions/variables.ts';
import type { MeshInfo } from '../../shared/protocol/catalog.ts';
import { impliedMaterial, withTerms } from '../expressions/evaluate-terms.ts';
import type { Dataset, RunContext } from './types.ts';

export interface VariableContext extends Omit<RunContext, 'original'> {
  /**
   * Collective. A mesh with variables and materials that the files hold. Slabs of a large grid overlap by
   * `padding` layers of ghost zones (1 if absent); a derivative of a derivative needs 2.
   */
  readStored(mesh: MeshInfo, names: string[], padding?: number): Promise<Dataset>;
}

/** Collective. The dataset before any operator, with a field for each name. The first name chooses the mesh. */
export async function readVariables(names: string[], context: VariableContext): Promise<Dataset> {
  const { step, pipeline } = context;
  const resolver = new Resolver(step, pipeline.expressions);
  const lookUp = (list: string[]): [string, Term][] =>
    list.map((name) => [name, requireVariable(name, resolver, pipeline.path)]);
  const deferred = lookUp(deferredNames(context));
  const wanted = [...lookUp(names), ...deferred];
  const mesh = commonMesh(wanted, context);
  const stored = wanted.flatMap(([, root]) =>
    termsOf(root).flatMap((term) =>
      term.kind === 'variable' || term.kind === 'material' ? term.name : (impliedMaterial(term, step)?.name ?? []),
    ),
  );
  const computed = wanted.filter(([name, term]) => isComputed(name, term) && !dependsOn(term, deferred));
  const padding = 1 + Math.max(0, ...computed.map(([, term]) => reachOf(term)));
  const dataset = { ...(await context.readStored(mesh, [...new Set(stored)], padding)), variable: names[0] };
  return computed.length > 0 ? withTerms(dataset, mesh.name, new Map(computed), context) : dataset;
}

/** Collective. Evaluates these deferred expressions on the dataset, and with them the others that use them. */
export function withDeferred(dataset: Dataset, names: string[], context: RunContext): Promise<Dataset> {
  const { step, pipeline } = context;
  const resolver = new Resolver(step, pipeline.expressions);
  const entry = (name: string): [string, Term] => [name, requireVariable(name, resolver, pipeline.path)];
  const deferred = names.map(entry);
  const due = context.variables.map(entry).filter(([, term]) => dependsOn(term, deferred));
  const computed = [...deferred, ...due].filter(([name, term]) => isComputed(name, term));
  return withTerms(dataset, commonMesh([entry(pipeline.variable)], context).name, new Map(computed), context);
}

function deferredNames({ pipeline }: VariableContext): string[] {
  return pipeline.operators.flatMap(({ type, attributes }) =>
    type === 'DeferExpression' ? ((attributes.exprs ?? []) as string[]) : [],
  );
}

const isComputed = (name: string, term: Term): boolean =>
  term.kind === 'apply' || term.kind === 'number' || (term.kind === 'variable' && term.name !== name);

const dependsOn = (term: Term, others: [string, Term][]): boolean =>
  others.some(([, other]) => other.kind === 'apply' && termsOf(term).includes(other));

function commonMesh(named: [string, Term][], { step, pipeline }: Pick<RunContext, 'step' | 'pipeline'>): MeshInfo {
  const [first, ...others] = named.filter(([, term]) => term.mesh !== undefined);
  const stranger = others.find(([, term]) => term.mesh !== first[1].mesh);
  if (stranger)
    throw new FarglassError(`"${first[0]}" and "${stranger[0]}" are on different meshes of ${pipeline.path}.`);
  // A constant fits any mesh.
  const mesh = first ? step.meshes.find(({ name }) => name === first[1].mesh) : step.meshes[0];
  if (!mesh) throw new FarglassError(`${pipeline.path} has no mesh for "${named[0][0]}".`);
  return mesh;
}

/** How many layers of zones away each function looks. */
const REACH: Record<string, number> = { recenter: 1, gradient: 1, divergence: 1, curl: 1, laplacian: 2, pos_cmfe: 1 };

function reachOf(root: Term): number {
  const reaches = new Map<Term, number>();
  for (const term of termsOf(root)) {
    if (term.kind === 'apply')
      reaches.set(term, (REACH[term.name] ?? 0) + Math.max(...term.args.map((arg) => reaches.get(arg) ?? 0)));
  }
  return reaches.get(root) ?? 0;
}
