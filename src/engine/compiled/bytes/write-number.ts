import { DOT, MINUS, ZERO } from "./codes.js";
import { POWERS_OF_TEN, productError } from "./exact.js";
import type { Output } from "./output.js";

const PAIRS = Uint16Array.from({ length: 100 }, (_, n) => 0x3030 + Math.floor(n / 10) + ((n % 10) << 8));
const bits = new DataView(new ArrayBuffer(8));
/** Closer to a rounding boundary than this, in units of the 17th digit, the runtime decides. */
const DOUBT = 1e-6;

function fourDigits(n: number): number {
  const high = (n / 100) | 0;
  return PAIRS[high] | (PAIRS[n - high * 100] << 16);
}

/** Writes a finite number exactly as `JSON.stringify` spells it. */
export function writeFinite(out: Output, value: number, p: number): number {
  if (value >= 0 && value < 1e4 && (value | 0) === value) {
    const length = value < 10 ? 1 : value < 100 ? 2 : value < 1000 ? 3 : 4;
    out.room(p + 4).setInt32(p, fourDigits(value | 0) >>> (32 - 8 * length), true);
    return p + length;
  }
  return writeLong(out, value, p);
}

function writeLong(out: Output, value: number, start: number): number {
  const view = out.room(start + 40);
  const size = Math.abs(value);
  let p = start;
  if (value < 0) view.setUint8(p++, MINUS);
  if (size < 1e8 && (size | 0) === size) {
    const high = (size / 1e4) | 0;
    p = writeFinite(out, high || size, p);
    if (high === 0) return p;
    view.setInt32(p, fourDigits((size | 0) - high * 1e4), true);
    return p + 4;
  }
  const hundredths = Math.floor(size * 100 + 0.5);
  if (size < 1e4 && hundredths / 100 === size) {
    p = writeFinite(out, size | 0, p);
    const pair = PAIRS[hundredths - (size | 0) * 100];
    view.setInt32(p, DOT | (pair << 8), true);
    return p + (pair >> 8 === ZERO ? 2 : 3);
  }
  const end = size >= 1e-5 && size < 1e14 ? writeShortest(view, size, p) : -1;
  return end < 0 ? out.ascii(start, String(value)) : end;
}

/**
 * Scales the number to 17 digits before the point, exactly, and takes the fewest digits that still
 * lie within half a step to its neighbours. Gives -1 where that is too close to call.
 */
function writeShortest(view: DataView, size: number, start: number): number {
  bits.setFloat64(0, size);
  const exponent = bits.getUint16(0) >> 4;
  // 1233 / 4096 is close enough to log10(2).
  let scale = 16 - (((exponent - 1023) * 1233) >> 12);
  if (size * POWERS_OF_TEN[scale] >= 1e17) scale--;

  let high: number;
  let low: number;
  const short = Math.floor(size * POWERS_OF_TEN[scale - 2] + 0.5);
  if (short / POWERS_OF_TEN[scale - 2] === size) {
    high = Math.floor(short / 1e6);
    low = (short - high * 1e6) * 100;
  } else {
    bits.setInt32(0, exponent << 20);
    bits.setInt32(4, 0);
    const powerOfTwo = bits.getFloat64(0);
    // Below a power of two the step is half as long.
    if (powerOfTwo === size) return -1;
    const power = POWERS_OF_TEN[scale];
    const halfStep = powerOfTwo * power * 2 ** -53;
    const scaled = size * power;
    high = Math.floor(scaled * 1e-8);
    const exact = scaled - high * 1e8 + productError(size, power, scaled);
    low = Math.floor(exact * 0.1 + 0.5) * 10;
    const miss = Math.abs(low - exact);
    if (miss > halfStep + DOUBT) {
      low = Math.floor(exact + 0.5);
      if (Math.abs(low - exact) > 0.5 - DOUBT) return -1;
    } else if (miss > halfStep - DOUBT || miss > 5 - DOUBT) return -1;
    if (low < 0 || low >= 1e8) return -1;
  }
  return high < 1e8 || high >= 1e9 ? -1 : placeDigits(view, high | 0, low | 0, 17 - scale, start);
}

/** Nine digits and eight more, with the point after the first `whole` of them. */
function placeDigits(view: DataView, high: number, low: number, whole: number, start: number): number {
  const first = whole > 0 ? start + 1 : start + 2 - whole;
  view.setInt32(start, 0x30302e30, true);
  view.setInt32(start + 4, 0x30303030, true);
  const top = (high / 1e4) | 0;
  const lead = (top / 1e4) | 0;
  const lowTop = (low / 1e4) | 0;
  view.setUint8(first, ZERO + lead);
  view.setInt32(first + 1, fourDigits(top - lead * 1e4), true);
  view.setInt32(first + 5, fourDigits(high - top * 1e4), true);
  let end = first + 9;
  if (low !== 0 || whole > 9) {
    view.setInt32(end, fourDigits(lowTop), true);
    view.setInt32(end + 4, fourDigits(low - lowTop * 1e4), true);
    end += 8;
  }
  for (let at = start; at < start + whole; at++) view.setUint8(at, view.getUint8(at + 1));
  if (whole > 0) view.setUint8(start + whole, DOT);
  while (view.getUint8(end - 1) === ZERO) end--;
  return view.getUint8(end - 1) === DOT ? end - 1 : end;
}
