import { rgb } from 'd3-color';
import * as chromatic from 'd3-scale-chromatic';
import { type ColorTable, tableOfHex } from './control-points.ts';
import { HOT, LEVELS, SEPARATE } from './default-tables.ts';

const schemes = { ...chromatic };
const SAMPLES = 33;

function sampled(colorAt: (t: number) => string): ColorTable {
  const colors = Array.from({ length: SAMPLES }, (_, i) => rgb(colorAt(i / (SAMPLES - 1))).formatHex());
  return tableOfHex(colors.join(' '));
}

const discrete = (colors: readonly string[]): ColorTable => tableOfHex(colors.join(' '), SEPARATE);

const BREWER_RAMPS = [
  ...(['RdBu', 'RdYlBu', 'RdYlGn', 'RdGy', 'BrBG', 'PiYG', 'PRGn', 'PuOr', 'Spectral'] as const),
  ...(['Blues', 'Greens', 'Greys', 'Oranges', 'Purples', 'Reds', 'BuGn', 'BuPu', 'GnBu', 'OrRd'] as const),
  ...(['PuBu', 'PuBuGn', 'PuRd', 'RdPu', 'YlGn', 'YlGnBu', 'YlOrBr', 'YlOrRd'] as const),
];
const BREWER_SETS = ['Accent', 'Dark2', 'Paired', 'Pastel1', 'Pastel2', 'Set1', 'Set2', 'Set3'] as const;

const CALE = '0.17:0000ff 0.34:00ffff 0.5:00ff00 0.67:ffff00 0.84:ff0000 1:ff00ff';

/** In the order of the menu: perceptual tables, VisIt's own, ColorBrewer's, then sets of separate colours. */
export const BUILT_IN_TABLES: Record<string, ColorTable> = {
  viridis: sampled(chromatic.interpolateViridis),
  plasma: sampled(chromatic.interpolatePlasma),
  inferno: sampled(chromatic.interpolateInferno),
  magma: sampled(chromatic.interpolateMagma),
  cividis: sampled(chromatic.interpolateCividis),
  turbo: sampled(chromatic.interpolateTurbo),
  gray: tableOfHex('000000 ffffff'),
  xray: tableOfHex('ffffff 000000'),
  difference: tableOfHex('0000ff ffffff ff0000'),
  hot: HOT,
  hot_desaturated: tableOfHex('4747db 00005b 00ffff 007f00 ffff00 ff6000 6b0000 e04c4c'),
  hot_and_cold: tableOfHex('0:00ffff 0.45:0000ff 0.5:00007f 0.55:ff0000 1:ffff00'),
  bluehot: tableOfHex('000000 00007f 007fff ffffff'),
  orangehot: tableOfHex('000000 7f0000 ff7f00 ffffff'),
  rainbow: tableOfHex('ff00ff 0000ff 00ffff 00ff00 ffff00 ff0000'),
  caleblack: tableOfHex(`0:000000 ${CALE}`),
  calewhite: tableOfHex(`0:ffffff ${CALE}`),
  contoured: tableOfHex('0000ff 00ff00 ffff00 ff0000', { smoothing: 'None', equal: true }),
  ...Object.fromEntries(
    BREWER_RAMPS.map((name) => [name, tableOfHex((schemes[`scheme${name}`].at(-1) ?? []).join(' '))]),
  ),
  levels: LEVELS,
  tableau: discrete(chromatic.schemeTableau10),
  ...Object.fromEntries(BREWER_SETS.map((name) => [name, discrete(schemes[`scheme${name}`])])),
};
