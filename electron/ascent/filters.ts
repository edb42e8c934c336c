import { FarglassError, hasCode } from '../../shared/errors.ts';
import { type Entry, NotANumber, quoted, Unusable } from './entry.ts';
import type { Computation, Queries } from './evaluate.ts';
import { FIELD_FILTERS } from './field-filters.ts';
import type { Filter } from './flow.ts';
import { MESH_FILTERS } from './mesh-filters.ts';
import { SAMPLING_FILTERS } from './sampling-filters.ts';

const FILTERS = { ...MESH_FILTERS, ...FIELD_FILTERS, ...SAMPLING_FILTERS };

export function readFilter(entry: Entry, queries: Queries): Filter {
  const type = entry.required('type').word();
  const params = entry.group('params');
  if (type === 'expression')
    return defining(params.required('name').text(), queries.read(params.required('expression')));
  if (!Object.hasOwn(FILTERS, type)) throw new Unusable(`Farglass lacks the filter ${quoted(type)}.`);
  return withExpressions(FILTERS[type], params, queries);
}

/** Later filters may use its name. One that gives a field adds it for every plot, if the source has what it needs. */
export function readQuery(entry: Entry, queries: Queries): Filter {
  if (entry.has('pipeline')) throw new Unusable('Farglass lacks queries of a pipeline.');
  const params = entry.required('params');
  const name = params.required('name').text();
  const computation = queries.add(name, params.required('expression'));
  if (computation.gives === 'number') throw new Unusable('Its result is not saved, and serves only in filters.');
  return async (flow) => {
    try {
      await defining(name, computation)(flow);
    } catch (error) {
      if (!hasCode(error, 'unknown-variable')) throw error;
    }
  };
}

function defining(name: string, computation: Computation): Filter {
  if (computation.gives === 'number') throw new Unusable('Its expression gives a number, and not a field.');
  return async (flow) => {
    const { mesh, definition } = await computation.compute(flow);
    flow.derive(name, mesh, definition);
  };
}

/** A number may be given as an expression. The filter is then read again at each cycle, with the values of that one. */
function withExpressions(read: (params: Entry) => Filter, params: Entry, queries: Queries): Filter {
  const computed = new Map<Entry, Computation & { gives: 'number' }>();
  for (;;) {
    try {
      const filter = read(params);
      if (computed.size === 0) return filter;
      break;
    } catch (error) {
      if (!(error instanceof NotANumber)) throw error;
      const computation = queries.read(error.entry);
      if (computation.gives === 'field') return error.entry.refuse('gives a field, where a number is needed');
      computed.set(error.entry, computation);
      error.entry.computed = Number.NaN;
    }
  }
  return async (flow) => {
    const values = new Map<Entry, number>();
    for (const [entry, { compute }] of computed) values.set(entry, await compute(flow));
    for (const [entry, value] of values) entry.computed = value;
    try {
      return read(params)(flow);
    } catch (error) {
      throw error instanceof Unusable ? new FarglassError(error.message, { code: 'empty-step' }) : error;
    }
  };
}
