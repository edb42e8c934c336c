/**
 * What an argument must be. `mesh` takes any variable and stands for its mesh; `constant` is a literal number, string
 * or list; `donor` is any value, and may come from another file, time or mesh; `history` is any value at every step.
 */
export type Parameter = 'scalar' | 'vector' | 'tensor' | 'any' | 'mesh' | 'material' | 'constant' | 'donor' | 'history';

export interface FunctionDefinition {
  name: string;
  aliases: string[];
  group: string;
  /** For completion and the manual, such as `atan2(y, x)`. */
  signature: string;
  help: string;
  parameters: Parameter[];
  /** How many of the parameters must be given. */
  required: number;
  /** The last parameter may repeat. */
  repeats: boolean;
  /** The components of the result, from those of the arguments and the mesh's dimension. */
  components(args: number[], spatialDimension: number): number;
}

type Components = number | FunctionDefinition['components'];
type Entry = [names: string, parameters: string, components: Components, help: string];

const likeFirst: Components = ([first]) => first;
const widest: Components = (args) => Math.max(...args);

const STEPS = 'v:history first:constant? last:constant? stride:constant?';

/** Parameters are written `name:kind`, with `?` after an optional one and `+` after one that repeats. */
const GROUPS: Record<string, Entry[]> = {
  Arithmetic: [
    ['abs', 'x:any', likeFirst, 'The absolute value.'],
    ['sqrt', 'x:any', likeFirst, 'The square root. A negative value is an error.'],
    ['sqr sq', 'x:any', likeFirst, 'The square.'],
    ['exp', 'x:any', likeFirst, 'e to the power x.'],
    ['ln', 'x:any fallback:scalar?', likeFirst, 'The natural logarithm, or the fallback where x is not positive.'],
    [
      'log10 log',
      'x:any fallback:scalar?',
      likeFirst,
      'The logarithm to base 10, or the fallback where x is not positive.',
    ],
    ['log10withmin', 'x:any least:scalar', likeFirst, 'The logarithm to base 10, but never less than least.'],
    ['floor', 'x:any', likeFirst, 'Rounded down.'],
    ['ceil', 'x:any', likeFirst, 'Rounded up.'],
    ['round', 'x:any', likeFirst, 'Rounded to the nearest whole number, halves away from zero.'],
    ['mod modulo', 'a:any b:any', widest, 'The remainder of a / b.'],
    ['min minimum', 'a:any b:any+', widest, 'The least, value by value.'],
    ['max maximum', 'a:any b:any+', widest, 'The greatest, value by value.'],
    [
      'divide',
      'a:any b:scalar fallback:scalar? tolerance:scalar?',
      likeFirst,
      'a / b, or the fallback (0) where b is within the tolerance (1e-16) of zero.',
    ],
  ],
  Trigonometry: [
    ['sin', 'x:any', likeFirst, 'The sine. Angles are in radians.'],
    ['cos', 'x:any', likeFirst, 'The cosine.'],
    ['tan', 'x:any', likeFirst, 'The tangent.'],
    ['asin', 'x:any', likeFirst, 'The inverse sine.'],
    ['acos', 'x:any', likeFirst, 'The inverse cosine.'],
    ['atan', 'x:any', likeFirst, 'The inverse tangent.'],
    ['atan2', 'y:any x:any', widest, 'The angle of the point (x, y).'],
    ['sinh', 'x:any', likeFirst, 'The hyperbolic sine.'],
    ['cosh', 'x:any', likeFirst, 'The hyperbolic cosine.'],
    ['tanh', 'x:any', likeFirst, 'The hyperbolic tangent.'],
    ['rad2deg', 'x:any', likeFirst, 'Radians to degrees.'],
    ['deg2rad', 'x:any', likeFirst, 'Degrees to radians.'],
  ],
  Logic: [
    [
      'if',
      'test:scalar then:any else:any',
      ([, a, b]) => Math.max(a, b),
      'Chooses value by value. Both branches are evaluated everywhere.',
    ],
    ['gt', 'a:scalar b:scalar', 1, '1 where a > b, else 0.'],
    ['ge gte', 'a:scalar b:scalar', 1, '1 where a ≥ b, else 0.'],
    ['lt', 'a:scalar b:scalar', 1, '1 where a < b, else 0.'],
    ['le lte', 'a:scalar b:scalar', 1, '1 where a ≤ b, else 0.'],
    ['eq equal equals', 'a:scalar b:scalar', 1, '1 where a = b, else 0.'],
    ['ne neq notequal notequals', 'a:scalar b:scalar', 1, '1 where a ≠ b, else 0.'],
    ['and', 'a:scalar b:scalar', 1, '1 where neither is 0.'],
    ['or', 'a:scalar b:scalar', 1, '1 where either is not 0.'],
    ['not', 'a:scalar', 1, '1 where a is 0.'],
    ['isnan', 'x:scalar', 1, '1 where x is not a number.'],
  ],
  Vectors: [
    ['magnitude', 'v:any', 1, 'The length.'],
    ['normalize', 'v:vector', 3, 'The unit vector, or zero where v is.'],
    ['dot', 'a:vector b:vector', 1, 'The dot product.'],
    ['cross', 'a:vector b:vector', 3, 'The cross product.'],
    ['array_compose', 'a:scalar+', (args) => args.length, 'An array variable made of scalars.'],
    ['array_decompose', 'array:any index:constant', 1, 'One component, counted from 0.'],
    ['array_sum', 'array:any', 1, 'The sum of the components.'],
  ],
  Tensors: [
    ['determinant det', 't:tensor', 1, 'The determinant.'],
    ['trace', 't:tensor', 1, 'The sum of the diagonal.'],
    ['transpose', 't:tensor', 9, 'The transpose.'],
    ['inverse', 't:tensor', 9, 'The inverse. A singular tensor is an error.'],
    ['eigenvalue', 't:tensor', 3, "The eigenvalues of the tensor's symmetric part, largest first."],
    ['eigenvector', 't:tensor', 9, 'The matching unit eigenvectors, as columns.'],
  ],
  Derivatives: [
    ['gradient', 's:scalar method:constant?', 3, 'The gradient. There is one method, so naming one has no effect.'],
    ['divergence', 'v:vector', 1, 'The divergence.'],
    ['curl', 'v:vector', (_args, dimension) => (dimension === 2 ? 1 : 3), 'The curl; a scalar in 2D.'],
    ['laplacian', 's:scalar', 1, 'The divergence of the gradient.'],
    [
      'q_criterion',
      'du:vector dv:vector dw:vector',
      1,
      "The Q criterion, from the gradients of a velocity's components.",
    ],
  ],
  Mesh: [
    ['coord coords', 'mesh:mesh', 3, 'The position of each node.'],
    ['zone_centers', 'mesh:mesh', 3, 'The mean position of the nodes of each zone.'],
    ['polar', 'mesh:mesh', 3, 'Radius, angle about z and angle from z of each node.'],
    ['polar_radius', 'mesh:mesh', 1, 'The distance from the origin.'],
    ['polar_theta', 'mesh:mesh', 1, 'The angle about the z axis, from -π to π.'],
    ['polar_phi', 'mesh:mesh', 1, 'The angle from the z axis.'],
    ['cylindrical', 'mesh:mesh', 3, 'Distance from the z axis, angle about it and z.'],
    ['cylindrical_radius', 'mesh:mesh axis:constant?', 1, 'The distance from the z axis, or from "x" or "y".'],
    ['cylindrical_theta', 'mesh:mesh', 1, 'The angle about the z axis, from -π to π.'],
    [
      'recenter',
      'v:any to:constant?',
      likeFirst,
      'Averages to "nodal" or "zonal"; by default to the other of the two.',
    ],
    ['volume volume2', 'mesh:mesh', 1, 'The volume of each 3D zone.'],
    ['area', 'mesh:mesh', 1, 'The area of each 2D zone.'],
    ['revolved_volume', 'mesh:mesh', 1, 'The volume that each 2D zone sweeps out about the x axis.'],
    ['zoneid', 'mesh:mesh', 1, "Each zone's number within its domain."],
    ['nodeid', 'mesh:mesh', 1, "Each node's number within its domain."],
    ['global_zoneid', 'mesh:mesh', 1, "Each zone's number, counting on through the domains."],
    ['global_nodeid', 'mesh:mesh', 1, "Each node's number, counting on through the domains."],
    ['nodal_constant point_constant', 'mesh:mesh value:any', ([, value]) => value, 'The same value at every node.'],
    [
      'zonal_constant cell_constant zone_constant',
      'mesh:mesh value:any',
      ([, value]) => value,
      'The same value in every zone.',
    ],
    ['time', 'mesh:mesh', 1, "The step's time."],
    ['cycle', 'mesh:mesh', 1, "The step's cycle."],
    ['timestep', 'mesh:mesh', 1, "The step's number, counted from 0."],
  ],
  Materials: [
    [
      'matvf',
      'materials:material which:constant',
      1,
      'The fraction of each zone that these materials fill: a number, a name or a list.',
    ],
    ['nmats', 'materials:material', 1, 'The number of materials in each zone.'],
    [
      'value_for_material val4mat',
      'v:any which:constant',
      likeFirst,
      "The material's own value of v where it is present, and 0 elsewhere.",
    ],
  ],
  'Other files and times': [
    [
      'conn_cmfe',
      'donor:donor mesh:mesh',
      likeFirst,
      'Copies values from a mesh with the same zones and nodes, such as <[-1]id:density>.',
    ],
    [
      'pos_cmfe',
      'donor:donor mesh:mesh fill:any',
      likeFirst,
      'Samples another mesh by position, with fill where the meshes do not overlap.',
    ],
    [
      'symm_plane',
      'v:any plane:constant',
      likeFirst,
      'v minus v at the mirror point, or 0 where that is off the mesh. The plane is [nx, ny, nz, px, py, pz].',
    ],
    ['symm_point', 'v:any point:constant', likeFirst, 'The same, mirrored through the point [x, y, z].'],
    ['average_over_time', STEPS, likeFirst, 'The mean of the steps, each with the same weight.'],
    ['sum_over_time', STEPS, likeFirst, 'The sum of the steps.'],
    ['min_over_time', STEPS, likeFirst, 'The least value of any step.'],
    ['max_over_time', STEPS, likeFirst, 'The greatest value of any step.'],
  ],
};

export const FUNCTIONS: FunctionDefinition[] = Object.entries(GROUPS).flatMap(([group, entries]) =>
  entries.map(([names, written, components, help]) => {
    const [name, ...aliases] = names.split(' ');
    const parts = written.split(' ').map((part) => /(\w+):(\w+)(.?)/.exec(part) as string[]);
    const shown = parts.map(([, label, , mark]) =>
      mark === '?' ? `[${label}]` : mark === '+' ? `${label}, ...` : label,
    );
    return {
      name,
      aliases,
      group,
      signature: `${name}(${shown.join(', ')})`,
      help,
      parameters: parts.map(([, , kind]) => kind as Parameter),
      required: parts.filter(([, , , mark]) => mark !== '?').length,
      repeats: written.endsWith('+'),
      components: typeof components === 'number' ? () => components : components,
    };
  }),
);

const BY_NAME = new Map(
  FUNCTIONS.flatMap((entry) => [entry.name, ...entry.aliases].map((name) => [name, entry] as const)),
);

export const findFunction = (name: string): FunctionDefinition | undefined => BY_NAME.get(name.toLowerCase());
