import { posix } from 'node:path';
import { greatest } from 'd3-array';
import type { Series } from '../../../shared/protocol/horizons.ts';
import { CENTER, DIMENSIONLESS_SPIN, SPIN } from '../../horizons/quantities.ts';
import { combined } from '../../horizons/series.ts';
import type { Horizon, Shapes } from '../../horizons/types.ts';
import type { UnstructuredMesh } from '../../mesh/types.ts';
import { once } from '../../promises.ts';
import { attribute, readBlock } from '../assembly/pieces.ts';
import type { Table } from './holdings.ts';
import type { Sequence } from './join.ts';
import { horizonNamed } from './names.ts';
import { type Measures, measure } from './surfaces.ts';

type Quantities = Horizon['quantities'];

const DIRECTION = ['spinDirectionX', 'spinDirectionY', 'spinDirectionZ'];

/** SpEC has a table for each quantity. The first that a horizon has is used. */
const BY_TABLE: [table: string, quantities: string[]][] = [
  ['CoordCenterInertial', CENTER],
  ['ArealMass', ['irreducibleMass']],
  ['ChristodoulouMass', ['mass']],
  ['DimensionfulInertialSpin', SPIN],
  ['DimensionfulInertialSpinMag', ['spin']],
  ['chiInertial', DIMENSIONLESS_SPIN],
  ['chiMagInertial', ['dimensionlessSpin']],
  ['Trajectory', CENTER],
  ['Spin', SPIN],
  ['COWSpin', ['spin']],
  ['SpinDirection', DIRECTION],
];

const components = (stem: string, quantities: string[]): [string, string][] =>
  quantities.map((quantity, axis) => [`${stem}_${'xyz'[axis]}`, quantity]);

/** SpECTRE has a column for each. */
const BY_COLUMN = new Map([
  ['IrreducibleMass', 'irreducibleMass'],
  ['Area', 'area'],
  ['ChristodoulouMass', 'mass'],
  ['DimensionfulSpinMagnitude', 'spin'],
  ['DimensionlessSpinMagnitude', 'dimensionlessSpin'],
  ...components('InertialCenter', CENTER),
  ...components('DimensionfulSpinVector', SPIN),
  ...components('DimensionlessSpinVector', DIMENSIONLESS_SPIN),
]);

export async function horizonsOf(tables: Table[], sequences: Sequence[]): Promise<Horizon[]> {
  const names = new Set([...tables, ...sequences].flatMap(({ name }) => horizonNamed(name) ?? []));
  const horizons: Horizon[] = [];
  for (const name of [...names].sort()) {
    const isOwn = (item: { name: string }): boolean => horizonNamed(item.name) === name;
    const { quantities, used } = tabulated(tables.filter((table) => table.timed && isOwn(table)));
    const sequence = greatest(sequences.filter(isOwn), ({ times }) => times.length);
    const shapes = sequence && (await shapesOf(sequence));
    if (shapes && !quantities.has(CENTER[0])) addMeasures(quantities, shapes);
    const lists: ArrayLike<number>[] = [];
    for (const table of used) lists.push(await table.read(0));
    const times = greatest(lists, ({ length }) => length) ?? shapes?.times ?? [];
    if (times.length > 0) horizons.push({ index: name.charCodeAt(2) - 64, name, times, quantities, shapes });
  }
  return horizons;
}

function tabulated(tables: Table[]): { quantities: Quantities; used: Set<Table> } {
  const quantities: Quantities = new Map();
  const used = new Set<Table>();
  const offer = (quantity: string | undefined, table: Table, column: number): void => {
    if (quantity === undefined || quantities.has(quantity)) return;
    quantities.set(quantity, async () => ({ times: await table.read(0), values: await table.read(column) }));
    used.add(table);
  };
  for (const [name, given] of BY_TABLE) {
    const table = tables.find((other) => posix.basename(other.name) === name && other.columns.length > given.length);
    for (const [at, quantity] of given.entries()) if (table) offer(quantity, table, at + 1);
  }
  for (const table of tables)
    for (const [at, column] of table.columns.entries()) offer(BY_COLUMN.get(column), table, at);
  addSpinFromDirection(quantities);
  return { quantities, used };
}

/** Older runs give the spin's size and its direction in two tables. */
function addSpinFromDirection(quantities: Quantities): void {
  const inputs = ['spin', ...DIRECTION].flatMap((name) => quantities.get(name) ?? []);
  if (quantities.has(SPIN[0]) || inputs.length < 4) return;
  for (const [axis, name] of SPIN.entries()) {
    const part = (size: number, ...way: number[]): number => size && (size * way[axis]) / Math.hypot(...way);
    quantities.set(name, async () => combined(await Promise.all(inputs.map((read) => read())), part));
  }
}

async function shapesOf({ times, snapshots }: Sequence): Promise<Shapes> {
  const first = await snapshots[0][0].open();
  const variables = first.arrays.filter(({ centering }) => centering === 'node').map(({ name }) => name);
  return {
    times,
    variables,
    async read(at, signal) {
      const { geometry, arrays } = await snapshots[at][0].open();
      const attributes = arrays.map(({ name, centering, values }) => attribute(name, centering, values));
      const { mesh, fields } = await readBlock(0, { ...geometry, attributes }, { variables, signal });
      return { mesh: mesh as UnstructuredMesh, fields };
    },
  };
}

/** With no table of centres, the surfaces give the centre and the radii. */
function addMeasures(quantities: Quantities, shapes: Shapes): void {
  const times = Float64Array.from(shapes.times);
  const measures = once(async () => {
    const all: Measures[] = [];
    for (const at of times.keys()) all.push(measure((await shapes.read(at)).mesh));
    return all;
  });
  for (const name of ['centerX', 'centerY', 'centerZ', 'meanRadius', 'minRadius', 'maxRadius'] as const) {
    const read = async (): Promise<Series> => ({
      times,
      values: Float64Array.from(await measures(), (one) => one[name]),
    });
    quantities.set(name, read);
  }
}
