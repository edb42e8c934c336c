import type { Centering } from '../../shared/protocol/catalog.ts';
import { grouped, groupsIn } from '../mesh/groups.ts';
import { pick } from '../mesh/lists.ts';
import { type Block, GHOST_PADDING } from '../mesh/types.ts';
import { forEachBlock } from '../pipeline/parts.ts';
import type { Dataset, Part, TeamContext } from '../pipeline/types.ts';
import { storedNumbers } from './mesh-functions.ts';

/** Values are kept in pages of so many consecutive numbers, each on one member. */
const PAGE = 2 ** 14;

interface Listed {
  domain: number;
  numbers: Uint32Array;
}

/** For each member that keeps some of these numbers, their places in the list. */
function byKeeper({ domain, numbers }: Listed, members: number): [member: number, places: Uint32Array][] {
  const keepers = numbers.map((number) => (domain + Math.floor(number / PAGE)) % members);
  return groupsIn(grouped(members, keepers));
}

/**
 * Collective. The donor's variable at the zones or nodes of each block that have the same numbers, where either is cut
 * into chunks, so that a block's numbers may lie anywhere. `numbersOf` gives them. The result is looked up by part and
 * by the block's place in it.
 */
export async function valuesByNumber(
  dataset: Dataset,
  donor: Dataset,
  { centering, components }: { centering: Centering; components: number },
  numbersOf: (block: Block) => Uint32Array,
  context: TeamContext,
): Promise<(part: Part, place: number) => Float64Array | undefined> {
  const { team } = context;
  const mailbag = <Value>(): (Value[] | null)[] => new Array(team.size).fill(null);
  const add = <Value>(bag: (Value[] | null)[], member: number, value: Value): void => {
    bag[member] ??= [];
    bag[member].push(value);
  };

  const given = mailbag<Listed & { values: ArrayLike<number> }>();
  await forEachBlock(donor, context, 'Reading the other mesh', (block) => {
    const field = block.fields.get(donor.variable);
    if (!field) return;
    const listed = { domain: block.domain, numbers: new Uint32Array(storedNumbers(block, centering).values) };
    const flags = centering === 'node' ? block.ghostNodes : block.ghostZones;
    for (const [member, all] of byKeeper(listed, team.size)) {
      // The donor may be a grid, and derivatives are wrong at the far side of a slab's padding.
      const places = all.filter((at) => !((flags?.[at] ?? 0) & GHOST_PADDING));
      add(given, member, {
        ...listed,
        numbers: pick(listed.numbers, places),
        values: pick(field.values, places, components),
      });
    }
  });
  const pages = new Map<number, Float64Array[]>();
  for (const { domain, numbers, values } of (await team.exchange(given)).flatMap((sent) => sent ?? [])) {
    const own = pages.get(domain) ?? [];
    pages.set(domain, own);
    numbers.forEach((number, at) => {
      const page = Math.floor(number / PAGE);
      own[page] ??= new Float64Array(PAGE * components);
      for (let c = 0; c < components; c++) own[page][(number % PAGE) * components + c] = values[at * components + c];
    });
  }

  const asked = mailbag<Listed>();
  const awaited = mailbag<{ id: string; places: Uint32Array; count: number }>();
  await forEachBlock(dataset, context, 'Matching the meshes', (block, { key }, place) => {
    const listed = { domain: block.domain, numbers: numbersOf(block) };
    for (const [member, places] of byKeeper(listed, team.size)) {
      add(asked, member, { ...listed, numbers: pick(listed.numbers, places) });
      add(awaited, member, { id: `${key} ${place}`, places, count: listed.numbers.length });
    }
  });
  const lookUp = ({ domain, numbers }: Listed): Float64Array | undefined => {
    const own = pages.get(domain);
    const valueAt = (number: number, c: number): number =>
      own?.[Math.floor(number / PAGE)][(number % PAGE) * components + c] ?? 0;
    return (
      own &&
      new Float64Array(numbers.length * components).map((_, at) =>
        valueAt(numbers[Math.floor(at / components)], at % components),
      )
    );
  };
  const replies = await team.exchange((await team.exchange(asked)).map((lists) => lists?.map(lookUp) ?? null));
  const found = new Map<string, Float64Array>();
  for (const [member, lists] of awaited.entries()) {
    for (const [turn, { id, places, count }] of (lists ?? []).entries()) {
      const reply = replies[member]?.[turn];
      if (!reply) continue;
      const values = found.get(id) ?? new Float64Array(count * components);
      found.set(id, values);
      for (let at = 0; at < reply.length; at++)
        values[places[Math.floor(at / components)] * components + (at % components)] = reply[at];
    }
  }
  return ({ key }, place) => found.get(`${key} ${place}`);
}
