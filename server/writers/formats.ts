import { basename, join } from 'node:path';
import type { ExportFormat } from '../../shared/protocol/engine.ts';
import { bovHeader, bovValues } from './bov.ts';
import type { Chunks, Content } from './content.ts';
import { obj, ply, stl } from './surfaces.ts';
import { curves, xmdv, xyz } from './tables.ts';
import { tecplot } from './tecplot.ts';
import { legacyVtk } from './vtk-legacy.ts';

interface FileFormat {
  /** By extension, in the order of writing. The last is the one to open. */
  files: Record<string, (content: Content) => Chunks>;
  /** Names the file of one of several domains, which a `.visit` index then lists. Without it, all go in one file. */
  domainStem?(stem: string, number: number): string;
  /** It holds only what can be seen. */
  surface?: boolean;
  /** It holds the plot's variable, whatever others are asked for. */
  withPlotVariable?: boolean;
}

/** Files are named as VisIt names them, since scripts go on to open them. */
export const FILE_FORMATS: Record<ExportFormat, FileFormat> = {
  VTK: {
    files: { '.vtk': legacyVtk },
    domainStem: (stem, number) => join(stem, `${basename(stem)}.${number}`),
    withPlotVariable: true,
  },
  Xmdv: { files: { '.okc': xmdv }, domainStem: (stem, number) => `${stem}.${String(number).padStart(3, '0')}` },
  XYZ: { files: { '.xyz': xyz } },
  Curve2D: { files: { '.curve': curves } },
  BOV: { files: { '': bovValues, '.bov': bovHeader } },
  Tecplot: { files: { '.tec': tecplot } },
  STL: { files: { '.stl': stl }, surface: true },
  PLY: { files: { '.ply': ply }, surface: true },
  WavefrontOBJ: { files: { '.obj': obj }, surface: true },
};
