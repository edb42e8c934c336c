import { FarglassError } from '../errors.ts';
import type { NamedExpression, StepInfo } from '../protocol/catalog.ts';
import { suggest } from '../text.ts';
import { FUNCTIONS, type FunctionDefinition, findFunction, type Parameter } from './functions.ts';
import { operatorVariable } from './operator-variables.ts';
import { parseExpression } from './parse.ts';
import { binaryShape, composedShape, indexedShape, isVector } from './shapes.ts';
import { type Expression, ExpressionError, type Span } from './syntax.ts';
import { type Constant, shapeName, type Term } from './terms.ts';

const MAX_DEFINITION_DEPTH = 64;

/** Looks names up in one time step: the user's expressions first, then the file's variables and expressions. */
export class Resolver {
  private readonly resolved = new Map<string, Term>();
  /** The definitions being read, outermost first, and their texts. */
  private readonly underway: string[] = [];
  private readonly texts: string[] = [];

  constructor(
    readonly info: StepInfo & { notes?: string[] },
    private readonly expressions: NamedExpression[],
  ) {}

  get names(): string[] {
    const { variables, expressions, meshes, materials } = this.info;
    return [
      ...new Set([...variables, ...this.expressions, ...expressions, ...meshes, ...materials].map(({ name }) => name)),
    ];
  }

  /** Undefined for an unknown name. A faulty definition throws, quoting its text. */
  named(name: string): Term | undefined {
    // Within its own definition a name means the file's variable, so `density = density * 1000` works.
    if (this.underway.includes(name)) return this.stored(name);
    const term =
      this.resolved.get(name) ??
      this.defined(name, this.expressions) ??
      this.stored(name) ??
      this.defined(name, this.info.expressions) ??
      this.magnitude(name) ??
      this.operatorInput(name);
    if (term) this.resolved.set(name, term);
    return term;
  }

  /** Throws an ExpressionError for a fault in this text itself. */
  definition(name: string, text: string): Term {
    if (this.underway.length >= MAX_DEFINITION_DEPTH) {
      throw new FarglassError(
        `The expression "${this.underway[0]}" leads through more than ${MAX_DEFINITION_DEPTH} others.`,
      );
    }
    this.underway.push(name);
    this.texts.push(text);
    try {
      return this.term(parseExpression(text));
    } finally {
      this.underway.pop();
      this.texts.pop();
    }
  }

  private term(node: Expression): Term {
    switch (node.kind) {
      case 'number':
        return { kind: 'number', value: node.value, components: 1 };
      case 'string':
      case 'list':
        throw new ExpressionError(
          `A ${node.kind} cannot be used as a value.`,
          node,
          'A name with spaces goes in angle brackets: <my variable>.',
        );
      case 'variable':
        return this.variable(node);
      case 'negate':
        return apply('negate', [this.value(node.operand)], node, ([only]) => only);
      case 'binary':
        return apply(node.operator, [this.value(node.left), this.value(node.right)], node, ([a, b]) =>
          binaryShape(node.operator, a, b),
        );
      case 'compose':
        return apply(
          'compose',
          node.parts.map((part) => this.value(part)),
          node,
          composedShape,
        );
      case 'index':
        return apply('index', [this.value(node.operand), constant(node.index)], node, ([of]) =>
          indexedShape(of, node.index),
        );
      case 'call':
        return this.call(node);
    }
  }

  private defined(name: string, among: NamedExpression[]): Term | undefined {
    const text = among.findLast((expression) => expression.name === name)?.definition;
    try {
      return text === undefined ? undefined : this.definition(name, text);
    } catch (error) {
      throw error instanceof ExpressionError ? error.quoting(name, text ?? '') : error;
    }
  }

  private stored(name: string): Term | undefined {
    const variable = this.info.variables.find((entry) => entry.name === name);
    if (variable) return { kind: 'variable', name, mesh: variable.mesh, components: variable.components };
    const material = this.info.materials.find((entry) => entry.name === name);
    if (material) return { kind: 'material', name, mesh: material.mesh, components: 0 };
    return this.info.meshes.some((mesh) => mesh.name === name)
      ? { kind: 'mesh', mesh: name, components: 0 }
      : undefined;
  }

  /** VisIt gives every vector a scalar of this name. */
  private magnitude(name: string): Term | undefined {
    const vector = name.endsWith('_magnitude') ? this.named(name.slice(0, -'_magnitude'.length)) : undefined;
    if (!vector || (vector.components ?? 3) < 2) return undefined;
    return { kind: 'apply', name: 'magnitude', args: [vector], mesh: vector.mesh, components: 1 };
  }

  private operatorInput(name: string): Term | undefined {
    const made = operatorVariable(name);
    return made && this.named(made.input);
  }

  private variable(node: Expression & { kind: 'variable' }): Term {
    if (node.elsewhere) {
      const hint = 'Bring it onto this mesh with conn_cmfe(<...>, mesh) or pos_cmfe(<...>, mesh, 0).';
      throw new ExpressionError('A variable of another file or time cannot be used directly.', node, hint);
    }
    const term = this.named(node.name);
    if (term) return term;
    if (this.underway.includes(node.name)) {
      const circle = [...this.underway.slice(this.underway.indexOf(node.name)), node.name];
      throw new ExpressionError(`"${node.name}" is defined by itself: ${circle.join(' → ')}.`, node);
    }
    throw new ExpressionError(`There is no variable "${node.name}".`, node, suggest(node.name, this.names));
  }

  private value(node: Expression): Term {
    const term = this.term(node);
    if (term.components !== 0) return term;
    const hint =
      term.kind === 'mesh' ? 'coord(mesh) gives its positions.' : 'matvf(materials, 1) gives a volume fraction.';
    throw new ExpressionError(`A ${term.kind} has no values of its own.`, node, hint);
  }

  private call(node: Expression & { kind: 'call' }): Term {
    const definition = findFunction(node.name);
    if (!definition) {
      const hint = suggest(
        node.name,
        FUNCTIONS.map(({ name }) => name),
      );
      throw new ExpressionError(
        `Farglass has no function "${node.name}".`,
        { start: node.start, end: node.start + node.name.length },
        hint,
      );
    }
    const { name, parameters, required, repeats, signature } = definition;
    if (node.args.length < required || (!repeats && node.args.length > parameters.length)) {
      const given = `${node.args.length} argument${node.args.length === 1 ? '' : 's'}`;
      throw new ExpressionError(`${name} does not take ${given}; write ${signature}.`, node);
    }
    const args = node.args.map(({ value }, i) =>
      this.argument(value, parameters[Math.min(i, parameters.length - 1)], definition),
    );
    const mesh = this.info.meshes.find((entry) => args.some((arg) => arg.mesh === entry.name));
    return apply(name, args, node, (shapes) => definition.components(shapes, mesh?.spatialDimension ?? 3));
  }

  private argument(node: Expression, parameter: Parameter, { signature }: FunctionDefinition): Term {
    const refuse = (wanted: string): never => {
      throw new ExpressionError(`${signature} needs ${wanted} here.`, node);
    };
    if (parameter === 'constant') return constant(literal(node) ?? refuse('a number, a quoted name or a list of them'));
    if (parameter === 'donor') return this.donor(node);
    if (parameter === 'history') return { ...this.donor(node), mesh: this.value(node).mesh };
    if (parameter === 'mesh') return { kind: 'mesh', mesh: this.term(node).mesh ?? refuse('a mesh'), components: 0 };
    if (parameter === 'material') {
      const term = this.term(node);
      return term.kind === 'material' ? term : refuse('a material variable');
    }
    const term = this.value(node);
    const { components } = term;
    const fits =
      components === null ||
      {
        any: true,
        scalar: components === 1,
        vector: isVector(components),
        tensor: components === 9 || components === 6,
      }[parameter];
    return fits ? term : refuse(`a ${parameter}, not ${shapeName(components)},`);
  }

  private donor(node: Expression): Term {
    const within = [...this.underway];
    if (node.kind !== 'variable') {
      const text = this.texts[this.texts.length - 1].slice(node.start, node.end);
      return { kind: 'donor', text, isName: false, within, components: this.value(node).components };
    }
    const { name, elsewhere } = node;
    if (elsewhere?.host && elsewhere.host !== 'localhost') {
      throw new ExpressionError(`An engine reads only its own host's files, so leave out "@${elsewhere.host}".`, node);
    }
    // Another step of this source is taken to hold what this one does.
    const here = elsewhere ? !elsewhere.file && this.named(name) : this.value(node);
    return { kind: 'donor', text: name, isName: true, within, elsewhere, components: here ? here.components : null };
  }
}

const constant = (value: Constant): Term => ({ kind: 'constant', value, components: 0 });

function literal(node: Expression): Constant | undefined {
  if (node.kind === 'number' || node.kind === 'string') return node.value;
  // VisIt lets a word such as nodal go without quotes.
  if (node.kind === 'variable') return node.name;
  const items = (node.kind === 'list' ? node.items : node.kind === 'compose' ? node.parts : []).map(literal);
  return items.length > 0 && items.every((item) => item !== undefined) ? items.flat() : undefined;
}

function apply(name: string, args: Term[], span: Span, shape: (components: number[]) => number | string): Term {
  const meshes = [...new Set(args.flatMap(({ mesh }) => mesh ?? []))];
  if (meshes.length > 1) {
    const hint = 'Bring one onto the other with pos_cmfe or conn_cmfe.';
    throw new ExpressionError(
      `This combines values on the different meshes "${meshes[0]}" and "${meshes[1]}".`,
      span,
      hint,
    );
  }
  const components = args.every((arg) => arg.components !== null)
    ? shape(args.map((arg) => arg.components ?? 0))
    : certain(args, shape);
  if (typeof components === 'string') throw new ExpressionError(components, span);
  return { kind: 'apply', name, args, mesh: meshes[0], components };
}

/** The result's components, if they are the same whatever an unknown argument turns out to be. */
function certain(args: Term[], shape: (components: number[]) => number | string): number | null {
  const outcomes = [1, 3]
    .map((guess) => shape(args.map((arg) => arg.components ?? guess)))
    .filter((outcome) => typeof outcome === 'number');
  return new Set(outcomes).size === 1 ? outcomes[0] : null;
}
