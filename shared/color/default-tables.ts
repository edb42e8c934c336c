// The tables that the definitions start from. They are apart from the rest, since d3's tables are slow to load.
import { tableOfHex } from './control-points.ts';

export const SEPARATE = { smoothing: 'None', equal: true, discrete: true } as const;

export const HOT = tableOfHex('0000ff 00ffff 00ff00 ffff00 ff0000');
export const INFERNO = tableOfHex(
  '000004 040312 0b0724 150b37 210c4a 2f0a5b 3d0965 4a0c6b 57106e 64156e 71196e ' +
    '7d1e6d 8a226a 972766 a32c61 b0315b bc3754 c73e4c d24644 db503b e45a31 eb6628 ' +
    'f1731d f68013 f98e09 fb9d07 fcac11 fbbc21 f9cb35 f5db4c f2ea69 f3f68a fcffa4',
);
export const LEVELS = tableOfHex(
  'ff0000 00ff00 0000ff 00ffff ff00ff ffff00 ff8700 ff0087 a8a8a8 ff4444 63ff63 6363ff 28a5a5 ff63ff ffff63 ' +
    'ffaa63 aa4fff 960000 009600 000096 006d6d 960096 969600 965400 a0004f ff681c 00aa51 44ff7c 0082ff 8200ff',
  SEPARATE,
);
