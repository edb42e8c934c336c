import { expect, test } from 'vitest';
import { openDatabase } from './open.ts';
import { scratch } from './testing/read.ts';

const { write } = scratch();

test.each([
  ['plot.py', 'OpenDatabase("a.vtk")\n', '-cli -s'],
  ['host_Site.XML', '<Object name="MachineProfile"/>\n', 'hosts import'],
  ['volume.xml', '<Object name="VolumeAttributes"/>\n', 'farglass attributes'],
  ['bbh.par', 'ActiveThorns = "Carpet"\n', 'open the folder'],
  ['disc.vtk.gz', '\x1f\x8b\b\0', 'Unpack'],
  ['notes', 'Dear reader\n', 'reads these formats'],
])('%s is no data, and the failure says what to do', async (name, text, hint) => {
  await expect(openDatabase(write(name, text))).rejects.toMatchObject({
    code: 'unknown-format',
    hint: expect.stringContaining(hint),
  });
});
