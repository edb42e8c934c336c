import { LOCAL_HOST } from '../../../shared/protocol/hosts.ts';
import { app } from '../../connection.ts';
import { decodeInWorker } from '../geometry/decode.ts';
import { isSoftwareRendered } from '../gl/stage.ts';
import { type Detail, JobPool } from './job-pool.ts';

const CACHE_BYTES = 768 * 2 ** 20;

/** Triangles for each plot. */
const BUDGETS = {
  gpu: { screen: 5_000_000, saved: 25_000_000 },
  software: { screen: 500_000, saved: 10_000_000 },
};

export const pool = new JobPool({ app, decode: decodeInWorker }, CACHE_BYTES);

export function detailFor(host: string, purpose: 'screen' | 'saved'): Detail {
  const triangleBudget = BUDGETS[isSoftwareRendered() ? 'software' : 'gpu'][purpose];
  const local = host === LOCAL_HOST;
  return { triangleBudget, lossless: local, drafts: purpose === 'screen' && !local };
}
