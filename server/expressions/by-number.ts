import { FarglassError } from '../../shared/errors.ts';
import type { Centering } from '../../shared/protocol/catalog.ts';
import type { NumericArray, Range } from '../../shared/values.ts';
import { withField } from '../mesh/fields.ts';
import { rangeOfValues } from '../mesh/measures/extents.ts';
import type { Block } from '../mesh/types.ts';
import { foldBlocks, forEachBlock, mapFields } from '../pipeline/parts.ts';
import type { Dataset } from '../pipeline/types.ts';
import { valuesByNumber } from './chunk-values.ts';
import { donorDataset } from './donor.ts';
import { storedNumbers } from './mesh-functions.ts';
import type { TeamCall, TeamFunction } from './team-function.ts';

/* The functions that go by the numbers which the files give to zones and nodes. */

/** The values of a run of one domain's zones or nodes. */
interface Run {
  domain: number;
  span: Range;
  values: NumericArray;
}

const spanOf = (block: Block, centering: Centering): Range =>
  rangeOfValues(storedNumbers(block, centering).values) ?? [0, -1];

/** Collective. How many zones or nodes each domain has. */
function domainSizes(dataset: Dataset, centering: Centering, { context }: TeamCall): Promise<number[]> {
  const measure = (block: Block): [number, number] => [block.domain, spanOf(block, centering)[1] + 1];
  return foldBlocks(dataset, context, 'Counting', measure, (ends) => {
    const sizes: number[] = [];
    for (const [domain, end] of ends) sizes[domain] = Math.max(sizes[domain] ?? 0, end);
    return Array.from(sizes, (size) => size ?? 0);
  });
}

/** Collective. The call's mesh with every domain and no operator. */
const wholeMesh = ({ mesh, context }: TeamCall): Promise<Dataset> =>
  context.evaluate({
    path: context.pipeline.path,
    state: context.pipeline.state,
    variable: mesh,
    expressions: [],
    operators: [],
  });

const globalNumbers =
  (centering: Centering): TeamFunction =>
  async (call) => {
    const offsets = [0];
    for (const size of await domainSizes(await wholeMesh(call), centering, call))
      offsets.push(offsets[offsets.length - 1] + size);
    return mapFields(call.dataset, (block) =>
      withField(block, call.as, storedNumbers(block, centering, offsets[block.domain])),
    );
  };

const newNodesRefused = (): FarglassError =>
  new FarglassError('conn_cmfe cannot follow nodes that an operator has made.', {
    hint: 'Use pos_cmfe, or do not defer it.',
  });

const conn_cmfe: TeamFunction = async (call) => {
  const { dataset, as, context } = call;
  const { team } = context;
  const donor = await donorDataset(call);
  const runs: Run[] = [];
  let shape: { centering: Centering; components: number } | undefined;
  await forEachBlock(donor, context, 'Reading the other mesh', (block) => {
    const field = block.fields.get(donor.variable);
    if (!field) return;
    shape = { centering: field.centering, components: field.components };
    runs.push({ domain: block.domain, span: spanOf(block, field.centering), values: field.values });
  });
  const agreed = await team.allReduce(shape, (a, b) => a ?? b);
  if (!agreed) throw new FarglassError(`conn_cmfe found no values in ${call.donor?.text}.`);
  const { centering, components } = agreed;
  await requireSameSizes(call, donor, centering);
  if (dataset.chunked || donor.chunked) {
    const numbersOf = (block: Block): Uint32Array => {
      const { values } = storedNumbers(block, centering);
      if (values.includes(-1)) throw newNodesRefused();
      return new Uint32Array(values);
    };
    const valuesOf = await valuesByNumber(dataset, donor, agreed, numbersOf, context);
    return mapFields(dataset, (block, part, place) => {
      const values = valuesOf(part, place);
      return values ? withField(block, as, { ...agreed, values }) : block;
    });
  }

  const wanted: Omit<Run, 'values'>[] = [];
  await forEachBlock(dataset, context, 'Matching the meshes', (block) =>
    wanted.push({ domain: block.domain, span: spanOf(block, centering) }),
  );
  const runsIn = byDomain(runs);
  const outgoing = (await team.allGather(wanted)).map((wishes) => {
    const needed = wishes.flatMap(({ domain, span }) =>
      (runsIn.get(domain) ?? []).filter((run) => run.span[0] <= span[1] && span[0] <= run.span[1]),
    );
    return needed.length > 0 ? [...new Set(needed)] : null;
  });
  const received = byDomain((await team.exchange(outgoing)).flatMap((sent) => sent ?? []));

  return mapFields(dataset, (block) => {
    const sources = received.get(block.domain);
    if (!sources) return block;
    const numbers = storedNumbers(block, centering).values;
    const values = new Float64Array(numbers.length * components);
    let run: Run | undefined = sources[0];
    for (let at = 0; at < numbers.length; at++) {
      const number = numbers[at];
      if (number < run.span[0] || number > run.span[1])
        run = sources.find(({ span }) => number >= span[0] && number <= span[1]);
      if (!run) throw newNodesRefused();
      for (let c = 0; c < components; c++)
        values[at * components + c] = run.values[(number - run.span[0]) * components + c];
    }
    return withField(block, as, { centering, components, values });
  });
};

function byDomain(runs: Run[]): Map<number, Run[]> {
  const groups = new Map<number, Run[]>();
  for (const run of runs) groups.set(run.domain, [...(groups.get(run.domain) ?? []), run]);
  return groups;
}

async function requireSameSizes(call: TeamCall, donor: Dataset, centering: Centering): Promise<void> {
  const theirs = await domainSizes(donor, centering, call);
  const ours = await domainSizes(await wholeMesh(call), centering, call);
  const odd = ours.findIndex((size, domain) => size !== theirs[domain]);
  if (odd < 0 && ours.length === theirs.length) return;
  const difference =
    ours.length === theirs.length
      ? `${theirs[odd]} ${centering}s${ours.length > 1 ? ` in domain ${odd}` : ''}, and this mesh has ${ours[odd]}`
      : `${theirs.length} domains, and this mesh has ${ours.length}`;
  throw new FarglassError(`conn_cmfe needs the same mesh, but "${call.donor?.text}" has ${difference}.`, {
    hint: 'pos_cmfe samples by position.',
  });
}

export const BY_NUMBER: Record<string, TeamFunction> = {
  conn_cmfe,
  global_zoneid: globalNumbers('zone'),
  global_nodeid: globalNumbers('node'),
};
