import type { Definition } from '../definition.ts';
import { bool, choice, int, string } from '../fields.ts';
import { NO_EFFECT } from '../plots/common-fields.ts';

const fields = {
  outputToCurrentDirectory: bool(true),
  outputDirectory: string('.'),
  fileName: string('visit'),
  family: bool(true),
  format: choice(
    [
      'BMP',
      'CURVE',
      'JPEG',
      'OBJ',
      'PNG',
      'POSTSCRIPT',
      'POVRAY',
      'PPM',
      'RGB',
      'STL',
      'TIFF',
      'ULTRA',
      'VTK',
      'PLY',
      'EXR',
    ],
    'PNG',
    { unsupported: ['BMP', 'POSTSCRIPT', 'POVRAY', 'PPM', 'RGB', 'TIFF', 'EXR'] },
  ),
  width: int(1024, { min: 1 }),
  height: int(1024, { min: 1 }),
  screenCapture: bool(false),
  saveTiled: bool(false),
  quality: int(80, { min: 0, max: 100 }),
  progressive: bool(false, NO_EFFECT),
  binary: bool(false, NO_EFFECT),
  stereo: bool(false, NO_EFFECT),
  compression: choice(['None', 'PackBits', 'Jpeg', 'Deflate', 'LZW'], 'None', NO_EFFECT),
  forceMerge: bool(false, NO_EFFECT),
  resConstraint: choice(['NoConstraint', 'EqualWidthHeight', 'ScreenProportions'], 'ScreenProportions'),
  pixelData: int(1, { help: 'With 2 added, a PNG has a clear background. 4, 8 and 16 have no effect.' }),
  advancedMultiWindowSave: bool(false),
};

export const SaveWindow: Definition<typeof fields> = {
  name: 'SaveWindow',
  summary: 'The name, format and size of a saved view.',
  fields,
};
