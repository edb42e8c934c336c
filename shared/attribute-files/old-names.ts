import {
  type Attributes,
  type AttributeValue,
  bool,
  choice,
  double,
  type Fields,
  intVector,
} from '../definitions/fields.ts';
import { USUAL_LABEL_SCALE } from '../definitions/plots/label.ts';
import type { PlainField } from '../xml/values.ts';

/** A field that VisIt once had, and what assigning it does today. */
interface OldField {
  field: PlainField;
  changes(value: AttributeValue, current: Attributes): Attributes;
}

interface OldNames {
  renamed?: Record<string, string>;
  converted?: Record<string, OldField>;
  /** By field, then by the old name of a value. */
  values?: Record<string, Record<string, string>>;
  removed?: string[];
  /** The values of removed fields, which scripts read from the object. */
  removedValues?: string[];
}

const restyled = (end: AttributeValue, style: AttributeValue): AttributeValue => (end === 'None' ? end : style);

const axesFlag = (axes: string, name: string): OldField => ({
  field: bool(true),
  changes: (on, current) => ({ [axes]: { ...(current[axes] as Attributes), [name]: on } }),
});

const USUAL_LABEL_HEIGHT = 0.02;

function labelFont(n: number): Record<string, OldField> {
  const name = `textFont${n}`;
  const into = (field: PlainField, change: (value: AttributeValue) => Attributes): OldField => ({
    field,
    changes: (value, current) => ({ [name]: { ...(current[name] as Attributes), ...change(value) } }),
  });
  return {
    [`specifyTextColor${n}`]: into(bool(false), (on) => ({ useForegroundColor: !on })),
    // Their alpha was not used, and is often 0.
    [`textColor${n}`]: into(intVector([0, 0, 0, 255]), (rgba) => ({ color: [...(rgba as number[]).slice(0, 3), 255] })),
    [`textHeight${n}`]: into(double(USUAL_LABEL_HEIGHT), (height) => ({
      scale: (USUAL_LABEL_SCALE * Number(height)) / USUAL_LABEL_HEIGHT,
    })),
  };
}

const TRACING: OldNames = {
  values: { parallelizationAlgorithmType: { MasterSlave: 'ManagerWorker' }, fieldType: { NIMRODField: 'Default' } },
  removed: ['forceNodeCenteredData', 'showLines', 'showPoints', 'coordinateSystem', 'phiScalingFlag', 'phiScaling'],
  removedValues: ['AsIs', 'CylindricalToCartesian', 'CartesianToCylindrical'],
};

/** By the name of a definition or of a nested type. Attribute files and scripts share it. */
const OLD_NAMES: Record<string, OldNames> = {
  Pseudocolor: {
    renamed: {
      tubeDisplayDensity: 'tubeResolution',
      varyTubeRadius: 'tubeRadiusVarEnabled',
      varyTubeRadiusVariable: 'tubeRadiusVar',
      varyTubeRadiusFactor: 'tubeRadiusVarRatio',
    },
    converted: {
      endPointType: {
        field: choice(['None', 'Tails', 'Heads', 'Both'], 'None'),
        changes: (ends, { headStyle, tailStyle }) => {
          const style = [headStyle, tailStyle].find((end) => end !== 'None') ?? 'Spheres';
          const on = (end: string): AttributeValue => (ends === end || ends === 'Both' ? style : 'None');
          return { tailStyle: on('Tails'), headStyle: on('Heads') };
        },
      },
      endPointStyle: {
        field: choice(['Spheres', 'Cones'], 'Spheres'),
        changes: (style, a) => ({ tailStyle: restyled(a.tailStyle, style), headStyle: restyled(a.headStyle, style) }),
      },
    },
    values: { limitsMode: { CurrentPlot: 'ActualData' }, opacityType: { Explicit: 'Constant' } },
    removed: ['useColorTableOpacity'],
    removedValues: ['None', 'Tails', 'Heads', 'Both'],
  },
  Mesh: {
    converted: {
      foregroundFlag: { field: bool(true), changes: (on) => ({ meshColorSource: on ? 'Foreground' : 'MeshCustom' }) },
      backgroundFlag: {
        field: bool(true),
        changes: (on) => ({ opaqueColorSource: on ? 'Background' : 'OpaqueCustom' }),
      },
    },
    removed: ['outlineOnlyFlag', 'errorTolerance', 'opaqueMeshIsAppropriate'],
  },
  Curve: {
    renamed: { color: 'curveColor' },
    converted: {
      cycleColors: { field: bool(true), changes: (on) => ({ curveColorSource: on ? 'Cycle' : 'Custom' }) },
    },
    removed: ['renderMode'],
    removedValues: ['RenderAsLines', 'RenderAsPoints'],
  },
  FilledBoundary: {
    removed: ['boundaryType', 'filledFlag'],
    removedValues: ['Domain', 'Group', 'Material', 'Unknown'],
  },
  Subset: {
    removed: ['subsetType', 'filledFlag'],
    removedValues: ['Domain', 'Group', 'Material', 'EnumScalar', 'Mesh', 'Unknown'],
  },
  Vector: { renamed: { colorByMag: 'colorByMagnitude' }, removed: ['highQuality'] },
  Volume: {
    converted: {
      resampleFlag: { field: bool(true), changes: (on) => ({ resampleType: on ? 'OnlyIfRequired' : 'SingleDomain' }) },
    },
    values: {
      rendererType: {
        Default: 'Serial',
        Splatting: 'Serial',
        Texture3D: 'Serial',
        RayCasting: 'Composite',
        RayCastingIntegration: 'Integration',
        RayCastingSLIVR: 'SLIVR',
        RayCastingOSPRay: 'Parallel',
        OSPRaySLIVR: 'Parallel',
        Tuvok: 'Serial',
      },
    },
    removed: ['compactVariable', 'renderMode', 'num3DSlices', 'transferFunctionDim', 'transferFunction2DWidgets'],
  },
  IntegralCurve: {
    ...TRACING,
    values: {
      ...TRACING.values,
      sourceType: {
        Point: 'SpecifiedPoint',
        Line_: 'SpecifiedLine',
        Plane: 'SpecifiedPlane',
        Sphere: 'SpecifiedSphere',
        Box: 'SpecifiedBox',
      },
    },
  },
  Streamline: {
    ...TRACING,
    renamed: {
      streamlineDirection: 'integrationDirection',
      streamlineAlgorithmType: 'parallelizationAlgorithmType',
      maxStreamlineProcessCount: 'maxProcessCount',
      stepLength: 'maxStepLength',
      pointDensity: 'sampleDensity0',
      absTol: 'absTolAbsolute',
      showStart: 'showSeeds',
    },
    converted: { maxTime: { field: double(10), changes: (termTime) => ({ terminateByTime: true, termTime }) } },
  },
  Annotation: {
    converted: {
      axesFlag2D: axesFlag('axes2D', 'visible'),
      axesFlag: axesFlag('axes3D', 'visible'),
      triadFlag: axesFlag('axes3D', 'triadFlag'),
      bboxFlag: axesFlag('axes3D', 'bboxFlag'),
    },
  },
  Boundary: {
    removed: [
      'boundaryType',
      'filledFlag',
      'pointSize',
      'pointType',
      'pointSizeVarEnabled',
      'pointSizeVar',
      'pointSizePixels',
    ],
    removedValues: ['Domain', 'Group', 'Material', 'Unknown', 'Point'],
  },
  Label: { converted: { ...labelFont(1), ...labelFont(2) }, removed: ['varType'] },
  SaveWindow: { removed: ['maintainAspect', 'hostName'] },
  Tube: {
    converted: {
      width: { field: double(0.5), changes: (radiusAbsolute) => ({ tubeRadiusType: 'Absolute', radiusAbsolute }) },
    },
  },
  Elevate: { values: { useXYLimits: { false: 'Never', true: 'Always' } } },
  ColorControlPointList: {
    renamed: { equalSpacingFlag: 'equal', discreteFlag: 'discrete', tagNames: 'tags' },
    converted: { smoothingFlag: { field: bool(true), changes: (on) => ({ smoothing: on ? 'Linear' : 'None' }) } },
    removed: ['category', 'categoryName', 'externalFlag'],
  },
};

const REMOVED_EVERYWHERE = ['lineStyle'];
const LINE_STYLES = ['SOLID', 'DASH', 'DOT', 'DOTDASH'];

function own<Value>(table: Record<string, Value> | undefined, key: string): Value | undefined {
  return table && Object.hasOwn(table, key) ? table[key] : undefined;
}

/** Today's name for a field. Letter case is forgiven, which also turns `ospraySpp` into `OSPRaySPP`. */
export function currentFieldName(owner: string, fields: Fields, name: string): string | undefined {
  if (Object.hasOwn(fields, name)) return name;
  const wanted = (own(own(OLD_NAMES, owner)?.renamed, name) ?? name).toLowerCase();
  return Object.keys(fields).find((candidate) => candidate.toLowerCase() === wanted);
}

/** Today's name for an enum's value, or the value itself. */
export function currentValue(owner: string, fieldName: string, value: AttributeValue): AttributeValue {
  return own(own(own(OLD_NAMES, owner)?.values, fieldName), String(value)) ?? value;
}

/** For an old field whose successor holds another kind of value. */
export function convertedField(owner: string, name: string): OldField | undefined {
  return own(own(OLD_NAMES, owner)?.converted, name);
}

/** The number of a value whose field is no longer in VisIt. */
export function removedValue(owner: string, name: string): number | undefined {
  return [own(OLD_NAMES, owner)?.removedValues ?? [], LINE_STYLES]
    .map((names) => names.indexOf(name))
    .find((at) => at >= 0);
}

/** Whether VisIt dropped the field and gave it no successor. */
export function isRemovedField(owner: string, name: string): boolean {
  return [...REMOVED_EVERYWHERE, ...(own(OLD_NAMES, owner)?.removed ?? [])].includes(name);
}
