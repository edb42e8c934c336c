import { bisectLeft } from 'd3-array';
import type { FloatArray, NumericArray } from '../../../shared/values.ts';
import { deriveMaterials } from '../../mesh/derive.ts';
import type { Span } from '../../mesh/ghosts.ts';
import { concatenated } from '../../mesh/join.ts';
import { joined, mapValues, numbersIn, pick, sequence, shifted } from '../../mesh/lists.ts';
import type { Block, Field, MaterialSet } from '../../mesh/types.ts';
import type { DomainSize } from '../../readers/types.ts';
import { type Addressed, runOf, type Slots } from './slots.ts';

/** All that a block has for its zones and nodes. What was not asked for is absent. */
export type Values = Pick<Block, 'fields' | 'ghostZones' | 'ghostNodes' | 'materials'> & { points?: FloatArray };

/** Rising numbers. */
export interface Wanted {
  zones: Uint32Array;
  nodes: Uint32Array;
}

/** Places within a host's run. */
type Places = Uint32Array | Span;
type Question = Record<keyof Wanted, Places>;
type Answer = Values & DomainSize;

/** Rising numbers, divided by the runs that they lie in. */
export function byRun(numbers: Uint32Array, runs: number, total: number): Uint32Array[] {
  return sequence(runs).map((run) =>
    numbers.subarray(...runOf(run, runs, total).map((cut) => bisectLeft(numbers, cut))),
  );
}

/** The first slots, which have each read the values of one run of a domain's zones and nodes, and hand them out. */
export class Hosts {
  /** `held` goes by the place of a slot among this member's. */
  constructor(
    private readonly slots: Slots,
    private readonly count: number,
    private readonly size: DomainSize,
    private readonly held: Values[],
  ) {}

  /** Collective. The values for each of this member's slots. With `only`, no others are sent. */
  fetch(label: string, wanted: (at: number) => Wanted, only?: 'points'): Promise<Values[]> {
    const answer = (at: number, question: Question): Answer =>
      valuesAt(only ? { points: this.held[at].points, fields: new Map() } : this.held[at], question);
    return this.slots.ask(
      label,
      (at) => this.questions(wanted(at)),
      answer,
      (_, answers) => joinValues(answers),
    );
  }

  private questions(wanted: Wanted): Addressed<Question> {
    const [zones, nodes] = (['zones', 'nodes'] as const).map((kind) =>
      byRun(wanted[kind], this.count, this.size[kind]).map((numbers, host) =>
        placesFrom(runOf(host, this.count, this.size[kind])[0], numbers),
      ),
    );
    return sequence(this.count)
      .filter((host) => lengthOf(zones[host]) + lengthOf(nodes[host]) > 0)
      .map((host) => [host, { zones: zones[host], nodes: nodes[host] }]);
  }
}

function placesFrom(first: number, numbers: Uint32Array): Places {
  const start = (numbers[0] ?? first) - first;
  const unbroken = numbers.length === 0 || numbers[numbers.length - 1] - numbers[0] === numbers.length - 1;
  return unbroken ? [start, start + numbers.length] : shifted(numbers, -first);
}

const lengthOf = (places: Places): number => (Array.isArray(places) ? places[1] - places[0] : places.length);

function tuplesAt<Items extends NumericArray>(values: Items, places: Places, width = 1): Items {
  return Array.isArray(places)
    ? (values.subarray(places[0] * width, places[1] * width) as Items)
    : pick(values, places, width);
}

function valuesAt({ points, fields, ghostZones, ghostNodes, materials }: Values, { zones, nodes }: Question): Answer {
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
    materials:
      materials && mapValues(materials, (set) => deriveMaterials(set, Array.isArray(zones) ? numbersIn(zones) : zones)),
  };
}

function joinValues(answers: Answer[]): Values {
  const [{ points, fields, materials } = { fields: new Map() } as Values] = answers;
  const flags = (key: 'ghostZones' | 'ghostNodes', length: keyof DomainSize): Uint8Array | undefined =>
    answers.some((answer) => answer[key]?.some(Boolean))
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
    materials: materials && new Map([...materials.keys()].map((name) => [name, material(name)])),
  };
}

function joinMaterials(sets: MaterialSet[]): MaterialSet {
  let before = 0;
  const ends = sets.map(({ starts, materials }) => {
    const moved = shifted(starts.subarray(1), before);
    before += materials.length;
    return moved;
  });
  const values = (name: string): FloatArray => concatenated(sets.map((set) => set.values.get(name) as FloatArray));
  return {
    starts: joined(Uint32Array, [new Uint32Array(1), ...ends]),
    materials: concatenated(sets.map(({ materials }) => materials)),
    fractions: concatenated(sets.map(({ fractions }) => fractions)),
    values: new Map([...sets[0].values.keys()].map((name) => [name, values(name)])),
  };
}
