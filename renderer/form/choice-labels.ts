const IRREGULAR = new Map([
  ['FractionOfBBox', 'Fraction of extents'],
  ['AdaptsToMeshResolution', 'Follows the mesh'],
  ['LINE', 'Line'],
  ['TUBE', 'Tube'],
  ['DormandPrince', 'Dormand–Prince'],
  ['AdamsBashforth', 'Adams–Bashforth'],
]);

/** Words that only repeat the field's own label. */
const REDUNDANT = /^(ColorBy|Specified|Mesh|Opaque)(?=[A-Z])|(?<=.)Mode$/;

/** One of VisIt's names for a choice, in words: `FullyOpaque` gives "Fully opaque", `PXNYPZ` "+x −y +z". */
export function choiceLabel(name: string): string {
  if (/^[PN]X[PN]Y[PN]Z$/.test(name)) return name.replaceAll('P', ' +').replaceAll('N', ' −').trim().toLowerCase();
  const words = name.replace(REDUNDANT, '').split(/(?<=[a-z])(?=[A-Z\d])|(?<=[A-Z])(?=[A-Z][a-z])|_/);
  const text = words
    .map((word) => (/^[A-Z][a-z]+$/.test(word) ? word.toLowerCase() : word))
    .join(' ')
    .replace('color', 'colour');
  return IRREGULAR.get(name) ?? text.charAt(0).toUpperCase() + text.slice(1);
}
