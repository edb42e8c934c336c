import { basename } from 'node:path';
import type { Attributes, AttributesOf, AttributeValue } from '../../shared/definitions/fields.ts';
import { pickArguments } from '../../shared/definitions/queries.ts';
import { FarglassError } from '../../shared/errors.ts';
import type { Centering } from '../../shared/protocol/catalog.ts';
import type { QueryResult } from '../../shared/protocol/engine.ts';
import type { Vec3 } from '../../shared/values.ts';
import { longestSide } from '../mesh/measures/extents.ts';
import { boundsOf } from '../pipeline/extents.ts';
import { foldBlocks, variableNamed } from '../pipeline/parts.ts';
import type { Dataset, Query, RunContext } from '../pipeline/types.ts';
import { argumentsOf } from './arguments.ts';
import { asOneValue, describeElement, type Element, joinedNode, type Reading } from './elements.ts';
import { type Hit, inDomain, nodeNear, zoneAt } from './locate.ts';
import { shown } from './wording.ts';

type PickArguments = AttributesOf<typeof pickArguments>;
type Place = Pick<Hit, 'domain' | 'element'> & Partial<Hit>;

/** How far from a zone a point may be, as a fraction of the mesh. What is drawn is rounded, and may be reduced. */
const REACH = 2e-3;

/** After these, zones and nodes are new ones that the file has no numbers for. */
const REBUILDERS = ['Resample', 'Delaunay', 'IntegralCurve', 'Lineout'];
const isRebuilt = ({ pipeline }: RunContext): boolean =>
  pipeline.operators.some(({ type }) => REBUILDERS.includes(type));

/** Collective. The point within the mesh's own dimensions, and how far from a zone it may be. */
async function aimAt(input: Dataset, coord: number[], context: RunContext): Promise<[point: Vec3, reach: number]> {
  const bounds = (await boundsOf(input, context, true)) ?? [0, 0, 0, 0, 0, 0];
  const point = coord.map((at, axis) => (axis < input.spatialDimension ? at : bounds[axis * 2])) as Vec3;
  return [point, longestSide(bounds) * REACH];
}

/** Collective. Operators cut and move nodes, so the stored coordinates are carried through them to find the way back. */
async function storedNodeAt(input: Dataset, coord: number[], context: RunContext): Promise<Place | undefined> {
  const { pipeline, original } = context;
  const untouched = pipeline.operators.length === 0 && !pipeline.subsets?.materialsOff.length;
  if (untouched || isRebuilt(context)) {
    const dataset = untouched ? original : input;
    return nodeNear(dataset, (await aimAt(dataset, coord, context))[0], context);
  }
  const carried = [0, 1, 2].slice(0, original.spatialDimension).map((axis) => ({
    name: `stored coordinate ${axis}`,
    definition: `coord(<${original.source?.name}>)[${axis}]`,
  }));
  const names = carried.map(({ name }) => name);
  const marked = await context.evaluate({ ...pipeline, expressions: [...pipeline.expressions, ...carried] }, [
    ...context.variables,
    ...names,
  ]);
  const [point, reach] = await aimAt(marked, coord, context);
  const hit = (await zoneAt(marked, point, reach, context)) ?? (await nodeNear(marked, point, context));
  if (!hit) return undefined;
  const [stored] = await aimAt(
    original,
    [0, 1, 2].map((axis) => hit.values[names[axis]]?.[0]),
    context,
  );
  const node = await nodeNear(original, stored, context, hit.domain);
  return node && { ...node, values: hit.values };
}

function inWords(value: AttributeValue): string {
  if (typeof value === 'number') return shown(value);
  if (Array.isArray(value)) return `<${value.map(inWords).join(', ')}>`;
  return Object.entries(value as Attributes)
    .map(([name, part]) => `${name}: ${inWords(part)}`)
    .join(', ');
}

function linesFor(name: string, { kind, value }: Reading, centering: Centering, incident: number[]): string[] {
  if ((kind === 'nodal') === (centering === 'node') || typeof value === 'number' || Array.isArray(value)) {
    return [`${name}:  <${kind}> = ${inWords(value)}`];
  }
  return [
    `${name}:  <${kind}>`,
    ...incident.map((number) => `    (${number}) = ${inWords((value as Attributes)[number])}`),
  ];
}

function report(
  place: Place,
  found: Element,
  point: number[],
  centering: Centering,
  a: PickArguments,
  context: RunContext,
): QueryResult {
  const { name: mesh, domains = 1, firstDomainNumber = 0 } = context.original.source ?? {};
  const domain = domains > 1 && !isRebuilt(context) ? place.domain + firstDomainNumber : undefined;
  const [own, other] = centering === 'zone' ? ['Zone', 'Nodes'] : ['Node', 'Zones'];
  const filename = basename(context.pipeline.path);
  const readings = [...found.readings];
  const [first] = readings.filter(([, { kind }]) => kind !== 'material').map(([, { value }]) => value);
  const several = first && typeof first === 'object' && !Array.isArray(first);
  return {
    value: (several ? found.incident.flatMap((number) => first[number]) : (first ?? null)) as QueryResult['value'],
    text: [
      a.pick_letter ? `${a.pick_letter}:  ${filename}` : filename,
      domain === undefined ? mesh : `${mesh} domain ${domain}`,
      `Point: ${inWords(point)}`,
      `${own}:  ${place.element}`,
      `Incident ${other}:  ${found.incident.join(' ')}`,
      ...readings.flatMap(([name, reading]) => linesFor(name, reading, centering, found.incident)),
    ].join('\n'),
    details: {
      ...Object.fromEntries(readings.map(([name, { value }]) => [name, value])),
      filename,
      pick_letter: a.pick_letter,
      timestep: context.pipeline.state,
      point,
      [`${centering}_id`]: place.element,
      ...(domain !== undefined && { domain_id: domain }),
      [`incident_${other.toLowerCase()}`]: found.incident,
    },
  };
}

async function placeOf(
  input: Dataset,
  centering: Centering,
  a: PickArguments,
  context: RunContext,
): Promise<Place | undefined> {
  if (centering === 'node') return storedNodeAt(input, a.coord, context);
  return zoneAt(input, ...(await aimAt(input, a.coord, context)), context);
}

function pickQuery(name: string, centering: Centering, by: 'coord' | 'element'): Query {
  return {
    name,
    needs: (args) => argumentsOf(name, pickArguments, args).vars,
    async run(dataset, args, context) {
      const a = argumentsOf(name, pickArguments, args);
      if (args[by] === undefined) throw new FarglassError(`${name} needs the argument "${by}".`);
      const input = context.keep(dataset);
      const numbered = isRebuilt(context) ? input : context.original;
      const firstDomain = numbered.source?.firstDomainNumber ?? 0;
      const place =
        by === 'coord'
          ? await placeOf(input, centering, a, context)
          : { domain: Math.max(0, a.domain - firstDomain), element: a.element };
      if (!place) return { value: null, text: 'The point is not on the mesh.', details: {} };
      const names = [
        ...new Set((a.vars.length > 0 ? a.vars : ['default']).map((listed) => variableNamed(listed, input))),
      ];
      const [found] = await foldBlocks(
        inDomain(numbered, place.domain),
        context,
        'Reading the values',
        (block) =>
          block.domain === place.domain
            ? describeElement(block, centering, place.element, names, context.step)
            : undefined,
        (all) => (numbered.chunked && centering === 'node' && all.length > 1 ? [joinedNode(all)] : all.slice(0, 1)),
      );
      if (!found)
        throw new FarglassError(`${name}: domain ${place.domain + firstDomain} has no ${centering} ${place.element}.`);
      // A deferred expression has values only after the operators.
      for (const [late, values] of Object.entries(place.values ?? {})) {
        if (names.includes(late) && !found.readings.has(late))
          found.readings.set(late, { kind: centering === 'node' ? 'nodal' : 'zonal', value: asOneValue(values) });
      }
      const asked = by === 'coord' && centering === 'zone';
      const point = asked ? a.coord.slice(0, input.spatialDimension) : found.point.slice(0, numbered.spatialDimension);
      return report(place, found, point, centering, a, context);
    },
  };
}

export const PICKS: Query[] = [
  pickQuery('Pick', 'zone', 'coord'),
  pickQuery('ZonePick', 'zone', 'coord'),
  pickQuery('NodePick', 'node', 'coord'),
  pickQuery('PickByZone', 'zone', 'element'),
  pickQuery('PickByNode', 'node', 'element'),
];
