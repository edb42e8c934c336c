import { unionOf } from '../../../shared/bounds.ts';
import { subtract } from '../../../shared/vectors.ts';
import { type Channel, type Mesh, type Part, valueAt } from './parts.ts';

const SMALL_VERTICES = 16_384;
const BATCH = 16;

const layoutOf = ({ primitive, backdrop, channels }: Mesh): string =>
  [primitive, backdrop ?? false, ...Object.keys(channels)].join();

const isSmall = (part: Part): part is Mesh => part.kind === 'mesh' && part.positions.length < SMALL_VERTICES * 3;

/** Adds a part, joining small meshes as they pile up, so that thousands of domains make few actors. */
export function withPart(parts: Part[], added: Part): Part[] {
  if (!isSmall(added)) return [...parts, added];
  const layout = layoutOf(added);
  const batch = parts.filter((part): part is Mesh => isSmall(part) && layoutOf(part) === layout);
  if (batch.length + 1 < BATCH) return [...parts, added];
  return [...parts.filter((part) => !batch.includes(part as Mesh)), mergeMeshes([...batch, added])];
}

/** The meshes must have one primitive and the same channels. */
export function mergeMeshes(meshes: Mesh[]): Mesh {
  const [first] = meshes;
  const total = (size: (mesh: Mesh) => number): number => meshes.reduce((sum, mesh) => sum + size(mesh), 0);
  const positions = new Float32Array(total((mesh) => mesh.positions.length));
  const indices = new Uint32Array(total((mesh) => mesh.indices.length));
  const normals = first.normals && new Float32Array(positions.length);
  const rim: number[] = [];
  let vertex = 0;
  let corner = 0;
  for (const mesh of meshes) {
    const shift = subtract(mesh.origin, first.origin);
    for (let i = 0; i < mesh.positions.length; i++) positions[vertex * 3 + i] = mesh.positions[i] + shift[i % 3];
    for (const index of mesh.indices) indices[corner++] = index + vertex;
    for (const index of mesh.rim ?? []) rim.push(index + vertex);
    if (mesh.normals) normals?.set(mesh.normals, vertex * 3);
    vertex += mesh.positions.length / 3;
  }
  const channels = Object.keys(first.channels).map((role) => [
    role,
    mergeChannels(
      meshes.map((mesh) => mesh.channels[role] as Channel),
      vertex,
    ),
  ]);
  const bounds = unionOf(meshes.map((mesh) => mesh.bounds));
  return {
    ...first,
    positions,
    indices,
    normals,
    rim: Uint32Array.from(rim),
    channels: Object.fromEntries(channels),
    bounds,
  };
}

function mergeChannels(channels: Channel[], count: number): Channel {
  const offset = channels.map((channel) => channel.offset).reduce((a, b) => (Math.abs(a) <= Math.abs(b) ? a : b));
  const scale = Math.max(...channels.map((channel) => channel.scale));
  const values = new Float32Array(count);
  let at = 0;
  for (const channel of channels) {
    for (let i = 0; i < channel.values.length; i++) values[at++] = (valueAt(channel, i) - offset) / scale;
  }
  return { values, offset, scale, range: unionOf(channels.map((channel) => channel.range)) };
}
