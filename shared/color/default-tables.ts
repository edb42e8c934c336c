// The tables that the definitions start from. They are apart from the rest, which an engine need not load.
import { rgb } from 'd3-color';
import { interpolateInferno } from 'd3-scale-chromatic';
import { type ColorTable, tableOfHex } from './control-points.ts';

const SAMPLES = 33;

export function sampled(colorAt: (t: number) => string): ColorTable {
  const colors = Array.from({ length: SAMPLES }, (_, i) => rgb(colorAt(i / (SAMPLES - 1))).formatHex());
  return tableOfHex(colors.join(' '));
}

export const SEPARATE = { smoothing: 'None', equal: true, discrete: true } as const;

export const HOT = tableOfHex('0000ff 00ffff 00ff00 ffff00 ff0000');
export const INFERNO = sampled(interpolateInferno);
export const LEVELS = tableOfHex(
  'ff0000 00ff00 0000ff 00ffff ff00ff ffff00 ff8700 ff0087 a8a8a8 ff4444 63ff63 6363ff 28a5a5 ff63ff ffff63 ' +
    'ffaa63 aa4fff 960000 009600 000096 006d6d 960096 969600 965400 a0004f ff681c 00aa51 44ff7c 0082ff 8200ff',
  SEPARATE,
);
