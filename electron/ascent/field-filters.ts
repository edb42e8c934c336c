import { quoteVariable } from '../../shared/expressions/syntax.ts';
import type { Entry } from './entry.ts';
import type { Filter } from './flow.ts';

type Reader = (params: Entry) => Filter;

/** `define` is given the inputs as an expression writes them. */
function deriving(inputs: string[], output: string, define: (...inputs: string[]) => string): Filter {
  return (flow) => {
    const fields = inputs.map((name) => flow.field(name));
    flow.derive(output, fields[0].mesh, define(...fields.map(({ variable }) => quoteVariable(variable))));
  };
}

/** Without `usualName`, the file must name the output. */
function fromField(params: Entry, define: (input: string) => string, usualName?: (field: string) => string): Filter {
  const field = params.required('field').text();
  const output = usualName && !params.has('output_name') ? usualName(field) : params.required('output_name').text();
  return deriving([field], output, define);
}

const logarithm =
  (name: string, of: (value: string) => string): Reader =>
  (params) => {
    const least = params.optional('clamp_min_value')?.number();
    const define = (input: string): string => of(least === undefined ? input : `max(${input}, ${least})`);
    return fromField(params, define, (field) => `${name}(${field})`);
  };

/** Ascent differentiates at the nodes, whatever the field's own centring. */
const derivative =
  (name: string, of: (nodal: string) => string): Reader =>
  (params) => {
    const zonal = params.optional('use_cell_gradient')?.flag();
    const define = (input: string): string => {
      const nodal = of(`recenter(${input}, "nodal")`);
      return zonal ? `recenter(${nodal}, "zonal")` : nodal;
    };
    return fromField(params, define, () => name);
  };

/** Half of what the squared rotation rate exceeds the squared strain rate by, which is -tr(G G) / 2. */
function qCriterion(velocity: string): string {
  const g = (i: number, j: number): string => `gradient(${velocity}[${i}])[${j}]`;
  const squares = [0, 1, 2].map((i) => `sqr(${g(i, i)})`);
  const products = [0, 1, 2].map((i) => `${g(i, (i + 1) % 3)} * ${g((i + 1) % 3, i)}`);
  return `-(${squares.join(' + ')}) / 2 - (${products.join(' + ')})`;
}

export const FIELD_FILTERS: Record<string, Reader> = {
  vector_magnitude: (params) =>
    fromField(
      params,
      (input) => `magnitude(${input})`,
      (field) => `${field}_magnitude`,
    ),
  vector_component(params) {
    const component = params.required('component').whole(0, 2);
    return fromField(params, (input) => `${input}[${component}]`);
  },
  composite_vector(params) {
    const inputs = (params.has('field3') ? [1, 2, 3] : [1, 2]).map((n) => params.required(`field${n}`).text());
    return deriving(inputs, params.required('output_name').text(), (x, y, z = '0') => `{${x}, ${y}, ${z}}`);
  },
  log: logarithm('log', (value) => `ln(${value})`),
  log10: logarithm('log10', (value) => `log10(${value})`),
  log2: logarithm('log2', (value) => `ln(${value}) / ${Math.LN2}`),
  gradient: derivative('gradient', (nodal) => `gradient(${nodal})`),
  vorticity: derivative('vorticity', (nodal) => `curl(${nodal})`),
  divergence: derivative('divergence', (nodal) => `divergence(${nodal})`),
  qcriterion: derivative('qcriterion', qCriterion),
  recenter(params) {
    const field = params.required('field').text();
    const to = params.required('association').choice('vertex', 'element') === 'vertex' ? 'nodal' : 'zonal';
    return deriving([field], field, (input) => `recenter(${input}, "${to}")`);
  },
  add_fields(params) {
    const fields = params.required('fields');
    const inputs = fields.children().map((field) => field.text());
    if (inputs.length === 0) fields.refuse('is empty');
    return deriving(inputs, params.required('output_field').text(), (...terms) => terms.join(' + '));
  },
  power_of_field(params) {
    const [field, exponent] = [params.required('field').text(), params.required('exponent').number()];
    return deriving([field], params.required('output_field').text(), (input) => `${input} ^ (${exponent})`);
  },
};
