import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../e2e/support/cli.ts';
import { describeSource } from '../open.ts';

test.each([
  ['x,T,p', ['T_vs_x', 'p_vs_x']],
  ['T,t,p', ['T_vs_t', 'p_vs_t']],
  ['T,X,P', ['X_vs_T', 'P_vs_T']],
  ['E,TIME,v\nJ,s,m/s', ['E_vs_TIME', 'v_vs_TIME']],
  ['s,m,g', ['m_vs_s', 'g_vs_s']],
])('the header %j gives the curves %j', async (header, curves) => {
  const path = join(scratchFolder(), 'table.csv');
  writeFileSync(path, `${header}\n0,1,2\n1,3,5\n2,5,9\n`);
  const info = await describeSource(path);
  expect(info.meshes.filter((mesh) => mesh.spatialDimension === 1).map(({ name }) => name)).toEqual(curves);
});
