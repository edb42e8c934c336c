import type { Attributes } from '../../shared/definitions/fields.ts';
import { FarglassError } from '../../shared/errors.ts';
import { Resolver } from '../../shared/expressions/resolve.ts';
import { requireVariable } from '../../shared/expressions/variables.ts';
import type { NamedExpression } from '../../shared/protocol/catalog.ts';
import type { Stage } from '../../shared/protocol/pipeline.ts';
import type { Source } from '../../shared/scene/document.ts';
import { suggest } from '../../shared/text.ts';
import type { Bounds } from '../../shared/values.ts';

/** A field of the actions file as a variable or expression of ours. */
export interface Field {
  variable: string;
  mesh: string;
  /** Attributes for a Pseudocolor plot of it. */
  look?: Attributes;
}

export interface FlowContext {
  source: Source;
  /** Those of the scene. Derived fields are added to them. */
  expressions: NamedExpression[];
  state: number;
  cycle?: number;
  /** A query's numbers after some operators, whose attributes are changes to the defaults. */
  measure(query: string, variable: string, operators: Stage[]): Promise<number[]>;
}

/** The data on its way through a pipeline. As in Ascent, a filter acts on one topology and passes the others on. */
export class Flow {
  private readonly derived = new Map<string, Field>();
  private readonly stages: (Stage & { mesh: string })[] = [];

  constructor(
    private readonly pipeline: string,
    private readonly context: FlowContext,
  ) {}

  get moment(): { cycle: number; time: number } {
    const { info } = this.context.source;
    const { state, cycle = info.cycles[state] ?? state } = this.context;
    return { cycle, time: info.times[state] ?? (info.timeSteps === 1 ? info.time : undefined) ?? cycle };
  }

  /** The data before any filter that changes the mesh. */
  published(): Flow {
    const flow = new Flow(this.pipeline, this.context);
    for (const [name, field] of this.derived) flow.name(name, field);
    return flow;
  }

  field(name: string): Field {
    const { source, expressions } = this.context;
    const known = this.derived.get(name);
    if (known) return known;
    const variable = source.info.variables.find(({ storedName }) => storedName === name)?.name ?? name;
    const { mesh } = requireVariable(variable, new Resolver(source.info, expressions), source.path);
    return { variable, mesh: mesh ?? this.mesh() };
  }

  /** The only mesh serves under any name, since files of other formats have no topologies. */
  mesh(topology?: string): string {
    const { path, info } = this.context.source;
    const names = info.meshes.filter(({ spatialDimension }) => spatialDimension > 1).map(({ name }) => name);
    const found = names.length === 1 || !topology ? names[0] : names.find((name) => name === topology);
    if (found !== undefined) return found;
    throw new FarglassError(`${path} has no topology "${topology ?? 'at all'}".`, {
      code: 'unknown-variable',
      hint: suggest(topology ?? '', names),
    });
  }

  operators(mesh: string): Stage[] {
    return this.stages.filter((stage) => stage.mesh === mesh).map(({ type, attributes }) => ({ type, attributes }));
  }

  operate(mesh: string, type: string, attributes: Attributes): void {
    this.stages.push({ mesh, type, attributes });
  }

  async bounds(mesh: string): Promise<Bounds> {
    const extents = await this.context.measure('SpatialExtents', mesh, this.operators(mesh));
    return [0, 1, 2, 3, 4, 5].map((i) => extents[i] ?? 0) as Bounds;
  }

  async reduce(query: string, mesh: string, definition: string): Promise<number> {
    const { variable } = this.derive('reduced', mesh, definition);
    return (await this.context.measure(query, variable, this.operators(mesh)))[0];
  }

  name(name: string, field: Field): void {
    this.derived.set(name, field);
  }

  /** Adds a field, computed from what the filters so far have left. Two pipelines may give one name two meanings. */
  derive(name: string, mesh: string, definition: string): Field {
    const { source, expressions } = this.context;
    const taken = new Set(new Resolver(source.info, expressions).names);
    const isSame = (variable: string): boolean =>
      expressions.some((other) => other.name === variable && other.definition === definition);
    let variable = name;
    for (let tries = 1; taken.has(variable) && !isSame(variable); tries++)
      variable = `${name} (${this.pipeline}${tries > 1 ? ` ${tries}` : ''})`;
    if (!isSame(variable)) expressions.push({ name: variable, definition });
    if (this.operators(mesh).length > 0) this.operate(mesh, 'DeferExpression', { exprs: [variable] });
    this.name(name, { variable, mesh });
    return { variable, mesh };
  }
}

/** A filter whose parameters have been read. */
export type Filter = (flow: Flow) => unknown;
