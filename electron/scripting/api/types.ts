import type { AnnotationSettings, OperatorSettings, PlotSettings, QueryArguments, View3DSettings } from './settings.ts';

export interface LaunchOptions {
  /** Read in place of ~/.ssh/config. */
  sshConfig?: string;
  /** For every engine that is started. */
  engine?: {
    launchProfile?: string;
    bank?: string;
    partition?: string;
    qos?: string;
    timeLimit?: string;
    nodes?: number;
    ranks?: number;
    threads?: number;
  };
}

export interface Source {
  readonly timeSteps: number;
  /** One per step, or empty when the source does not say. */
  readonly times: number[];
  readonly variables: string[];
  /** Settings are by VisIt's field names, over its defaults. */
  addPlot<Type extends keyof PlotSettings>(type: Type, variable: string, settings?: PlotSettings[Type]): Plot<Type>;
  /** Counted from 0. */
  setTimeStep(step: number): void;
}

export interface Plot<Type extends keyof PlotSettings = keyof PlotSettings> {
  update(settings: PlotSettings[Type]): void;
  addOperator<Name extends keyof OperatorSettings>(type: Name, settings?: OperatorSettings[Name]): Operator<Name>;
  query<Name extends keyof QueryArguments>(name: Name, args?: QueryArguments[Name]): Promise<QueryResult>;
  remove(): void;
}

export interface Operator<Type extends keyof OperatorSettings = keyof OperatorSettings> {
  update(settings: OperatorSettings[Type]): void;
  remove(): void;
}

export interface QueryResult {
  value: number | number[] | null;
  text: string;
  details: Record<string, unknown>;
}

export interface PictureOptions {
  /** 1024 unless given. */
  width?: number;
  /** The width unless given. */
  height?: number;
  /** Laid over the camera that fits the plots. */
  view3D?: View3DSettings;
}

/** One view. What fails throws an Error with the cause. */
export interface Scene {
  /** `[HOST:]PATH` */
  open(source: string): Promise<Source>;
  defineExpression(name: string, definition: string): void;
  setAnnotation(settings: AnnotationSettings): void;
  savePng(path: string, options?: PictureOptions): Promise<void>;
  /** Ends the jobs, the connections and the browser. */
  close(): Promise<void>;
}

export type Launch = (options?: LaunchOptions) => Promise<Scene>;
