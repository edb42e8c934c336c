import type { Definition } from '../definition.ts';
import { type Attributes, type AttributesOf, bool, choice, color, double, doubleArray, int } from '../fields.ts';
import { objectList } from '../nested-fields.ts';
import { NO_EFFECT, when } from '../plots/common-fields.ts';
import { VIEW } from './lettering.ts';

export const MOST_LIGHTS = 8;

const WHEN = ['Never', 'Always', 'Auto'] as const;
const SURFACES = { group: 'Surfaces', ...VIEW } as const;
const DEPTH = { group: 'Depth', ...VIEW } as const;
const shiny = { ...SURFACES, shownWhen: when('specularFlag', true) };
const cuedByHand = {
  ...DEPTH,
  shownWhen: (a: Attributes): boolean => Boolean(a.doDepthCueing && !a.depthCueingAutomatic),
};

const lightFields = {
  enabledFlag: bool(true, { label: 'On', ...VIEW }),
  type: choice(['Ambient', 'Object', 'Camera'], 'Camera', {
    label: 'Kind',
    help: 'An object light turns with the plots, and a camera light stays with the camera.',
    ...VIEW,
  }),
  direction: doubleArray([0, 0, -1], { label: 'Shines along', ...VIEW, shownWhen: when('type', 'Object', 'Camera') }),
  color: color([255, 255, 255, 255], { label: 'Colour', ...VIEW }),
  brightness: double(1, { label: 'Brightness', ...VIEW, min: 0 }),
};

export const Light: Definition<typeof lightFields> = {
  name: 'Light',
  summary: 'One of the eight lights of a view.',
  fields: lightFields,
};

const visitFields = {
  antialiasing: bool(false, {
    label: 'Smoother edges',
    help: 'Draws a still picture at twice the size, and shrinks it.',
    ...SURFACES,
  }),
  orderComposite: bool(true, NO_EFFECT),
  depthCompositeThreads: int(2, NO_EFFECT),
  depthCompositeBlocking: int(65536, NO_EFFECT),
  alphaCompositeThreads: int(2, NO_EFFECT),
  alphaCompositeBlocking: int(65536, NO_EFFECT),
  depthPeeling: bool(false, NO_EFFECT),
  occlusionRatio: double(0, NO_EFFECT),
  numberOfPeels: int(16, NO_EFFECT),
  multiresolutionMode: bool(false, NO_EFFECT),
  multiresolutionCellSize: double(0.002, NO_EFFECT),
  geometryRepresentation: choice(['Surfaces', 'Wireframe', 'Points'], 'Surfaces', { label: 'Draw as', ...SURFACES }),
  displayListMode: choice(WHEN, 'Auto', NO_EFFECT),
  stereoRendering: bool(false, NO_EFFECT),
  stereoType: choice(['RedBlue', 'Interlaced', 'CrystalEyes', 'RedGreen'], 'CrystalEyes', NO_EFFECT),
  notifyForEachRender: bool(false, NO_EFFECT),
  scalableActivationMode: choice(WHEN, 'Auto', NO_EFFECT),
  scalableAutoThreshold: int(2_000_000, NO_EFFECT),
  specularFlag: bool(false, { label: 'Highlights', ...SURFACES }),
  specularCoeff: double(0.6, { label: 'Strength', ...shiny, min: 0, max: 1 }),
  specularPower: double(10, { label: 'Sharpness', ...shiny, min: 0, max: 128 }),
  specularColor: color([255, 255, 255, 255], { label: 'Colour', ...shiny }),
  doShadowing: bool(false, NO_EFFECT),
  shadowStrength: double(0.5, NO_EFFECT),
  doDepthCueing: bool(false, { label: 'Fade with distance', ...DEPTH }),
  depthCueingAutomatic: bool(true, { label: 'Front to back', ...DEPTH, shownWhen: when('doDepthCueing', true) }),
  startCuePoint: doubleArray([-10, 0, 0], { label: 'Clear at', ...cuedByHand }),
  endCuePoint: doubleArray([10, 0, 0], { label: 'Gone at', ...cuedByHand }),
  compressionActivationMode: choice(WHEN, 'Never', NO_EFFECT),
  colorTexturingFlag: bool(true, NO_EFFECT),
  compactDomainsActivationMode: choice(WHEN, 'Never', NO_EFFECT),
  compactDomainsAutoThreshold: int(256, NO_EFFECT),
  osprayRendering: bool(false, NO_EFFECT),
  ospraySPP: int(1, NO_EFFECT),
  osprayAO: int(0, NO_EFFECT),
  osprayShadows: bool(false, NO_EFFECT),
};

const fields = {
  ...visitFields,
  /** Ours: VisIt keeps its lights apart. */
  lights: objectList('LightAttributes', lightFields, {
    label: 'Lights',
    group: 'Lights',
    help: "With none, Farglass's own are used.",
    ...VIEW,
  }),
};

export type RenderingAttributes = AttributesOf<typeof fields>;

export const Rendering: Definition<typeof fields> = {
  name: 'Rendering',
  summary: 'The lights, highlights and depth cueing of a view.',
  fields,
};

/** Scripts reach the lights through GetLight and SetLight. */
export const ScriptRendering: Definition = { ...Rendering, fields: visitFields };
