import { headText } from '../io/input-file.ts';
import type { Format } from '../types.ts';
import { hasHdf5Signature } from './signature.ts';

/* Each reader is loaded when its first file is opened. */

const HDF5: Format = {
  name: 'HDF5 (VTKHDF, Silo, Carpet, Blueprint, SpEC, SpECTRE)',
  extensions: ['.h5', '.hdf5', '.hdf', '.vtkhdf', '.silo'],
  recognises: hasHdf5Signature,
  open: async (path) => (await import('./open.ts')).openHdf5(path),
};

const SILO_PDB: Format = {
  name: 'Silo (PDB)',
  extensions: [],
  recognises: (head) => headText(head.subarray(0, 12)) === '!<<PDB:II>>!',
  async open(path) {
    const [{ openSilo }, { PdbSiloFile }] = await Promise.all([
      import('../silo/open.ts'),
      import('../silo/pdb-driver.ts'),
    ]);
    return openSilo(await PdbSiloFile.open(path));
  },
};

const XDMF: Format = {
  name: 'XDMF',
  extensions: ['.xdmf', '.xmf', '.xdmf2', '.xmf2', '.xdmf3', '.xmf3'],
  recognises: (head) => /^\s*</.test(headText(head)) && /<(?:!DOCTYPE\s+)?Xdmf[\s>]/.test(headText(head)),
  open: async (path) => (await import('../xdmf/open.ts')).openXdmf(path),
};

const BLUEPRINT_TEXT: Format = {
  name: 'Blueprint (JSON, YAML)',
  extensions: [
    '.root',
    '.blueprint_root',
    '.yaml',
    '.yml',
    '.json',
    '.conduit_json',
    '.conduit_base64_json',
    '.conduit_bin',
  ],
  recognises: (head, path) =>
    !path.endsWith('.conduit_bin') &&
    /(?:^|[{,])[ \t-]{0,200}"?(?:blueprint_index|coordsets)"?[ \t]*:/m.test(headText(head)),
  async open(path) {
    const [{ openBlueprint }, { readTextTree }] = await Promise.all([
      import('../blueprint/open.ts'),
      import('../blueprint/text-tree.ts'),
    ]);
    const data = /^(.*\.conduit_bin)(?:_json)?$/s.exec(path)?.[1];
    return openBlueprint(await readTextTree(data ? `${data}_json` : path, data), path);
  },
};

export const HDF_FORMATS: Format[] = [HDF5, SILO_PDB, XDMF, BLUEPRINT_TEXT];
