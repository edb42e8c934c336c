import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { SYSTEM_PYTHON } from '../../../e2e/support/needs.ts';
import { openDatabase } from '../open.ts';
import { scratch } from '../testing/read.ts';
import { Hdf5File } from './file.ts';
import { callHdf5 } from './library.ts';
import { needsH5py, writeWithPython } from './testing/python.ts';

describe.skipIf(!needsH5py('HDF5'))('HDF5 files', () => {
  const { folder, write } = scratch();
  const open = (name: string) => new Hdf5File(join(folder, name));
  const read = async (file: string, path: string, first?: number, count?: number) =>
    Array.from(await (await open(file).dataset(`/${path}`)).read(first, count));
  beforeAll(() => writeWithPython(folder, new URL('testing/write_files.py', import.meta.url)));

  it('reads every type of number, in either byte order, and text', async () => {
    for (const type of 'i1 u1 >i2 u2 i4 >u4 >i8 u8 f4 >f8'.split(' '))
      expect(await read('types.h5', type), type).toEqual([0, 1, 100]);
    expect(await read('types.h5', 'wide')).toEqual([1 - 2 ** 53, -1, 2 ** 40 + 3]);
    expect(await read('types.h5', 'scalar')).toEqual([2.5]);
    expect(Object.fromEntries(await open('types.h5').attributes('/'))).toEqual({ variable: ['größe'], fixed: ['abc'] });
    await expect(read('types.h5', 'half')).rejects.toThrow(/types.h5: \/half holds 2-byte float values/);
  });

  it('reads any run of a dataset or of a hyperslab', async () => {
    const cube = await open('types.h5').dataset('/cube');
    const selection = { start: [0, 1, 0], stride: [2, 1, 2], count: [2, 2, 3] };
    const chosen = [5, 7, 9, 10, 12, 14, 45, 47, 49, 50, 52, 54];
    const property = fc.asyncProperty(fc.nat(60), fc.nat(60), async (a, b) => {
      const [first, end] = [Math.min(a, b), Math.max(a, b)];
      expect(Array.from(await cube.read(first, end - first))).toEqual(
        Array.from({ length: end - first }, (_, i) => first + i),
      );
      const [from, to] = [first, end].map((at) => Math.floor(at / 5));
      expect(Array.from(await cube.select(selection, from, to - from))).toEqual(chosen.slice(from, to));
    });
    await fc.assert(property, { seed: 1 });
    await expect(cube.read(59, 2)).rejects.toThrow(/more is asked of \/cube than it holds/);
  });

  it.each(['deflate', 'szip', 'lzf', 'scaleoffset', 'bzip2', 'lz4', 'blosc', 'zstd'])('expands %s', async (name) => {
    expect(await read('filters.h5', name, 4998, 4)).toEqual([4998, 4999, 5000, 5001]);
  });

  it('refuses what the library would answer with made-up values', async () => {
    await expect(read('filters.h5', 'unknown')).rejects.toThrow(/filter 40000 .*not supported/);
    await expect(read('claims.h5', 'values')).rejects.toThrow(/claims 8589934592 bytes/);
    await expect(read('claims.h5', 'virtual')).rejects.toThrow(/needs the file absent.h5/);
    const bytes = readFileSync(join(folder, 'checked.h5'));
    bytes[bytes.indexOf(Buffer.from(Float64Array.of(1.2345).buffer))] ^= 1;
    write('changed.h5', bytes);
    await expect(read('changed.h5', 'values')).rejects.toThrow(/changed.h5: an array fails its checksum/);
    write('short.h5', bytes.subarray(0, -8));
    await expect(read('short.h5', 'values')).rejects.toThrow(/short.h5: it is truncated/);
  });

  it('reads past 4 GB, and in pieces', async () => {
    expect(await read('large.h5', 'after')).toEqual([3, 4]);
    const values = await open('large.h5').dataset('/values');
    const tail = await values.read(values.length - 5e6);
    expect([tail.length, tail.indexOf(7)]).toEqual([5e6, 5e6 - 1]);
    await expect(values.read(0, 5e6, AbortSignal.abort())).rejects.toThrow(/abort/);
  });

  it('recovers from a trap and from a call that never returns, and leaves no file open', async () => {
    const path = join(folder, 'types.h5');
    await expect(callHdf5({}, path, (module) => module._free(2 ** 31 - 8))).rejects.toThrow(
      /types.h5: it is not valid/,
    );
    const forEver = () => {
      for (;;);
    };
    await expect(callHdf5({}, path, forEver, -9800)).rejects.toThrow(/leads in a circle/);
    expect(await read('types.h5', 'scalar')).toEqual([2.5]);
    const openFiles = () => readdirSync('/proc/self/fd').filter((fd) => linkOf(fd).startsWith(folder));
    if (process.platform === 'linux') await expect.poll(openFiles).toEqual([]);
  });

  it('sees a file afresh once it has been replaced', async () => {
    copyFileSync(join(folder, 'types.h5'), join(folder, 'replaced.h5'));
    expect(await read('replaced.h5', 'scalar')).toEqual([2.5]);
    copyFileSync(join(folder, 'checked.h5'), join(folder, 'replaced.h5'));
    expect(await open('replaced.h5').names('/')).toEqual(['values']);
  });

  it.each([
    ['holds its lock', "f = h5py.File('live.h5', 'w'); f['a'] = [1, 2]; f.flush()"],
    ['is in SWMR mode', "f = h5py.File('live.h5', 'w', libver='latest'); f['a'] = [1, 2]; f.swmr_mode = True"],
  ])('reads a file whose writer %s', async (_, script) => {
    const writer = spawn(SYSTEM_PYTHON, ['-uc', `import h5py, sys; ${script}; print(); sys.stdin.read()`], {
      cwd: folder,
    });
    try {
      await once(writer.stdout, 'data');
      expect(await read('live.h5', 'a')).toEqual([1, 2]);
    } finally {
      writer.stdin.end();
      await once(writer, 'close');
    }
  });

  it('points from bare arrays to the XDMF file beside them', async () => {
    write('types.xdmf', '');
    await expect(openDatabase(join(folder, 'types.h5'))).rejects.toMatchObject({
      hint: expect.stringContaining('types.xdmf'),
    });
  });
});

function linkOf(descriptor: string): string {
  try {
    return readlinkSync(`/proc/self/fd/${descriptor}`);
  } catch {
    return '';
  }
}
