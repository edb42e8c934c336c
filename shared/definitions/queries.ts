import type { Definition } from './definition.ts';
import { bool } from './fields.ts';

/** A query's fields are its arguments, by VisIt's keyword names. */
export interface QueryDefinition extends Definition {
  /** Its value is one or more numbers that are worth following from step to step; these name them. */
  overTime?: string[];
}

const actualData = { use_actual_data: bool(true, { label: 'After operators' }) };

export const QUERIES: QueryDefinition[] = [
  {
    name: 'MinMax',
    summary: 'The least and greatest value, and where they are.',
    fields: actualData,
    overTime: ['Min', 'Max'],
  },
  { name: 'NumZones', summary: 'The number of zones, without ghosts.', fields: actualData, overTime: ['Zones'] },
  { name: 'Volume', summary: 'The total volume of the 3D zones.', fields: {}, overTime: ['Volume'] },
];
