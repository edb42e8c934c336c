import { BOV } from './bov.ts';
import { CACTUS_RUN, HORIZON_SHAPE, HORIZON_TABLE } from './cactus/formats.ts';
import { HDF_FORMATS } from './hdf5/formats.ts';
import { JSON_SERIES } from './indexes/json-series.ts';
import { PVD } from './indexes/pvd.ts';
import { VISIT_INDEX } from './indexes/visit.ts';
import { VTK_MULTIBLOCK, VTK_PARALLEL } from './indexes/vtk-parts.ts';
import { PARTICLES } from './particles/format.ts';
import { SPEC_RUN, SPEC_TABLE } from './spec/formats.ts';
import { OBJ } from './surfaces/obj.ts';
import { PLY } from './surfaces/ply.ts';
import { STL } from './surfaces/stl.ts';
import { COLUMNS } from './tables/columns.ts';
import { CURVES } from './tables/curves.ts';
import { POINT3D } from './tables/point3d.ts';
import type { FolderFormat, Format } from './types.ts';
import { VTK_LEGACY } from './vtk-legacy/format.ts';
import { VTK_XML } from './vtk-xml/format.ts';

/** The first that recognises a file's content reads it, so the more particular come first. */
export const FORMATS: Format[] = [
  HORIZON_SHAPE,
  HORIZON_TABLE,
  PVD,
  VTK_PARALLEL,
  VTK_MULTIBLOCK,
  VTK_XML,
  VTK_LEGACY,
  VISIT_INDEX,
  JSON_SERIES,
  ...HDF_FORMATS,
  PARTICLES,
  SPEC_TABLE,
  BOV,
  PLY,
  STL,
  OBJ,
  POINT3D,
  CURVES,
  COLUMNS,
];

/** The first that finds its files in a folder reads it. */
export const FOLDER_FORMATS: FolderFormat[] = [CACTUS_RUN, SPEC_RUN];
