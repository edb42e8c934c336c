import { bisectLeft } from 'd3-array';
import { clamp } from '../../../shared/numbers.ts';
import type { FloatArray, NumericArray } from '../../../shared/values.ts';
import { joinedStarts, listed, type Numbers } from '../../mesh/cells/numbered.ts';
import { deriveMaterials } from '../../mesh/derive.ts';
import type { Span } from '../../mesh/ghosts.ts';
import { concatenated } from '../../mesh/join.ts';
import { indicesWhere, mapValues, pick, sequence, shifted } from '../../mesh/lists.ts';
import type { Block, Field, MaterialSet } from '../../mesh/types.ts';
import type { DomainSize } from '../../readers/types.ts';
import { type Addressed, runOf, type Slots } from './slots.ts';

/** All that a block has for its zones and nodes. What was not asked for is absent. */
export type Values = Pick<Block, 'fields' | 'ghostZones' | 'ghostNodes' | 'seamNodes' | 'materials'> & {
  points?: FloatArray;
};

export type Wanted = Record<keyof DomainSize, Numbers>;
type Answer = Values & DomainSize;

/** The first slots, which have each read the values of one run of a domain's zones and nodes, and hand them out. */
export class Hosts {
  /** `held` goes by the place of a slot among this member's. */
  constructor(
    private readonly slots: Slots,
    readonly count: number,
    private readonly size: DomainSize,
    readonly held: Values[],
  ) {}

  holding(others: Values[]): Hosts {
    return new Hosts(this.slots, this.count, this.size, others);
  }

  /** Collective. The values for each of this member's slots. */
  fetch(label: string, wanted: (at: number) => Wanted): Promise<Values[]> {
    return this.slots.ask(
      label,
      (at) => this.questions(wanted(at)),
      (at, question) => valuesAt(this.held[at], question),
      (_, answers) => joinValues(answers),
    );
  }

  /** Collective. Learns which nodes several slots use, to hand that out too. Gives each slot those of its run that none does. */
  async findSeams(label: string, used: Uint32Array[]): Promise<Uint32Array[]> {
    const { slots, count, size, held } = this;
    const named = await slots.post(label, (at) => this.questions({ zones: [0, 0], nodes: used[at] }));
    return slots.map(label, (at, slot) => {
      const [first, end] = runOf(slot, count, size.nodes);
      const [once, twice] = [new Uint8Array(end - first), new Uint8Array(end - first)];
      for (const { nodes } of named[at].splice(0)) {
        if (!Array.isArray(nodes)) noteUses(nodes, once, twice);
        else if (!once.subarray(...nodes).includes(1)) once.fill(1, ...nodes);
        else noteUses(listed(nodes), once, twice);
      }
      held[at].seamNodes = twice;
      return once.includes(0)
        ? shifted(
            indicesWhere(once.length, (node) => !once[node]),
            first,
          )
        : new Uint32Array();
    });
  }

  /** For each host that has some, their places in its run. */
  private questions(wanted: Wanted): Addressed<Wanted> {
    const placesAt = (host: number, kind: keyof Wanted): Numbers =>
      placesIn(runOf(host, this.count, this.size[kind]), wanted[kind]);
    return sequence(this.count)
      .map((host): [number, Wanted] => [host, { zones: placesAt(host, 'zones'), nodes: placesAt(host, 'nodes') }])
      .filter(([, { zones, nodes }]) => lengthOf(zones) + lengthOf(nodes) > 0);
  }
}

function noteUses(places: Uint32Array, once: Uint8Array, twice: Uint8Array): void {
  for (let at = 0; at < places.length; at++) {
    twice[places[at]] |= once[places[at]];
    once[places[at]] = 1;
  }
}

function placesIn([first, end]: Span, numbers: Numbers): Numbers {
  if (Array.isArray(numbers)) return numbers.map((number) => clamp(number, first, end) - first) as Span;
  const own = numbers.subarray(bisectLeft(numbers, first), bisectLeft(numbers, end));
  const start = (own[0] ?? first) - first;
  const unbroken = own.length === 0 || own[own.length - 1] - own[0] === own.length - 1;
  return unbroken ? [start, start + own.length] : shifted(own, -first);
}

const lengthOf = (places: Numbers): number => (Array.isArray(places) ? places[1] - places[0] : places.length);

function tuplesAt<Items extends NumericArray>(values: Items, places: Numbers, width = 1): Items {
  return Array.isArray(places)
    ? (values.subarray(places[0] * width, places[1] * width) as Items)
    : pick(values, places, width);
}

function valuesAt(
  { points, fields, ghostZones, ghostNodes, seamNodes, materials }: Values,
  { zones, nodes }: Wanted,
): Answer {
  const fieldAt = (field: Field): Field => ({
    ...field,
    values: tuplesAt(field.values, field.centering === 'zone' ? zones : nodes, field.components),
  });
  return {
    zones: lengthOf(zones),
    nodes: lengthOf(nodes),
    points: points && tuplesAt(points, nodes, 3),
    fields: mapValues(fields, fieldAt),
    ghostZones: ghostZones && tuplesAt(ghostZones, zones),
    ghostNodes: ghostNodes && tuplesAt(ghostNodes, nodes),
    seamNodes: seamNodes && tuplesAt(seamNodes, nodes),
    materials: materials && mapValues(materials, (set) => deriveMaterials(set, listed(zones))),
  };
}

function joinValues(answers: Answer[]): Values {
  const [{ points, fields, materials } = { fields: new Map() } as Values] = answers;
  const flags = (key: 'ghostZones' | 'ghostNodes' | 'seamNodes', length: keyof DomainSize): Uint8Array | undefined =>
    answers.some((answer) => answer[key])
      ? concatenated(answers.map((answer) => answer[key] ?? new Uint8Array(answer[length])))
      : undefined;
  const field = (name: string): Field => ({
    ...(fields.get(name) as Field),
    values: concatenated(answers.map((answer) => (answer.fields.get(name) as Field).values)),
  });
  const material = (name: string): MaterialSet =>
    joinMaterials(answers.map((answer) => answer.materials?.get(name) as MaterialSet));
  return {
    points: points && concatenated(answers.map((answer) => answer.points as FloatArray)),
    fields: new Map([...fields.keys()].map((name) => [name, field(name)])),
    ghostZones: flags('ghostZones', 'zones'),
    ghostNodes: flags('ghostNodes', 'nodes'),
    seamNodes: flags('seamNodes', 'nodes'),
    materials: materials && new Map([...materials.keys()].map((name) => [name, material(name)])),
  };
}

function joinMaterials(sets: MaterialSet[]): MaterialSet {
  const values = (name: string): FloatArray => concatenated(sets.map((set) => set.values.get(name) as FloatArray));
  return {
    starts: joinedStarts(sets.map(({ starts }) => starts)),
    materials: concatenated(sets.map(({ materials }) => materials)),
    fractions: concatenated(sets.map(({ fractions }) => fractions)),
    values: new Map([...sets[0].values.keys()].map((name) => [name, values(name)])),
  };
}
