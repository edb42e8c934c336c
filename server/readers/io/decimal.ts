/* Correctly rounded decimal to binary conversion, with pairs of doubles for about 100 bits of precision. */

export const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));

const MAX_EXPONENT = 250;
const SPLITTER = 2 ** 27 + 1;
const UNCERTAINTY = 2 ** -90;
/** Per exponent, filled on first use: the nearest double to the power of ten, and what it leaves over. */
const powers = new Float64Array(2 * (2 * MAX_EXPONENT + 1));

function fillPower(exponent: number, slot: number): void {
  const nearest = Number(`1e${exponent}`);
  const shift = 160 - Math.floor(Math.log2(nearest));
  const numerator = (10n ** BigInt(Math.max(exponent, 0))) << BigInt(Math.max(shift, 0));
  const denominator = (10n ** BigInt(Math.max(-exponent, 0))) << BigInt(Math.max(-shift, 0));
  powers[slot] = nearest;
  powers[slot + 1] = Number(numerator / denominator - BigInt(nearest * 2 ** shift)) / 2 ** shift;
}

/** The whole table, from the least exponent up. */
export function allPowers(): Float64Array {
  for (let slot = 0; slot < powers.length; slot += 2) fillPower(slot / 2 - MAX_EXPONENT, slot);
  return powers;
}

/** What rounding took from `product`, which is a * b. */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** (head * 10^tailDigits + tail) * 10^exponent, or NaN where the rounding is too close to call. */
export function scaleDecimal(head: number, tail: number, tailDigits: number, exponent: number): number {
  if (exponent < -MAX_EXPONENT || exponent > MAX_EXPONENT) return Number.NaN;
  const slot = 2 * (exponent + MAX_EXPONENT);
  if (powers[slot] === 0) fillPower(exponent, slot);
  const shifted = head * EXACT_POWERS[tailDigits];
  const high = shifted + tail;
  const low = tail - (high - shifted) + productError(head, EXACT_POWERS[tailDigits], shifted);
  const product = high * powers[slot];
  const rest = productError(high, powers[slot], product) + (high * powers[slot + 1] + low * powers[slot]);
  const margin = product * UNCERTAINTY;
  const above = product + (rest + margin);
  return above === product + (rest - margin) ? above : Number.NaN;
}
