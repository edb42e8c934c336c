import { cutByFraction } from '../cutting/by-fraction.ts';
import { OVER, UNDER } from '../cutting/clip.ts';
import { zonesWhere } from '../cutting/regions.ts';
import { separateZones } from '../cutting/separate.ts';
import { Cells } from '../mesh/cells/cells.ts';
import { extractZones } from '../mesh/extract.ts';
import { zoneCount } from '../mesh/grid.ts';
import { indicesWhere, pick } from '../mesh/lists.ts';
import type { Block, MaterialSet } from '../mesh/types.ts';

/** Where the plot's variable is the material, this zonal field is 1 on the pieces of mixed zones. */
export const WAS_MIXED = 'from a mixed zone';

/** Fractions in single precision add up to 1 only roughly. */
const FULL = 1 - 1e-5;

interface Division {
  name: string;
  /** By material. */
  isOn: boolean[];
  /** Three per slot: the way in which its material lies. */
  slopes: Float64Array;
  marked: boolean;
}

/** A zone that its one material does not fill is cut like one that has several. */
export function isMixed({ starts, fractions }: MaterialSet, zone: number): boolean {
  const slots = starts[zone + 1] - starts[zone];
  return slots > 1 || (slots === 1 && fractions[starts[zone]] < FULL);
}

/** The block with one material in each zone: that of the given slot of `set`. */
function withSlots(
  block: Block,
  set: MaterialSet,
  slots: Uint32Array,
  { name, marked }: Division,
  mixed: boolean,
): Block {
  const fields = new Map(block.fields);
  for (const [variable, values] of mixed ? set.values : []) {
    const field = fields.get(variable);
    if (field?.centering === 'zone' && field.components === 1)
      fields.set(variable, { ...field, values: pick(values, slots) });
  }
  if (marked)
    fields.set(WAS_MIXED, {
      centering: 'zone',
      components: 1,
      values: new Uint8Array(slots.length).fill(Number(mixed)),
    });
  const single: MaterialSet = {
    starts: new Uint32Array(slots.length + 1).map((_, at) => at),
    materials: pick(set.materials, slots),
    fractions: new Float32Array(slots.length).fill(1),
    values: new Map(),
  };
  return { ...block, fields, materials: new Map(block.materials).set(name, single) };
}

/** The slots of a zone, in the order in which their materials are cut off. */
const slotsOf = ({ starts, materials }: MaterialSet, zone: number): number[] =>
  Array.from({ length: starts[zone + 1] - starts[zone] }, (_, at) => starts[zone] + at).sort(
    (a, b) => materials[a] - materials[b],
  );

/** Of the part of a zone that is left when the materials before this one are gone. */
function shareOfRest({ fractions }: MaterialSet, slots: number[], turn: number): number {
  const total = (from: number): number => slots.slice(from).reduce((all, slot) => all + fractions[slot], 0);
  const empty = total(0) < FULL ? 1 - total(0) : 0;
  return fractions[slots[turn]] / (total(turn) + empty) || 0;
}

/** The clean zones of a linear block, then the pieces of its mixed zones, for the materials that are on. */
export function splitByMaterial(block: Block, division: Division, signal?: AbortSignal): Block[] {
  const set = block.materials?.get(division.name) as MaterialSet;
  const isOn = (slot: number): boolean => division.isOn[set.materials[slot]];
  const cells = new Cells(block.mesh);
  const isCut = (zone: number): boolean => isMixed(set, zone) && cells.select(zone).size > 1;
  // A point cannot be cut, so it goes to its largest material.
  const mainSlot = (zone: number): number =>
    isMixed(set, zone)
      ? slotsOf(set, zone).reduce((a, b) => (set.fractions[b] > set.fractions[a] ? b : a))
      : set.starts[zone];
  const isClean = (zone: number): boolean =>
    set.starts[zone + 1] > set.starts[zone] && !isCut(zone) && isOn(mainSlot(zone));
  const blocks = [
    withSlots(zonesWhere(block, isClean), set, indicesWhere(cells.count, isClean).map(mainSlot), division, false),
  ];

  let zones = indicesWhere(cells.count, (zone) => isCut(zone) && slotsOf(set, zone).some(isOn));
  let rest = separateZones(block, zones);
  for (let turn = 0; zoneCount(rest.mesh) > 0; turn++) {
    const lists = Array.from(zones, (zone) => slotsOf(set, zone));
    const slots = Uint32Array.from(lists, (list) => list[turn]);
    const shares = Float64Array.from(lists, (list) => shareOfRest(set, list, turn));
    const cut = cutByFraction(rest, pick(division.slopes, slots, 3), shares, signal);
    const piecesOn = (side: number, test: (zone: number) => boolean): Uint32Array =>
      indicesWhere(cut.zones.length, (piece) => cut.sides[piece] === side && test(cut.zones[piece]));
    const taken = piecesOn(UNDER, (zone) => isOn(slots[zone]));
    blocks.push(withSlots(extractZones(cut.block, taken), set, pick(slots, pick(cut.zones, taken)), division, true));
    const left = piecesOn(OVER, (zone) => lists[zone].slice(turn + 1).some(isOn));
    rest = separateZones(cut.block, left);
    zones = pick(zones, pick(cut.zones, left));
  }
  return blocks;
}
