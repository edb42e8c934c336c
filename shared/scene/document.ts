import type { Attributes } from '../definitions/fields.ts';
import type { NamedExpression, SourceInfo } from '../protocol/catalog.ts';
import type { Stage, Subsets } from '../protocol/pipeline.ts';
import type { Rgba, Vec3 } from '../values.ts';

export const SCENE_VERSION = 1;

export interface Source {
  id: string;
  host: string;
  path: string;
  /** As last read, so that the scene can be shown and edited with no connection. */
  info: SourceInfo;
  /** Goes up each time that the source is read again, which outdates what was drawn from it. */
  revision: number;
}

export interface OperatorNode extends Stage {
  id: string;
  enabled: boolean;
}

/** What a pick, with one point, or a lineout, with two, leaves in the picture. */
export interface Mark {
  points: Vec3[];
  label: string;
  /** The foreground if absent. */
  color?: Rgba;
  /** The plot that charts a lineout. */
  curveId?: string;
}

export interface PlotNode extends Stage {
  id: string;
  sourceId: string;
  viewId: string;
  variable: string;
  operators: OperatorNode[];
  subsets?: Subsets;
  /** The fields of its Legend that have been set. */
  legend?: Attributes;
  marks?: Mark[];
  visible: boolean;
}

export interface View {
  id: string;
  /** VisIt's View3D, View2D and ViewCurve attributes. Null means fitted to the plots. */
  view3D: Attributes | null;
  view2D: Attributes | null;
  viewCurve: Attributes | null;
  /** VisIt's Annotation attributes, where they differ from the defaults. */
  annotation: Attributes;
  /** Its Rendering attributes, where they have been set. */
  rendering?: Attributes;
  /** A step of the view's slider; see `sliderOf`. */
  state: number;
  /** Views with a link on follow one another. */
  linkCamera: boolean;
  linkTime: boolean;
}

/** Everything that a user has set up. It is plain JSON, changed only by commands. */
export interface Scene {
  version: typeof SCENE_VERSION;
  sources: Source[];
  plots: PlotNode[];
  expressions: NamedExpression[];
  /** The user's own, as ColorControlPointList attributes by name. */
  colorTables: Record<string, Attributes>;
  views: View[];
  /** Ids are never reused. */
  nextId: number;
}

export function emptyView(id: string): View {
  return {
    id,
    view3D: null,
    view2D: null,
    viewCurve: null,
    annotation: {},
    state: 0,
    linkCamera: false,
    linkTime: true,
  };
}

export function emptyScene(): Scene {
  return {
    version: SCENE_VERSION,
    sources: [],
    plots: [],
    expressions: [],
    colorTables: {},
    views: [emptyView('view1')],
    nextId: 2,
  };
}
