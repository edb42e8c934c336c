import { expect, test } from 'vitest';
import { cacheBytesPerThread } from './memory.ts';
import { rankNumber } from './rank-number.ts';

const four = { ranks: 4, forkRanks: false };
const slurm = (rank: number, size: number) => ({ SLURM_PROCID: `${rank}`, SLURM_STEP_NUM_TASKS: `${size}` });
const openMpi = (rank: number, size: number) => ({ OMPI_COMM_WORLD_RANK: `${rank}`, OMPI_COMM_WORLD_SIZE: `${size}` });

test('the innermost launcher of the right size gives the rank', () => {
  expect(rankNumber(four, slurm(3, 4))).toBe(3);
  expect(rankNumber(four, { ...slurm(1, 4), ...openMpi(2, 4) })).toBe(2);
  expect(rankNumber(four, { ...slurm(1, 2), PMI_RANK: '3', PMI_SIZE: '4' })).toBe(3);
  expect(rankNumber(four, { ...slurm(1, 4), ...openMpi(0, 1) })).toBe(1);
});

test('an engine that needs no launcher ignores the one that the app itself runs under', () => {
  expect(rankNumber({ ranks: 1, forkRanks: false }, slurm(3, 4))).toBe(0);
  expect(rankNumber({ ranks: 4, forkRanks: true }, slurm(3, 4))).toBe(0);
  expect(rankNumber({ ranks: 4, forkRanks: true }, { ...slurm(3, 4), FARGLASS_RANK: '2' })).toBe(2);
});

test('a launcher of the wrong size, or none, is named', () => {
  expect(() => rankNumber(four, openMpi(0, 2))).toThrow('OMPI_COMM_WORLD_SIZE=2');
  expect(() => rankNumber(four, { SLURM_PROCID: '0' })).toThrow('no launcher');
});

test("the cache is a share of the job's memory", () => {
  expect(cacheBytesPerThread({ SLURM_MEM_PER_NODE: '100' }, 3)).toBe(10 * 2 ** 20);
  expect(cacheBytesPerThread({ SLURM_MEM_PER_CPU: '50', SLURM_CPUS_ON_NODE: '2' }, 3)).toBe(10 * 2 ** 20);
  expect(cacheBytesPerThread({ FARGLASS_CACHE_MB: '8', SLURM_MEM_PER_NODE: '100' }, 2)).toBe(4 * 2 ** 20);
});
