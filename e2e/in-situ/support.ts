import { writeFileSync } from 'node:fs';

/**
 * A cube from -1 to 1 with `zones` zones a side. At the nodes `x` is x, `heat` is x plus the cycle, and `vel` is a
 * rigid turn about z. The zonal `layer` is the x of each zone's centre.
 */
export function cube(cycle: number, zones = 4): string {
  const places = (count: number, first: number) =>
    Array.from({ length: count ** 3 }, (_, i) =>
      [i % count, Math.floor(i / count) % count, Math.floor(i / count ** 2)].map((n) => (2 * (n + first)) / zones - 1),
    );
  const [nodes, centres] = [places(zones + 1, 0), places(zones, 0.5)];
  const scalars = (name: string, values: number[]) =>
    `SCALARS ${name} double\nLOOKUP_TABLE default\n${values.join(' ')}`;
  const side = `${zones + 1} `.repeat(3);
  return `# vtk DataFile Version 3.0\ncube\nASCII\nDATASET STRUCTURED_POINTS
FIELD FieldData 2\nCYCLE 1 1 int\n${cycle}\nTIME 1 1 double\n${cycle / 100}
DIMENSIONS ${side}\nORIGIN -1 -1 -1\nSPACING ${`${2 / zones} `.repeat(3)}
CELL_DATA ${centres.length}\n${scalars(
    'layer',
    centres.map(([x]) => x),
  )}
POINT_DATA ${nodes.length}\n${scalars(
    'x',
    nodes.map(([x]) => x),
  )}
${scalars(
  'heat',
  nodes.map(([x]) => x + cycle),
)}
VECTORS vel double\n${nodes.map(([x, y]) => `${-y} ${x} 0`).join('\n')}\n`;
}

export function writeCube(path: string, cycle: number, zones?: number): string {
  writeFileSync(path, cube(cycle, zones));
  return path;
}
