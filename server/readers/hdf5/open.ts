import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { openBlueprint } from '../blueprint/open.ts';
import { Hdf5Tree } from '../blueprint/tree.ts';
import { PARAMETER_GROUP } from '../carpet/catalog.ts';
import { openCarpet } from '../carpet/open.ts';
import { cannotRead } from '../io/failures.ts';
import { Hdf5SiloFile } from '../silo/hdf5-driver.ts';
import { openSilo } from '../silo/open.ts';
import { isSpecFile } from '../spec/hdf5-holdings.ts';
import { openSpecFile } from '../spec/open.ts';
import type { Database } from '../types.ts';
import { openVtkHdf } from '../vtkhdf/open.ts';
import { Hdf5File } from './file.ts';

/** A format that is kept in HDF5 files. */
interface Layout {
  name: string;
  /** The file has one of these objects. */
  marks: string[];
  /** For a layout whose objects have no fixed names. */
  resembles?(file: Hdf5File): Promise<boolean>;
  open(file: Hdf5File): Promise<Database>;
}

const LAYOUTS: Layout[] = [
  { name: 'VTKHDF', marks: ['/VTKHDF'], open: openVtkHdf },
  { name: 'Silo', marks: ['/.silo', '/_silolibinfo'], open: (file) => openSilo(new Hdf5SiloFile(file)) },
  { name: 'Carpet', marks: [PARAMETER_GROUP], open: openCarpet },
  {
    name: 'Blueprint',
    marks: ['/blueprint_index', '/coordsets', '/mesh/coordsets', '/domain_000000', '/0/coordsets'],
    open: (file) => openBlueprint(new Hdf5Tree(file), file.path),
  },
  { name: 'SpEC, SpECTRE', marks: [], resembles: isSpecFile, open: openSpecFile },
];

export async function openHdf5(path: string): Promise<Database> {
  const file = new Hdf5File(path);
  for (const { marks, resembles, open } of LAYOUTS) {
    for (const mark of marks) if (await file.kind(mark)) return open(file);
    if (await resembles?.(file)) return open(file);
  }
  const index = ['.xdmf', '.xmf'].map((extension) => path.replace(/(\.\w+)?$/, extension)).find(existsSync);
  const hint = index
    ? `Open ${basename(index)}, which lies beside it.`
    : 'An XDMF file can describe its arrays as a mesh.';
  throw cannotRead(
    path,
    `it is HDF5, but none of ${LAYOUTS.map(({ name }) => name).join(', ')}`,
    'unknown-format',
    hint,
  );
}
