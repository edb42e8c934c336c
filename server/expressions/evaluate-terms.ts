import { FarglassError } from '../../shared/errors.ts';
import { type Term, termsOf } from '../../shared/expressions/terms.ts';
import type { Centering } from '../../shared/protocol/catalog.ts';
import type { Block, Field } from '../mesh/types.ts';
import { foldBlocks, mapFields } from '../pipeline/parts.ts';
import { recenter } from '../pipeline/recenter.ts';
import type { Dataset } from '../pipeline/types.ts';
import { BY_NUMBER } from './by-number.ts';
import { BY_POSITION } from './by-position.ts';
import { DERIVATIVES } from './derivatives.ts';
import { ELEMENTWISE } from './elementwise.ts';
import { MATERIAL_FUNCTIONS } from './material-functions.ts';
import { MESH_FUNCTIONS } from './mesh-functions.ts';
import { OVER_TIME } from './over-time.ts';
import type { ExpressionContext, TeamCall, TeamFunction } from './team-function.ts';
import { TUPLE_FUNCTIONS } from './tuples.ts';
import { asField, constantValue, type LocalFunction, type Value } from './value.ts';

export const LOCAL_FUNCTIONS: Record<string, LocalFunction> = {
  ...ELEMENTWISE,
  ...TUPLE_FUNCTIONS,
  ...MESH_FUNCTIONS,
  ...MATERIAL_FUNCTIONS,
};

export const TEAM_FUNCTIONS: Record<string, TeamFunction> = {
  ...DERIVATIVES,
  ...BY_POSITION,
  ...BY_NUMBER,
  ...OVER_TIME,
  recenter: async (call) => recenter(call.dataset, call.fields[0], await targetCentering(call), call.context, call.as),
};

async function targetCentering({ dataset, fields, constants, context }: TeamCall): Promise<Centering> {
  const word = String(constants[0] ?? 'toggle').toLowerCase();
  if (word === 'nodal' || word === 'zonal') return word === 'nodal' ? 'node' : 'zone';
  if (word !== 'toggle') throw new FarglassError(`recenter takes "nodal", "zonal" or "toggle", not "${constants[0]}".`);
  const centeringOf = (block: Block): Centering | undefined => block.fields.get(fields[0])?.centering;
  return foldBlocks(dataset, context, 'Recentering', centeringOf, ([now]) => (now === 'node' ? 'zone' : 'node'));
}

type Application = Term & { kind: 'apply' };

const hasValues = ({ kind }: Term): boolean => kind === 'number' || kind === 'variable' || kind === 'apply';
const constantsOf = ({ args }: Application): TeamCall['constants'] =>
  args.flatMap((arg) => (arg.kind === 'constant' ? [arg.value] : []));

/** Fields that hold a step of the work. No variable's name has a NUL. */
const INTERIM = '\0';

/** Collective. The dataset, on the mesh of that name, with a field for each named term. It must hold what they read. */
export async function withTerms(
  input: Dataset,
  mesh: string,
  named: Map<string, Term>,
  context: ExpressionContext,
): Promise<Dataset> {
  const done = new Map<Term, string>();
  let dataset = input;
  let interimCount = 0;
  const interim = (): string => `${INTERIM}${interimCount++}`;
  for (const [name, root] of named) {
    for (const term of termsOf(root)) {
      if (term.kind !== 'apply' || !Object.hasOwn(TEAM_FUNCTIONS, term.name) || done.has(term)) continue;
      const args = term.args.filter(hasValues).map((arg) => ({ field: interim(), term: arg, name }));
      const as = interim();
      dataset = await TEAM_FUNCTIONS[term.name]({
        name: term.name,
        dataset: withLocalTerms(dataset, args, new Map(done), context),
        fields: args.map(({ field }) => field),
        constants: constantsOf(term),
        donor: term.args.find((arg) => arg.kind === 'donor'),
        mesh,
        as,
        context,
      });
      dataset = context.keep(dataset);
      done.set(term, as);
    }
  }
  const results = [...named].map(([name, term]) => ({ field: name, term, name }));
  return mapFields(withLocalTerms(dataset, results, done, context), (block) => ({
    ...block,
    fields: new Map([...block.fields].filter(([name]) => !name.startsWith(INTERIM))),
  }));
}

/** `name` is the user's expression that the term is part of, and `done` gives the fields of the team functions. */
function withLocalTerms(
  dataset: Dataset,
  outputs: { field: string; term: Term; name: string }[],
  done: Map<Term, string>,
  { step, pipeline }: ExpressionContext,
): Dataset {
  return mapFields(dataset, (block) => {
    const known = new Map<Term, Value | undefined>();
    /** Undefined where this domain lacks a variable. */
    const evaluate = (term: Term): Value | undefined => {
      const field = term.kind === 'variable' ? term.name : done.get(term);
      if (field !== undefined) return block.fields.get(field);
      if (term.kind === 'number') return constantValue(term.value);
      if (term.kind === 'apply' && !known.has(term)) known.set(term, apply(term));
      return known.get(term);
    };
    const apply = (term: Application): Value | undefined => {
      const { name, args } = term;
      const values = args.filter(hasValues).map(evaluate);
      if (!values.every((value) => value !== undefined)) return undefined;
      const material = args.flatMap((arg) => (arg.kind === 'material' ? [arg] : []))[0] ?? impliedMaterial(term, step);
      const storedName = args[0].kind === 'variable' ? args[0].name : undefined;
      const call = { name, values, constants: constantsOf(term), material: material?.name, storedName };
      return LOCAL_FUNCTIONS[name]({ ...call, block, step, state: pipeline.state });
    };
    const fields = new Map<string, Field>(block.fields);
    for (const { field, term, name } of outputs) {
      const value = naming(name, () => evaluate(term));
      if (value) fields.set(field, asField(value, block));
      else fields.delete(field);
    }
    return { ...block, fields };
  });
}

/** value_for_material names no material variable, and means the one on its mesh. */
export function impliedMaterial(term: Term, { materials }: ExpressionContext['step']): { name: string } | undefined {
  return term.kind === 'apply' && term.name === 'value_for_material'
    ? materials.find(({ mesh }) => mesh === term.mesh)
    : undefined;
}

function naming<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof FarglassError)) throw error;
    throw new FarglassError(`The expression "${name}" cannot be evaluated. ${error.message}`, {
      code: 'bad-expression',
      hint: error.hint,
    });
  }
}
