/** A legacy grid of two nodes along x, whose variable `v` is `value` on both. */
export function legacyLine(value: number, fields = ''): string {
  return `# vtk DataFile Version 3.0\nline\nASCII\nDATASET STRUCTURED_POINTS\n${fields}DIMENSIONS 2 1 1
POINT_DATA 2\nSCALARS v double\nLOOKUP_TABLE default\n${value} ${value}\n`;
}

export function collection(...entries: string[]): string {
  return `<VTKFile type="Collection"><Collection>\n${entries.map((entry) => `<DataSet ${entry}/>\n`).join('')}</Collection></VTKFile>\n`;
}

/** An image of the given extent with one array, `v`, and whatever follows the dataset. */
export function image(extent: string, array: string, { root = '', after = '', body = '' } = {}): string {
  return `<VTKFile type="ImageData" ${root}><ImageData WholeExtent="${extent}"><Piece Extent="${extent}">
<PointData><DataArray Name="v" ${array}>${body}</DataArray></PointData></Piece></ImageData>${after || '</VTKFile>'}`;
}

export function words(...values: number[]): Buffer {
  return Buffer.from(Uint32Array.from(values).buffer);
}
