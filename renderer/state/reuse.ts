const isRecord = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/**
 * Returns `next` with every part that equals its counterpart in `previous` replaced by that counterpart.
 * Mirrored state arrives whole; this lets subscribers see by identity what did not change.
 */
export function reuseUnchanged<Value>(previous: unknown, next: Value): Value {
  if (!isRecord(previous) || !isRecord(next) || Array.isArray(previous) !== Array.isArray(next)) return next;
  const keys = Object.keys(next);
  const values = keys.map((key) => reuseUnchanged(previous[key], next[key]));
  const same =
    keys.length === Object.keys(previous).length &&
    keys.every((key, i) => Object.hasOwn(previous, key) && Object.is(values[i], previous[key]));
  if (same) return previous as Value;
  return (Array.isArray(next) ? values : Object.fromEntries(keys.map((key, i) => [key, values[i]]))) as Value;
}
