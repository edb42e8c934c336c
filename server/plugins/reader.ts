import type { StepInfo, Timeline } from '../../shared/protocol/catalog.ts';
import type { PluginModule } from '../../shared/protocol/plugins.ts';
import { noteFile } from '../file-stamps.ts';
import type { Block } from '../mesh/types.ts';
import type { Format } from '../readers/types.ts';
import {
  fieldFrom,
  meshFrom,
  type Numbers,
  numbersFrom,
  type PlainMesh,
  type PlainVariable,
  shapeOf,
} from './plain-blocks.ts';
import { runPlugin } from './run.ts';

interface Contents {
  dimension: 2 | 3;
  domains?: number;
  times?: Numbers;
  variables?: Record<string, Omit<PlainVariable, 'values'>>;
}

interface ReadOrder {
  state: number;
  domain: number;
  variables: string[];
}

interface ReaderCode {
  describe(path: string): Promise<Contents>;
  read(path: string, order: ReadOrder): Promise<{ mesh: PlainMesh; values?: Record<string, Numbers> }>;
}

const MESH = 'mesh';

export function pluginFormat(module: PluginModule): Format {
  const { name, extensions } = module.description;
  return {
    name,
    extensions,
    // Its extension outranks what our own readers would guess from the content.
    recognises: (_head, path) => extensions.some((extension) => path.toLowerCase().endsWith(extension)),
    async open(path) {
      const run = <Result>(use: (code: ReaderCode) => Promise<Result>): Promise<Result> => {
        noteFile(path);
        return runPlugin(module, use, path);
      };
      const { info, timeline } = await run(async (code) => checked(await code.describe(path)));
      return {
        format: name,
        timeline,
        step: async (state) => ({
          info,
          domain: async (_mesh, domain) => ({
            read: ({ variables }) => run((code) => readBlock(code, path, info, { state, domain, variables })),
          }),
        }),
      };
    },
  };
}

function checked(contents: Contents | undefined): { info: StepInfo; timeline: Timeline } {
  const { dimension, domains = 1, times = [], variables = {} } = contents ?? {};
  if (dimension !== 2 && dimension !== 3) throw new Error('describe must return a dimension of 2 or 3');
  if (!Number.isInteger(domains) || domains < 1) throw new Error(`there cannot be ${domains} domains`);
  if (Object.hasOwn(variables, MESH)) throw new Error(`"${MESH}" is the name of the mesh, and no variable may have it`);
  const steps = [...numbersFrom(times, 'times')];
  return {
    timeline: { timeSteps: Math.max(1, steps.length), times: steps, cycles: [] },
    info: {
      meshes: [{ name: MESH, spatialDimension: dimension, domains }],
      variables: Object.entries(variables).map(([name, shape]) => ({ name, mesh: MESH, ...shapeOf(shape, name) })),
      materials: [],
      expressions: [],
    },
  };
}

async function readBlock(code: ReaderCode, path: string, info: StepInfo, order: ReadOrder): Promise<Block> {
  const wanted = info.variables.filter(({ name }) => order.variables.includes(name));
  const read = await code.read(path, { ...order, variables: wanted.map(({ name }) => name) });
  const mesh = meshFrom(read?.mesh);
  const fields = wanted.map(
    ({ name, ...shape }) =>
      [name, fieldFrom({ ...shape, values: read.values?.[name] as Numbers }, name, mesh)] as const,
  );
  return { domain: order.domain, mesh, fields: new Map(fields) };
}
