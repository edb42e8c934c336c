import { union } from '../../../shared/bounds.ts';
import { assignAttributes } from '../../../shared/definitions/assign.ts';
import { defaultsOf } from '../../../shared/definitions/fields.ts';
import { operatorDefinition } from '../../../shared/definitions/registry.ts';
import type { MeshInfo, StepInfo } from '../../../shared/protocol/catalog.ts';
import type { DrawItem, DrawRequest, QueryResult } from '../../../shared/protocol/engine.ts';
import type { DrawSummary, Piece } from '../../../shared/protocol/geometry.ts';
import { unpackPiece } from '../../../shared/protocol/piece-codec.ts';
import type { Pipeline, Stage } from '../../../shared/protocol/pipeline.ts';
import { gridOf, nodeCount, zoneCount } from '../../mesh/grid.ts';
import { layersOf } from '../../mesh/layers.ts';
import { meshBounds } from '../../mesh/measures/extents.ts';
import type { Block } from '../../mesh/types.ts';
import { openDatabase } from '../../readers/open.ts';
import type { Database, ReadRequest } from '../../readers/types.ts';
import { evaluate } from '../evaluate.ts';
import { foldBlocks } from '../parts.ts';
import { Sources } from '../sources.ts';
import { inSession, type Member, runTask, type Task } from '../tasks.ts';
import { Mailbox, TreeTeam } from '../team.ts';
import type { Team } from '../types.ts';

/** Runs the same work on every member of a team in this thread. The first failure stops the others. */
export async function inTeam<Result>(
  size: number,
  work: (team: Team, signal: AbortSignal) => Promise<Result>,
): Promise<Result[]> {
  const mailboxes = Array.from({ length: size }, () => new Mailbox());
  const stops = mailboxes.map(() => new AbortController());
  try {
    return await Promise.all(
      mailboxes.map((mailbox, index) => {
        const { signal } = stops[index];
        const team = new TreeTeam(
          { index, size },
          mailbox,
          async (letter) => mailboxes[letter.to].deliver(letter),
          signal,
        );
        return work(team, signal);
      }),
    );
  } finally {
    for (const stop of stops) stop.abort();
  }
}

/** A block is one domain of the mesh named `mesh`. */
type MadeUpBlock = Block & { level?: number };

/** A database of steps that are lists of blocks. Step n has time n / 2 and cycle 10 n. */
export function madeUpDatabase(
  steps: MadeUpBlock[][],
  onRead?: (domain: number, request: ReadRequest) => void,
): Database {
  const states = steps.map((_, state) => state);
  return {
    format: 'made up',
    timeline: { timeSteps: steps.length, times: states.map((n) => n / 2), cycles: states.map((n) => n * 10) },
    step: async (state) => ({
      info: describe(steps[state]),
      async domain(_mesh, index) {
        const block = steps[state][index];
        return {
          level: block.level,
          dimensions: block.mesh.kind === 'unstructured' || block.materials ? undefined : gridOf(block.mesh).nodes,
          size:
            block.mesh.kind === 'unstructured'
              ? { zones: zoneCount(block.mesh), nodes: nodeCount(block.mesh) }
              : undefined,
          async read(request) {
            onRead?.(index, request);
            const fields = new Map([...block.fields].filter(([name]) => request.variables.includes(name)));
            if (!request.slab) return { ...block, fields };
            return { ...layersOf({ ...block, fields }, request.slab), firstZone: undefined, firstNode: undefined };
          },
        };
      },
    }),
  };
}

function describe(blocks: Block[]): StepInfo {
  const bounds = blocks.map(({ mesh }) => meshBounds(mesh)).reduce(union, null);
  const mesh: MeshInfo = {
    name: 'mesh',
    spatialDimension: bounds?.[4] === bounds?.[5] ? 2 : 3,
    domains: blocks.length,
  };
  const fields = new Map(blocks.flatMap((block) => [...block.fields]));
  const sets = blocks.flatMap((block) => [...(block.materials ?? [])]);
  return {
    meshes: [mesh],
    variables: [...fields].map(([name, { centering, components }]) => ({ name, mesh: 'mesh', centering, components })),
    materials: [...new Map(sets).keys()].map((name) => {
      const count = Math.max(...sets.filter(([other]) => other === name).flatMap(([, set]) => [...set.materials])) + 1;
      const materials = Array.from({ length: count }, (_, at) => ({ number: at + 1, name: String(at + 1) }));
      return { name, mesh: 'mesh', materials };
    }),
    expressions: [],
  };
}

/** An operator with VisIt's defaults and these fields assigned in order. */
export function operator(type: string, fields: Record<string, unknown> = {}): Stage {
  const definition = operatorDefinition(type);
  return { type, attributes: assignAttributes(definition, defaultsOf(definition.fields), fields) };
}

interface RigOptions {
  members?: number;
  /** Lower it to cut small blocks into slabs, or into chunks of half as many zones. */
  slabNodes?: number;
  cacheBytes?: number;
  /** Further made-up sources, by path. Any other path is opened as a file. */
  others?: Record<string, Database>;
}

type PipelineSpec = Partial<Pipeline> & { variable: string };

/** An engine in this thread, on blocks, a database or a file. Its caches last from call to call. */
export class Rig {
  readonly sources: Sources[];
  private readonly path: string;

  constructor(
    source: MadeUpBlock[] | Database | string,
    private readonly options: RigOptions = {},
  ) {
    const { members = 1, cacheBytes = 2 ** 30, others } = options;
    this.path = typeof source === 'string' ? source : 'made-up';
    const databases: Record<string, Database> = { ...others };
    if (typeof source !== 'string') databases[this.path] = Array.isArray(source) ? madeUpDatabase([source]) : source;
    const open = async (path: string) => databases[path] ?? openDatabase(path);
    this.sources = Array.from({ length: members }, () => new Sources(open, cacheBytes));
  }

  pipeline(spec: PipelineSpec): Pipeline {
    return { path: this.path, state: 0, expressions: [], operators: [], ...spec };
  }

  async run(task: Task, onItem: (item: DrawItem) => unknown = () => {}): Promise<any> {
    return this.onMembers((member) => runTask(task, member), onItem);
  }

  query(name: string, spec: PipelineSpec, args = {}): Promise<QueryResult> {
    return this.run({ method: 'query', request: { pipeline: this.pipeline(spec), name, args } });
  }

  /** The value of a query. */
  async value(name: string, spec: PipelineSpec, args = {}): Promise<any> {
    return (await this.query(name, spec, args)).value;
  }

  /** `pieces` are the final ones, without drafts. */
  async draw<Kind extends Piece = Piece>(
    type: string,
    spec: PipelineSpec,
    attributes = {},
    options: Partial<DrawRequest> = {},
  ): Promise<{ summary: DrawSummary; pieces: Kind[]; items: DrawItem[] }> {
    const items: DrawItem[] = [];
    const request = {
      pipeline: this.pipeline(spec),
      plot: { type, attributes },
      triangleBudget: 1e8,
      lossless: true,
      ...options,
    };
    const summary = await this.run({ method: 'draw', request }, (item) => items.push(item));
    const packed = items.flatMap((item) => (item.kind === 'piece' && item.draft === undefined ? [item.packed] : []));
    return { summary, items, pieces: (await Promise.all(packed.map(unpackPiece))) as Kind[] };
  }

  /** The blocks after the operators, in order. */
  blocks(spec: PipelineSpec, variables: string[] = []): Promise<Block[]> {
    return this.onMembers((member) =>
      inSession(member, async (session) => {
        const { dataset } = await evaluate(this.pipeline(spec), variables, session);
        return foldBlocks(
          dataset,
          session,
          'Collecting',
          (block) => block,
          (blocks) => blocks,
        );
      }),
    );
  }

  private async onMembers<Result>(work: (member: Member) => Promise<Result>, onItem?: (item: DrawItem) => unknown) {
    const [result] = await inTeam(this.sources.length, (team, signal) =>
      work({
        team,
        signal,
        sources: this.sources[team.index],
        slabNodes: this.options.slabNodes,
        emit: async (item) => void (await onItem?.(item)),
        progress: () => {},
      }),
    );
    return result;
  }
}
