export const OPEN_AT_ONCE = 16;

/** Keeps the order, and starts nothing more after a failure. */
export async function mapLimited<T, R>(items: readonly T[], work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  for (let first = 0; first < items.length; first += first === 0 ? 1 : OPEN_AT_ONCE) {
    const batch = items.slice(first, first === 0 ? 1 : first + OPEN_AT_ONCE);
    results.push(...(await Promise.all(batch.map(work))));
  }
  return results;
}

/** Reads once. A failure is not remembered, since the file may be whole next time. */
export function once<Value>(read: () => Promise<Value>): () => Promise<Value> {
  let reading: Promise<Value> | undefined;
  return () => {
    reading ??= read().catch((error) => {
      reading = undefined;
      throw error;
    });
    return reading;
  };
}
