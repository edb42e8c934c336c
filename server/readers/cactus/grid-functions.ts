import { toFailure } from '../../../shared/errors.ts';
import type { MeshInfo, VariableInfo } from '../../../shared/protocol/catalog.ts';
import { latestAt } from '../../horizons/series.ts';
import { nodeCount } from '../../mesh/grid.ts';
import { once } from '../../promises.ts';
import type { Content } from '../assembly/contents.ts';
import { emptyDomain } from '../assembly/pieces.ts';
import { vectorsOf } from '../carpet/open.ts';
import { cannotRead } from '../io/failures.ts';
import type { Domain, Step } from '../types.ts';
import type { Family, Member } from './grid-families.ts';

/** Gives the domains of one member's variables at one iteration. */
type Opener = (index: number) => Promise<Domain>;

interface Grid {
  axes: string;
  /** As the Carpet reader names it. */
  mesh: MeshInfo;
  variables: Map<string, { centering: VariableInfo['centering']; open: Opener }>;
}

/** A run's grid functions at any time, each as last written. Those on one grid share a mesh, so they can be combined. */
export function gridFunctions(families: Family[]): (time: number, notes: string[]) => Promise<Content[]> {
  const latest = new Map<Member, { cycle: number; read: () => Promise<Step> }>();
  // Horizons are written far more often than grids, so many steps in a row ask for the same one.
  const stepOf = (member: Member, cycle: number): Promise<Step> => {
    const known = latest.get(member);
    const read = known?.cycle === cycle ? known.read : once(() => readStep(member, cycle));
    latest.set(member, { cycle, read });
    return read();
  };
  return async (time, notes) => {
    const grids = new Map<string, Grid>();
    for (const { axes, members, first } of families) {
      const { times, cycles } = first.timeline;
      const state = latestAt(times, time);
      const cycle = cycles[Math.max(state, 0)];
      // A step that fails still lists its variables, and fails only their plots.
      const step = await stepOf(members[0], cycle).catch((error) => {
        notes.push(toFailure(error).message);
        return first.step(0).catch(() => undefined);
      });
      if (!step) continue;
      notes.push(...(step.notes ?? []));
      const add = (member: Member, mesh: MeshInfo, names: string[], centering: VariableInfo['centering']): void => {
        const open: Opener = async (index) =>
          state < 0 ? emptyDomain(index) : (await stepOf(member, cycle)).domain(mesh.name, index);
        const isArray = mesh.name.startsWith('Carpet array');
        const key = JSON.stringify([axes, state < 0 || cycle, mesh, centering, isArray && member.path]);
        const grid = grids.get(key) ?? { axes, mesh, variables: new Map() };
        grids.set(key, grid);
        for (const name of names) grid.variables.set(name, { centering, open });
      };
      for (const [at, mesh] of step.info.meshes.entries()) {
        const own = step.info.variables.filter((variable) => variable.mesh === mesh.name);
        const { centering } = own[0];
        add(
          members[0],
          mesh,
          own.map(({ name }) => name),
          centering,
        );
        for (const member of at === 0 ? members.slice(1) : []) {
          if (mesh.spatialDimension > 1) add(member, mesh, member.variables, centering);
          else for (const name of member.variables) add(member, { ...mesh, name }, [name], centering);
        }
      }
    }
    const taken = new Set<string>();
    return [...grids.values()].flatMap((grid) => contentOf(grid, taken));
  };
}

async function readStep(member: Member, cycle: number): Promise<Step> {
  const database = await member.open();
  const state = database.timeline.cycles.indexOf(cycle);
  if (state < 0) throw cannotRead(member.path, `neither it nor its restarts have iteration ${cycle}`);
  return database.step(state);
}

/** Planes and lines have their axes before their names. A variable that two files hold is taken from the first. */
function contentOf({ axes, mesh, variables: all }: Grid, taken: Set<string>): Content[] {
  const prefix = axes && `${axes}/`;
  const variables = new Map(
    [...all].map(([name, one]) => [prefix + name, one] as const).filter(([name]) => !taken.has(name)),
  );
  if (variables.size === 0) return [];
  let name = prefix + mesh.name;
  for (let count = 2; taken.has(name); count++) name = `${prefix}${mesh.name} ${count}`;
  for (const used of [name, ...variables.keys()]) taken.add(used);
  const [{ open: first }] = variables.values();
  const domain = async (index: number): Promise<Domain> => ({
    ...(await first(index)),
    async read(request) {
      const wanted = request.variables.filter((variable) => variables.has(variable));
      const openers = new Set(wanted.flatMap((variable) => variables.get(variable)?.open ?? []));
      const blocks = [];
      for (const open of openers.size > 0 ? openers : [first]) {
        const own = wanted.filter((variable) => variables.get(variable)?.open === open);
        const stored = own.map((variable) => variable.slice(prefix.length));
        blocks.push(await (await open(index)).read({ ...request, variables: stored }));
      }
      const [block] = blocks;
      if (blocks.some((other) => nodeCount(other.mesh) !== nodeCount(block.mesh)))
        throw new Error(`${wanted.join(' and ')} were written on different grids`);
      const fields = blocks.flatMap((one) =>
        [...one.fields].map(([stored, field]) => [prefix + stored, field] as const),
      );
      return { ...block, fields: new Map(fields) };
    },
  });
  return [
    {
      mesh: { ...mesh, name },
      variables: [...variables].map(([variable, { centering }]) => ({
        name: variable,
        mesh: name,
        centering,
        components: 1,
      })),
      expressions: vectorsOf(variables, axes || 'xyz'),
      domain,
    },
  ];
}
