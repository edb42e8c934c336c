import { lineoutArguments } from '../../shared/definitions/queries.ts';
import { FarglassError } from '../../shared/errors.ts';
import { valuesAlong } from '../operators/lineout.ts';
import type { Query } from '../pipeline/types.ts';
import { argumentsOf } from './arguments.ts';
import { shown } from './wording.ts';

const MOST_LINES = 1000;

export const lineout: Query = {
  name: 'Lineout',
  async run(input, args, context) {
    const { start_point: from, end_point: to, num_samples: count } = argumentsOf(this.name, lineoutArguments, args);
    if (String(from) === String(to)) throw new FarglassError('Lineout: the two points must differ.');
    const { distances, values } = await valuesAlong(input, [from, to], count || undefined, context);
    const rows = distances.flatMap((distance, at) =>
      Number.isNaN(values[at]) ? [] : `${shown(distance)} ${shown(values[at])}`,
    );
    const lines = [
      `# distance ${input.variable}`,
      ...rows.slice(0, MOST_LINES),
      ...(rows.length > MOST_LINES ? [`# and ${rows.length - MOST_LINES} more`] : []),
    ];
    return {
      value: distances.flatMap((distance, at) => (Number.isNaN(values[at]) ? [] : [distance, values[at]])),
      text: rows.length > 0 ? lines.join('\n') : 'The line does not pass through the mesh.',
      details: { distance: distances, values: values.map((value) => (Number.isFinite(value) ? value : null)) },
    };
  },
};
