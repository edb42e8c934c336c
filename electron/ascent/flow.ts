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
}

export interface FlowContext {
  source: Source;
  /** Those of the scene. Derived fields are added to them. */
  expressions: NamedExpression[];
  /** The bounds of a mesh after some operators, whose attributes are changes to the defaults. */
  measure(mesh: string, operators: Stage[]): Promise<Bounds>;
}

/** The data on its way through a pipeline. As in Ascent, a filter acts on one topology and passes the others on. */
export class Flow {
  private readonly derived = new Map<string, Field>();
  private readonly stages: (Stage & { mesh: string })[] = [];

  constructor(
    private readonly pipeline: string,
    private readonly context: FlowContext,
  ) {}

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

  bounds(mesh: string): Promise<Bounds> {
    return this.context.measure(mesh, this.operators(mesh));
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
    this.derived.set(name, { variable, mesh });
    return { variable, mesh };
  }
}

/** A filter whose parameters have been read. */
export type Filter = (flow: Flow) => unknown;
