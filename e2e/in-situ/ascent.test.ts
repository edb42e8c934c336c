import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readActions } from '../../electron/ascent/actions.ts';
import { actionsSetup } from '../../electron/ascent/setup.ts';
import { imageName, insideFolder } from '../../electron/follow/image-names.ts';
import { Rig } from '../../server/pipeline/testing/in-process.ts';
import { describeSource } from '../../server/readers/open.ts';
import { FarglassError } from '../../shared/errors.ts';
import type { Scene } from '../../shared/scene/document.ts';
import { requestFor } from '../../shared/scene/requests.ts';
import { scratchFolder } from '../support/cli.ts';
import { corpusFolder } from '../support/needs.ts';
import { writeCube } from './support.ts';

const path = writeCube(join(scratchFolder(), 'cube.vtk'), 30, 16);
const rig = new Rig(path);
const read = (actions: unknown) =>
  readActions('a.json', Buffer.from(typeof actions === 'string' ? actions : JSON.stringify(actions)));
const xyz = (x: number, y: number, z: number) => ({ x, y, z });
const ORIGIN = xyz(0, 0, 0);

const scenes = (all: object) => ({ action: 'add_scenes', scenes: all });
const plain = { type: 'pseudocolor', field: 'x' };

/** The images of one cycle, with a real engine behind a page that only measures. */
async function shotsOf(actions: unknown, warnings: string[] = []) {
  const load = async ({ scene }: { scene: Scene }) => {
    const drawn = scene.plots.map(async (plot) => {
      const request = { ...requestFor(scene, plot), triangleBudget: 1e5 };
      return [plot.id, await rig.run({ method: 'draw', request: request as any })];
    });
    return Object.fromEntries(await Promise.all(drawn));
  };
  const setup = actionsSetup(
    read(actions),
    { name: 'image_%04d', size: { width: 64, height: 64 } },
    {
      page: { call: (_method: string, params: any) => load(params) } as any,
      engine: () => ({ call: (method: any, request: any) => rig.run({ method, request }) }),
      signal: new AbortController().signal,
      warn: (warning) => warnings.push(warning),
    },
  );
  return setup({ host: 'localhost', path, info: await describeSource(path), state: 0, cycle: 30, rewritten: false });
}

async function sceneOf(actions: unknown): Promise<Scene> {
  return (await (await shotsOf(actions))[0].prepare()).scene;
}

async function measured(query: string, field: string, filters: [string, object?][]): Promise<number[]> {
  const pipeline = Object.fromEntries(filters.map(([type, params], i) => [`f${i}`, { type, params }]));
  const actions = [
    { action: 'add_pipelines', pipelines: { p: pipeline } },
    scenes({ s: { plots: { a: { type: 'pseudocolor', field, pipeline: 'p' } } } }),
  ];
  expect(read(actions).ignored).toEqual([]);
  const scene = await sceneOf(actions);
  return [await rig.value(query, requestFor(scene, scene.plots[0])!.pipeline, { use_actual_data: 1 })].flat();
}

const near = (values: number[], digits = 5) => values.map((value) => expect.closeTo(value, digits));

describe('filters', () => {
  const ball = { center: ORIGIN, radius: 0.8 };
  const octant = { min: ORIGIN, max: xyz(2, 2, 2) };
  const plane = { point: xyz(0.5, 0, 0), normal: xyz(1, 0, 0) };
  const wedge = { point1: ORIGIN, normal1: xyz(1, 0, 0), point2: ORIGIN, normal2: xyz(0, 1, 0) };
  const band = { field: 'x', min_value: 0.05, max_value: 0.45 };

  it.each<[string, object, number, number?]>([
    ['clip', { plane }, 2],
    ['clip', { plane, invert: 'true' }, 6],
    ['clip', { multi_plane: wedge, topology: 'topo' }, 6],
    ['clip', { sphere: ball }, 8 - (4 / 3) * Math.PI * 0.8 ** 3, 1],
    ['clip', { box: octant }, 7],
    ['clip', { box: { min: xyz(0.3, -2, -2), max: xyz(2, 2, 2) }, invert: 'true' }, 2.8],
    ['clip', { cylinder: { ...ball, axis: xyz(0, 0, 2) }, invert: 'true' }, 2 * Math.PI * 0.64, 1],
    ['clip_with_field', { field: 'x', clip_value: 0.3 }, 2.8],
    ['clip_with_field', { field: 'x', clip_value: 0.3, invert: 'true' }, 5.2],
    ['isovolume', band, 1.6],
    ['threshold', band, 2],
    ['threshold', { ...band, invert: 'true' }, 6],
    ['threshold', { box: octant }, 1],
    ['threshold', { box: octant, invert: 'true' }, 7],
    ['scale', { x_scale: 2, y_scale: 1, z_scale: 0.25 }, 4],
    ['clean_grid', {}, 8],
  ])('%s %j leaves a volume of %f', async (type, params, volume, digits) => {
    expect(await measured('Volume', 'heat', [[type, params]])).toEqual(near([volume], digits));
  });

  it.each<[string, object, number[]]>([
    ['contour', { field: 'x', iso_values: 0.3 }, [0.3, 0.3, -1, 1, -1, 1]],
    ['contour', { field: 'x', levels: 3 }, [-0.5, 0.5, -1, 1, -1, 1]],
    ['slice', { point: xyz(0, 0.3, 0), normal: xyz(0, 1, 0) }, [-1, 1, 0.3, 0.3, -1, 1]],
    ['slice', { point: { x_offset: 0.5 }, normal: xyz(1, 0, 0) }, [0.5, 0.5, -1, 1, -1, 1]],
    ['slice', { sphere: { center: ORIGIN, radius: 0.5 } }, [-0.5, 0.5, -0.5, 0.5, -0.5, 0.5]],
    ['contour', { field: 'x', iso_values: "min(field('x')).value + cycle() / 20 * 1.25" }, [0.25, 0.25, -1, 1, -1, 1]],
    ['transform', { reflect: { normal: xyz(0, 2, 0), point: { y: 1 } } }, [-1, 1, 1, 3, -1, 1]],
    [
      'sample',
      { field: 'heat', box: { dims: { i: 3, j: 3, k: 3 }, min: ORIGIN, max: { x: 'max', y: 0.5 } } },
      [0, 1, 0, 0.5, 0, 1],
    ],
    ['uniform_grid', { fields: ['heat'], dims: { i: 4 }, spacing: { dy: 0.25 } }, [-1, 1.25, -1, -0.5, -1, 1]],
    ['transform', { translate: { y: 3 } }, [-1, 1, 2, 4, -1, 1]],
    ['transform', { matrix: [2, 0, 0, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1] }, [-1, 3, -1, 1, -1, 1]],
  ])('%s %j lies where it should', async (type, params, extents) => {
    expect(await measured('SpatialExtents', 'heat', [[type, params]])).toEqual(near(extents));
  });

  it('3slice places its planes in what the filters before have left', async () => {
    const filters: any = [
      ['clip', { plane }],
      ['3slice', { y_offset: -1 }],
    ];
    expect(await measured('3D surface area', 'heat', filters)).toEqual(near([4 + 1 + 1], 3));
  });

  const of = (field: string, more = {}) => ({ field, output_name: 'out', ...more });
  const formula = (expression: string): [string, object] => ['expression', { expression, name: 'out' }];
  const part = (field: string, component: number): [string, object] => ['vector_component', of(field, { component })];

  it.each<[string, [string, object][], number[]]>([
    ['out', [['vector_magnitude', of('vel')]], [0, Math.SQRT2]],
    ['vel_magnitude', [['vector_magnitude', { field: 'vel' }]], [0, Math.SQRT2]],
    ['out', [['composite_vector', { field1: 'x', field2: 'heat', output_name: 'v' }], part('v', 1)], [29, 31]],
    ['log(heat)', [['log', { field: 'heat' }]], [Math.log(29), Math.log(31)]],
    ['out', [['log2', of('x', { clamp_min_value: 0.25 })]], [-2, 0]],
    [
      'out',
      [
        ['isovolume', { field: 'x', min_value: 0.1, max_value: 1 }],
        ['log10', of('x')],
      ],
      [-1, 0],
    ],
    ['out', [['gradient', { field: 'heat', use_cell_gradient: 'true' }], part('gradient', 0)], [1, 1]],
    ['out', [['vorticity', of('vel')], part('out', 2)], [2, 2]],
    ['out', [formula("1 + -field('x') ** 2 * 2")], [-1, 1]],
    ['out', [formula("a = field('heat') - cycle(); if a > 0.5 and not a == 1 then a else 0.1")], [0.1, 0.875]],
    ['out', [formula("field('x') / sum(topo('mesh').cell.volume) + curl(field('vel')).z")], [1.875, 2.125]],
    ['out', [formula("field('vel', 'v') - topo('mesh').vertex.x + time()")], [0.3, 0.3]],
    ['out', [['clip', { plane }], formula("field('x') - min(field('x'))")], [0, 0.5]],
    ['out', [['divergence', of('vel')]], [0, 0]],
    ['out', [['qcriterion', of('vel')]], [1, 1]],
    ['x', [['recenter', { field: 'x', association: 'element' }]], [-15 / 16, 15 / 16]],
    ['sum', [['add_fields', { fields: ['x', 'heat'], output_field: 'sum' }]], [28, 32]],
    ['p', [['power_of_field', { field: 'heat', exponent: -1, output_field: 'p' }]], [1 / 31, 1 / 29]],
    [
      'x',
      [
        ['clip', { plane }],
        ['vorticity', of('vel')],
        ['vector_magnitude', of('out')],
        ['contour', { field: 'x', iso_values: [0.6, 0.8] }],
      ],
      [0.6, 0.8],
    ],
    [
      'out',
      [
        ['clip', { plane }],
        part('vel', 1),
        ['log', of('out')],
        ['contour', { field: 'out', iso_values: Math.log(0.75) }],
      ],
      [Math.log(0.75), Math.log(0.75)],
    ],
  ])('%s from %j has its range', async (field, filters, range) => {
    expect(await measured('MinMax', field, filters)).toEqual(near(range));
  });

  it('streamline follows a quarter of a circle', async () => {
    const seeds = { type: 'line', start: [0.25, 0, 0], end: [0.5, 0, 0.5], num_seeds: 2, sampling_type: 'uniform' };
    const params = { field: 'vel', num_steps: 50, step_size: Math.PI / 100, seeds };
    const extents = await measured('SpatialExtents', 'vel_streamlines', [['streamline', params]]);
    expect(extents).toEqual(near([0, 0.5, 0, 0.5, 0, 0.5], 4));
  });

  it('use the numbers and fields that queries give of the whole data', async () => {
    const query = (name: string, expression: string) => ({ params: { name, expression } });
    const queries = {
      a: query('twice', "2 * field('x')"),
      b: query('low', "min(field('twice'))"),
      c: query('no', "field('no')"),
    };
    const band = { type: 'isovolume', params: { field: 'twice', min_value: '-0.75 * low', max_value: 9 } };
    const scene = await sceneOf([
      { action: 'add_queries', queries },
      { action: 'add_pipelines', pipelines: { p: { cut: { type: 'clip', params: { plane } }, band } } },
      scenes({ s: { plots: { a: { type: 'pseudocolor', field: 'twice', pipeline: 'p' } } } }),
    ]);
    expect(await rig.value('Volume', requestFor(scene, scene.plots[0])!.pipeline)).toBeCloseTo(1);
  });

  it('with any expression are read or named', () => {
    const tokens = fc.constantFrom(
      ..."( ) , . - * = ; 1 a 'x' ' if then else not max field value constructor".split(' '),
    );
    const reasons = (words: string[]) =>
      read([
        {
          action: 'add_pipelines',
          pipelines: { p: { f: { type: 'expression', params: { name: 'n', expression: words.join(' ') } } } },
        },
      ]).ignored;
    fc.assert(
      fc.property(fc.array(tokens), (words) => reasons(words).length <= 1),
      { seed: 1, numRuns: 300 },
    );
    expect(reasons(['a = 1;', ...Array(60).fill('a = a + a;'), 'a'])[0].reason).toContain('limit of 1000 terms');
  });
});

describe('scenes', () => {
  const camera = async (settings: object, more = {}) =>
    (await sceneOf([scenes({ s: { plots: { plain }, renders: { r: { camera: settings, ...more } } } })])).views[0];

  it("fit Ascent's camera to the data, and turn it as VTK does", async () => {
    expect((await camera({ azimuth: 0 })).view3D).toEqual({ viewNormal: [0, 0, 1], viewUp: [0, 1, 0], viewAngle: 60 });
    const usual = await camera({}, { color_bar_position: [0.2, 0.9, -0.9, -0.75] });
    expect(usual.view3D).toMatchObject({ viewNormal: [0, 0, 1], viewAngle: 60, parallelScale: expect.closeTo(2) });
    expect(usual.annotation).toMatchObject({ backgroundColor: [0, 0, 0, 255], legendInfoFlag: true });
    const turned = await camera({ azimuth: 90, elevation: 30, zoom: 2 }, { annotations: 'false', bg_color: [1, 0, 0] });
    expect(turned.view3D).toMatchObject({ viewNormal: near([Math.sqrt(0.75), 0.5, 0]), imageZoom: 2 });
    expect(turned.annotation).toMatchObject({ backgroundColor: [255, 0, 0, 255], axes3D: { visible: false } });
    expect((await camera({ elevation: 90 })).view3D).toMatchObject({
      viewNormal: near([0, 1, 0]),
      viewUp: near([0, 0, -1]),
    });
    const placed = await camera({ look_at: [1, 1, 1], position: [1, 6, 1], up: [0, 0, 1], fov: 90 });
    expect(placed.view3D).toMatchObject({ focus: [1, 1, 1], viewNormal: [0, 1, 0], parallelScale: expect.closeTo(5) });
    const visit = await camera({ viewNormal: [1, 0, 0], parallelScale: 7, perspective: 'false' });
    expect(visit.view3D).toMatchObject({ viewNormal: [1, 0, 0], parallelScale: 7, perspective: false });
  });

  it('place their legends, and may have no background', async () => {
    const r = { color_bar_position: [0.5, 0.6, -0.52, 0.52], render_bg: 'false' };
    const [shot] = await shotsOf([scenes({ s: { plots: { grid: { type: 'mesh' }, plain }, renders: { r } } })]);
    const { legend } = (await shot.prepare()).scene.plots[1];
    expect([shot.clear, legend]).toMatchObject([true, { position: near([0.75, 0.81]), yScale: expect.closeTo(2) }]);
  });

  it('take ranges, colours and opacities', async () => {
    const control_points = [
      { type: 'rgb', position: 0, color: [1, 0, 0] },
      { type: 'rgb', position: 0.75, color: [0, 0, 1] },
      { type: 'alpha', position: 0.2, alpha: 0 },
      { type: 'alpha', position: 0.6, alpha: 1 },
    ];
    const plots = {
      a: { ...plain, min_value: -0.5, color_table: { name: 'Viridis' } },
      b: { type: 'volume', field: 'heat', max_value: 40, color_table: { control_points, reverse: 'true' } },
      c: { type: 'mesh', show_internal: 'true' },
    };
    const [a, b, c] = (await sceneOf([scenes({ s: { plots } })])).plots.map(({ attributes }) => attributes as any);
    expect(a).toMatchObject({ minFlag: true, min: -0.5, maxFlag: false, colorTableName: 'viridis' });
    expect(b.colorControlPoints.controlPoints).toEqual([
      { position: 0.25, colors: [0, 0, 255, 255] },
      { position: 1, colors: [255, 0, 0, 255] },
    ]);
    expect([b.colorVarMax, ...[0, 51, 102, 255].map((i) => b.freeformOpacity[i])]).toEqual([40, 0, 0, 128, 255]);
    expect(c.showInternal).toBe(true);
  });

  it('name their images as the file says, and inside the folder', async () => {
    const names = async (all: object) =>
      (await shotsOf([scenes(all)])).map(({ name }) => imageName(name, { cycle: 30, time: 0.3, family: 2 }));
    const named = (...renders: object[]) => names({ s: { plots: { plain }, renders: { ...renders } } });
    expect(await names({ s: { plots: { plain } } })).toEqual(['image_0030.png']);
    expect(await names({ s: { plots: { plain } }, '../%s': { plots: { plain } } })).toEqual([
      's_0030.png',
      '.._%s_0030.png',
    ]);
    const prefixes = [
      'a_',
      'sub/b%06d',
      'c{cycle}_{time:05.1f}_{family:02d}',
      '/etc/d',
      '../../e',
      'C:\\f',
      '$(g) %s%n',
    ];
    expect(await named(...prefixes.map((image_prefix) => ({ image_prefix })), { image_name: '007' })).toEqual(
      ['a_0030', 'sub/b000030', 'c000030_000.3_02', 'd0030', 'e0030', 'f0030', '$(g) %s%n0030', '007'].map(
        (name) => `${name}.png`,
      ),
    );
    expect(await named({ type: 'cinema', phi: 2, theta: 1, db_name: 'db' })).toEqual(
      ['-180.0', '0.0'].map((phi) => `cinema_databases/db/30/${phi}_0.0_db.png`),
    );
  });

  it('leave out a plot whose field the source lacks, and fail if that is all', async () => {
    const warnings: string[] = [];
    const missing = { type: 'volume', field: 'haet' };
    const [both, alone] = await shotsOf(
      [scenes({ s: { plots: { plain, missing } }, t: { plots: { missing } } })],
      warnings,
    );
    expect((await both.prepare()).scene.plots).toHaveLength(1);
    expect(warnings).toEqual([expect.stringMatching(/scenes\/s\/plots\/missing is left out.*Did you mean "heat"/s)]);
    await expect(alone.prepare()).rejects.toThrow('has no variable "haet"');
  });
});

describe('a file', () => {
  it('has each thing that we lack named', () => {
    const { ignored, scenes: kept } = read(`
- action: add_triggers
  triggers: {t: {params: {condition: "cycle() > 3"}}}
- action: add_extracts
  extracts: {e: {type: python, params: {source: "raise SystemExit"}}}
- action: add_pipelines
  pipelines:
    odd: {f: {type: histsampling}}
    computed: {f: {type: contour, params: {field: x, iso_values: "entropy(histogram(field('x')))"}}}
    loop: {pipeline: loop}
    good: {f: {type: contour, params: {field: x, levels: 2, use_contour_tree: "true"}}}
    next: {pipeline: good, f: {type: noop}}
- action: add_scenes
  scenes:
    s:
      plots:
        a: {type: pseudocolor, field: x, pipeline: next, color_table: {name: Samsel Fire}}
        b: {type: pseudocolor, field: x, pipeline: odd}
        c: {type: pseudocolor, field: x, pipeline: loop}
        d: {type: constructor}
      renders: {r: {render_bg: "false", tile_image: 1}, auto: {type: auto_camera}}
- action: execute`);
    expect(kept.map(({ plots }) => plots.map(({ filters }) => filters.length))).toEqual([[2]]);
    expect(Object.fromEntries(ignored.map(({ name, reason }) => [name, reason]))).toEqual({
      add_triggers: 'Farglass lacks this action',
      'extracts/e': expect.stringContaining('not run'),
      'pipelines/odd/f': expect.stringContaining('"histsampling"'),
      'pipelines/computed/f': expect.stringContaining("Ascent's expressions"),
      'pipelines/good/f/params/use_contour_tree': 'Farglass lacks this parameter',
      'scenes/s/plots/a/color_table/name': expect.stringContaining('"Samsel Fire"'),
      'scenes/s/plots/b': expect.stringContaining('"odd" is incomplete'),
      'scenes/s/plots/c': expect.stringContaining('starts from itself'),
      'scenes/s/plots/d': expect.stringContaining('"constructor"'),
      'scenes/s/renders/auto': expect.stringContaining('"auto_camera"'),
      'scenes/s/renders/r/tile_image': 'Farglass lacks this parameter',
    });
  });

  it('keeps the order of filters with numbers for names, and may have comments, tabs and UTF-16', () => {
    const text = `// first\r\n[{"action":\t"add_pipelines", "pipelines": {"http://p": {\r\n\t"2": {"type":\u00a0" NoOp "}, // x\r\n\t"1": {"type": "triangulate"},}}}]`;
    const { outline } = readActions('a.json', Buffer.from(`\ufeff${text}`, 'utf16le'));
    expect(outline.pipelines).toEqual({ 'http://p': ['noop', 'triangulate'] });
  });

  it.each(
    [
      ['', 'not a list of actions'],
      ['- scenes: {}', 'entry 1 has no "action"'],
      ['- action:', 'entry 1 has no "action"'],
      ['- action: a\n\tb: c', 'line 2'],
      ['- &a {action: a, b: *a}', 'a.json'],
      ['['.repeat(100_000), 'a.json'],
      [' '.repeat(2 ** 20 + 1), 'limit of 1 MB'],
    ].map((pair) => [pair[1], pair[0]]),
  )('is refused with "%s"', (cause, text) => {
    expect(() => read(text)).toThrow(cause);
  });

  it('of any shape is read or refused, and never leads out of the folder', () => {
    const words = [
      'type',
      'params',
      'field',
      'plots',
      'renders',
      'camera',
      'pipeline',
      'color_table',
      'control_points',
    ];
    const leaves = fc.constantFrom('contour', 'clip', 'volume', 'pseudocolor', 'cinema', 'x', '', 1, null);
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 6 },
        leaves,
        fc.array(tie('tree'), { maxLength: 2 }),
        fc.dictionary(fc.constantFrom(...words), tie('tree'), { maxKeys: 5 }),
      ),
    }));
    const reads = (content: unknown) => {
      try {
        read(['pipelines', 'scenes', 'extracts'].map((key) => ({ action: `add_${key}`, [key]: content })));
      } catch (error) {
        expect(error).toBeInstanceOf(FarglassError);
      }
    };
    fc.assert(fc.property(tree, reads), { seed: 1, numRuns: 150 });
    const names = fc
      .array(fc.constantFrom('..', '.', '/', '\\', 'a', '%d', '%%', '{time}', '\0', 'C:', '~'))
      .map((parts) => parts.join(''));
    const stays = (name: string) =>
      join('/out', imageName(insideFolder(name).path, { cycle: 1, time: 0, family: 0 })).startsWith('/out/');
    fc.assert(fc.property(names, stays), { seed: 1, numRuns: 1000 });
  });
});

const corpus = corpusFolder('simulations');

it.runIf(corpus)("Ascent's own files hold what the corpus says", () => {
  const { cases } = JSON.parse(readFileSync(join(corpus!, 'expected.json'), 'utf8'));
  const files = cases.filter(({ format }: any) => format === 'ascent-actions');
  expect(files).toHaveLength(5);
  for (const { entry, computed } of files) {
    const { outline, ignored } = readActions(entry, readFileSync(join(corpus!, entry)));
    expect([outline, ignored.map(({ name }) => name)]).toEqual([computed, computed.extracts ? ['extracts/e1'] : []]);
  }
});
