import { FarglassError } from '../../shared/errors.ts';
import { quoteVariable } from '../../shared/expressions/syntax.ts';
import { type Entry, quoted } from './entry.ts';
import type { Flow } from './flow.ts';
import { type Formula, parseFormula } from './formula.ts';

/** A field, as an expression of ours. */
interface Derived {
  definition: string;
  mesh: string;
}

/** What a formula gives at one cycle. */
export type Computation =
  { gives: 'number'; compute(flow: Flow): Promise<number> } | { gives: 'field'; compute(flow: Flow): Promise<Derived> };

/** How we write it of fields, and what it gives of numbers if it takes them. */
type Operation = [write: (...args: string[]) => string, ofNumbers?: (...args: number[]) => number | boolean];

const named = (name: string, ofNumbers?: Operation[1]): Operation => [(...args) => `${name}(${args})`, ofNumbers];
const infix = (sign: string, ofNumbers: Operation[1]): Operation => [(a, b) => `(${a} ${sign} ${b})`, ofNumbers];
const perAxis = (entry: (axis: string, index: number) => [string, Operation]): Record<string, Operation> =>
  Object.fromEntries([...'xyz'].map(entry));

/** By name and count of arguments. */
const OPERATIONS: Record<string, Operation> = {
  '+ 2': infix('+', (a, b) => a + b),
  '- 2': infix('-', (a, b) => a - b),
  '* 2': infix('*', (a, b) => a * b),
  '/ 2': infix('/', (a, b) => a / b),
  '% 2': named('mod', (a, b) => a % b),
  '** 2': infix('^', Math.pow),
  'pow 2': infix('^', Math.pow),
  'negate 1': [(a) => `(-${a})`, (a) => -a],
  '< 2': named('lt', (a, b) => a < b),
  '<= 2': named('le', (a, b) => a <= b),
  '> 2': named('gt', (a, b) => a > b),
  '>= 2': named('ge', (a, b) => a >= b),
  '== 2': named('eq', (a, b) => a === b),
  '!= 2': named('ne', (a, b) => a !== b),
  'and 2': named('and', (a, b) => Boolean(a && b)),
  'or 2': named('or', (a, b) => Boolean(a || b)),
  'not 1': named('not', (a) => !a),
  'if 3': named('if', (test, a, b) => (test ? a : b)),
  'min 2': named('min', Math.min),
  'max 2': named('max', Math.max),
  'abs 1': named('abs', Math.abs),
  'sqrt 1': named('sqrt', Math.sqrt),
  'exp 1': named('exp', Math.exp),
  'log 1': named('ln', Math.log),
  'sin 1': named('sin', Math.sin),
  'cos 1': named('cos', Math.cos),
  'magnitude 1': named('magnitude'),
  'gradient 1': named('gradient'),
  'curl 1': named('curl'),
  'recenter 1': named('recenter'),
  'vector 3': [(...parts) => `{${parts}}`],
  '.value 1': [(a) => a, (a) => a],
  '.cell.volume 1': named('volume'),
  '.cell.area 1': named('area'),
  ...perAxis((axis, k) => [`.${axis} 1`, [(vector) => `${vector}[${k}]`]]),
  ...perAxis((axis, k) => [`.vertex.${axis} 1`, [(mesh) => `coord(${mesh})[${k}]`]]),
  ...perAxis((axis, k) => [`.cell.${axis} 1`, [(mesh) => `recenter(coord(${mesh})[${k}], "zonal")`]]),
};

const REDUCTIONS: Record<string, string> = { 'min 1': 'Min', 'max 1': 'Max', 'sum 1': 'Variable Sum' };

/** Marks a query, which is asked of the data as it was published wherever its name is used. */
const PUBLISHED = 'as published';

/** The queries of a file, in their order. */
export class Queries {
  private readonly formulas = new Map<string, Formula>();

  add(name: string, expression: Entry): Computation {
    const formula = parseFormula(expression, this.formulas);
    const computation = compile(formula, expression);
    const { size, whole } = formula;
    this.formulas.set(name, { kind: 'call', name: PUBLISHED, args: [formula], size: size + 1, whole });
    return computation;
  }

  /** An expression that may use their names. */
  read(expression: Entry): Computation {
    return compile(parseFormula(expression, this.formulas), expression);
  }
}

const giving = (compute: (flow: Flow) => number | Promise<number>): Computation => ({
  gives: 'number',
  compute: async (flow) => compute(flow),
});

function compile(formula: Formula, entry: Entry): Computation {
  if (formula.kind === 'number') return giving(() => formula.value);
  if (formula.kind === 'text') return entry.refuse(`has the text ${quoted(formula.value)} where a value should be`);
  const { name, args, whole } = formula;
  const key = `${name} ${args.length}`;
  if (key === 'cycle 0') return giving((flow) => flow.moment.cycle);
  if (key === 'time 0') return giving((flow) => flow.moment.time);
  if (['field 1', 'field 2', 'topo 1'].includes(key)) return lookUp(name, args, entry);
  if (!(OPERATIONS[key] || REDUCTIONS[key] || name === PUBLISHED))
    entry.refuse(`uses ${quoted(name)}, which Farglass lacks of Ascent's expressions`);
  const parts = args.map((arg) => compile(arg, entry));
  const [first] = parts;
  if (name === PUBLISHED) return first.gives === 'number' ? giving((flow) => first.compute(flow.published())) : first;
  if (REDUCTIONS[key]) {
    if (first.gives === 'number') return first;
    return giving(async (flow) => {
      const { mesh, definition } = await first.compute(flow);
      return flow.reduce(REDUCTIONS[key], mesh, definition);
    });
  }
  const [write, ofNumbers] = OPERATIONS[key];
  const valuesAt = async (flow: Flow): Promise<(number | Derived)[]> => {
    const values = [];
    for (const part of parts) values.push(await part.compute(flow));
    return values;
  };
  if (parts.every(({ gives }) => gives === 'number')) {
    if (!ofNumbers) return entry.refuse(`uses ${quoted(name)} on numbers, and Farglass has it only for fields`);
    return giving(async (flow) => {
      const value = Number(ofNumbers(...((await valuesAt(flow)) as number[])));
      if (!Number.isFinite(value)) throw new FarglassError(`${entry.path} gives ${value}.`, { code: 'empty-step' });
      // As in Ascent, whole numbers divide to a whole number.
      return whole ? Math.trunc(value) : value;
    });
  }
  const compute = async (flow: Flow): Promise<Derived> => {
    const values = await valuesAt(flow);
    const written = values.map((value) => (typeof value === 'number' ? `(${value})` : value.definition));
    return { ...(values.find((value) => typeof value !== 'number') as Derived), definition: write(...written) };
  };
  return { gives: 'field', compute };
}

function lookUp(name: string, args: Formula[], entry: Entry): Computation {
  const [wanted, part] = args.map((arg) =>
    arg.kind === 'text' ? arg.value : entry.refuse(`needs a name in quotes after "${name}("`),
  );
  const component = part && [...'uvwxyz'].indexOf(part) % 3;
  if (component === -1)
    entry.refuse(`asks for the component ${quoted(part)}, where Farglass knows u, v, w and x, y, z`);
  const compute = async (flow: Flow): Promise<Derived> => {
    const { mesh, variable = mesh } = name === 'topo' ? { mesh: flow.mesh(wanted) } : flow.field(wanted);
    return { mesh, definition: quoteVariable(variable) + (part ? `[${component}]` : '') };
  };
  return { gives: 'field', compute };
}
