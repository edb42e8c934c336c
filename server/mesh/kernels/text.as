// AssemblyScript: numbers in text, apart by bytes up to 32. The caller puts 64 spaces after the text.
// Anything unusual is left to number-scanner.ts, which also words the errors.

/** A bit for each of 64 bytes that is not white space. */
@inline function solidBits(at: usize): u64 {
  const space = i8x16.splat(32);
  const a = i8x16.bitmask(i8x16.gt_u(v128.load(at), space)), b = i8x16.bitmask(i8x16.gt_u(v128.load(at, 16), space));
  const c = i8x16.bitmask(i8x16.gt_u(v128.load(at, 32), space)), d = i8x16.bitmask(i8x16.gt_u(v128.load(at, 48), space));
  return <u64><u32>(a | (b << 16)) | (<u64><u32>(c | (d << 16)) << 32);
}

export function countWords(at: usize, end: usize): i32 {
  let count: u64 = 0;
  for (let before: u64 = 0; at < end; at += 64) {
    const solid = solidBits(at);
    count += popcnt(solid & ~((solid << 1) | before));
    before = solid >> 63;
  }
  return <i32>count;
}

/** Lists where each word starts and where it ends, and returns how many words there are. */
export function listWords(at: usize, end: usize, list: usize): i32 {
  let to = list;
  for (let before: u64 = 0; at <= end; at += 64) {
    const solid = solidBits(at);
    let edges = solid ^ ((solid << 1) | before);
    const next = to + (<usize>popcnt(edges) << 2);
    before = solid >> 63;
    for (; to < next; to += 16) {
      store<u32>(to, at + <u32>ctz(edges)); edges &= edges - 1;
      store<u32>(to, at + <u32>ctz(edges), 4); edges &= edges - 1;
      store<u32>(to, at + <u32>ctz(edges), 8); edges &= edges - 1;
      store<u32>(to, at + <u32>ctz(edges), 12); edges &= edges - 1;
    }
    to = next;
  }
  return <i32>((to - list) >> 3);
}

/** The value of one to eight digits, all at once, or -1 if they are not all digits. */
@inline function digitsAt(at: usize, length: u32): i32 {
  const digits = (load<u64>(at) ^ 0x3030303030303030) << (64 - (length << 3));
  if (((digits + 0x7676767676767676) | digits) & 0x8080808080808080) return -1;
  const pairs = ((digits * 2561) >> 8) & 0x00ff00ff00ff00ff;
  const fours = ((pairs * 6553601) >> 16) & 0x0000ffff0000ffff;
  return <i32>((fours * 42949672960001) >> 32);
}

/** Parses listed words up to the first that is not an integer of at most nine digits in a range. Returns how many. */
export function parseIntegers(list: usize, count: i32, least: i32, most: i32, to: usize): i32 {
  let done = 0;
  for (; done < count; done++, list += 8, to += 4) {
    let at = load<u32>(list);
    const end = load<u32>(list, 4);
    let value = end - at <= 8 ? digitsAt(at, end - at) : -1;
    if (value < 0) {
      const negative = load<u8>(at) == 45;
      at += <u32>negative;
      if (end - at - 1 > 8) break;
      for (value = 0; at < end && <u32>load<u8>(at) - 48 <= 9; at++) value = value * 10 + load<u8>(at) - 48;
      if (negative) value = -value;
      if (at < end || value < least || (negative && value == 0)) break;
    }
    if (value > most) break;
    store<i32>(to, value);
  }
  return done;
}

const MAX_EXPONENT = 250;
const SPLITTER: f64 = 134217729;
/** 2 to the power of -90. */
const UNCERTAINTY: f64 = 8.077935669463161e-28;

/** As `scaleDecimal` in decimal.ts, whose table `powers` is. */
@inline function scale(digits: u64, exponent: i32, powers: usize): f64 {
  const high = <f64>digits;
  if (digits <= (<u64>1) << 53 && abs(exponent) <= 22) {
    const exact = load<f64>(powers + (<usize>(MAX_EXPONENT + abs(exponent)) << 4));
    return exponent < 0 ? high / exact : high * exact;
  }
  if (abs(exponent) > MAX_EXPONENT) return NaN;
  const slot = powers + (<usize>(MAX_EXPONENT + exponent) << 4), power = load<f64>(slot);
  const low = <f64><i64>(digits - <u64>high), product = high * power;
  const aHigh = SPLITTER * high - (SPLITTER * high - high), aLow = high - aHigh;
  const bHigh = SPLITTER * power - (SPLITTER * power - power), bLow = power - bHigh;
  const lost = aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
  const rest = lost + (high * load<f64>(slot, 8) + low * power), margin = product * UNCERTAINTY;
  const above = product + (rest + margin);
  return above == product + (rest - margin) ? above : NaN;
}

/** The same for decimals of at most 19 digits after their leading zeros, correctly rounded. */
export function parseDecimals(list: usize, count: i32, powers: usize, to: usize): i32 {
  let done = 0;
  for (; done < count; done++, list += 8, to += 8) {
    let at = load<u32>(list), digits: u64 = 0, exponent = 0, digit: u32;
    const sign = load<u8>(at);
    at += <u32>(sign == 45) | <u32>(sign == 43);
    const first = at;
    for (; (digit = <u32>load<u8>(at) - 48) <= 9; at++) digits = digits * 10 + digit;
    let length = at - first;
    if (load<u8>(at) == 46) {
      const point = ++at;
      for (; (digit = <u32>load<u8>(at) - 48) <= 9; at++) digits = digits * 10 + digit;
      exponent = <i32>(point - at);
      length += at - point;
    }
    if (length == 0) break;
    for (let lead = first; length > 19 && (load<u8>(lead) == 48 || load<u8>(lead) == 46); lead++) length -= <u32>(load<u8>(lead) == 48);
    if (length > 19) break;
    const end = load<u32>(list, 4);
    if (at < end) {
      // The mask accepts d, D, e and E.
      if ((load<u8>(at) | 0x21) != 0x65) break;
      const powerSign = load<u8>(++at);
      at += <u32>(powerSign == 45) | <u32>(powerSign == 43);
      const power = end - at - 1 < 4 ? digitsAt(at, end - at) : -1;
      if (power < 0) break;
      exponent += select(-power, power, powerSign == 45);
    }
    const value = scale(digits, exponent, powers);
    if (value != value) break;
    store<u64>(to, reinterpret<u64>(value) | (<u64>(sign == 45) << 63));
  }
  return done;
}
