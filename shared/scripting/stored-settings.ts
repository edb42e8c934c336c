import type { Definition } from '../definitions/definition.ts';
import { bool, choice, double, doubleArray, type Fields, int, string } from '../definitions/fields.ts';
import { objectList } from '../definitions/nested-fields.ts';
import { LAUNCH_FIELDS, MACHINE_FIELDS } from '../profiles/fields.ts';
import { inert } from './settings.ts';

/* Attribute objects that recorded scripts set along with the rest, for parts of VisIt that Farglass lacks. */

export const ViewAxisArray: Definition = {
  name: 'ViewAxisArray',
  summary: 'The camera of parallel-coordinate plots, which Farglass lacks. Stored only.',
  fields: {
    domainCoords: doubleArray([0, 1]),
    rangeCoords: doubleArray([0, 1]),
    viewportCoords: doubleArray([0.15, 0.9, 0.1, 0.85]),
  },
};

const Interactor: Definition = {
  name: 'Interactor',
  summary: "VisIt's mouse options. Stored only.",
  fields: inert({
    showGuidelines: bool(true),
    clampSquare: bool(false),
    fillViewportOnZoom: bool(true),
    navigationMode: choice(['Trackball', 'Dolly', 'Flythrough'], 'Trackball'),
    axisArraySnap: bool(true),
    boundingBoxMode: choice(['Always', 'Never', 'Auto'], 'Auto'),
  }),
};

const Keyframe: Definition = {
  name: 'Keyframe',
  summary: "VisIt's keyframing, which Farglass lacks. Stored only.",
  fields: inert({ enabled: bool(false), nFrames: int(1), nFramesWasUserSet: bool(false) }),
};

/** Each has a Get and a Set function. */
export const STORED_SETTINGS = [Interactor, Keyframe];

/** They only make VisIt faster or coarser, so a plot is right without them. */
export const IDLE_OPERATORS: Definition[] = [
  {
    name: 'MultiresControl',
    summary: 'Has no effect: every level is shown.',
    fields: { resolution: int(0), maxResolution: int(1), info: string('') },
  },
  {
    name: 'Decimate',
    summary: 'Has no effect: Farglass reduces what it draws by itself.',
    fields: { target: double(0.1) },
  },
];

/** VisIt leaves -1 in a field that is not in use. */
const unlimited = (fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, { ...field, min: undefined }]));

export const MachineProfile: Definition = {
  name: 'MachineProfile',
  typeName: 'MachineProfile',
  summary: 'A host profile. OpenComputeEngine and SetMachineProfile use it for the rest of the run.',
  fields: {
    ...unlimited(MACHINE_FIELDS),
    launchProfiles: objectList('LaunchProfile', unlimited(LAUNCH_FIELDS)),
    activeProfile: int(-1),
  },
};
