// Measures gzip data (RFC 1952 and 1951) without unpacking it. zlib does that only asynchronously, and the
// size that a file states is just that of its last member.
import { attempt } from "../task.js";

/** A Huffman code: for each length in bits, the symbols that have it, in order. */
type Code = number[][];

/** Damaged data gives false, so that zlib can say what is wrong with it. */
export function unpacksToMoreThan(gzip: Uint8Array, maxBytes: number): boolean {
  const input = new Bits(gzip);
  const fixed = fixedCodes();
  let size = 0;
  attempt(() => {
    while (size <= maxBytes && input.take(16) === 0x8b1f) {
      skipHeader(input);
      for (let isLast = 0; !isLast && size <= maxBytes; ) {
        isLast = input.take(1);
        const kind = input.take(2);
        if (kind === 3) return;
        size += kind === 0 ? storedSize(input) : codedSize(input, kind === 1 ? fixed : statedCodes(input));
      }
      // The checksum and the stated size.
      input.skipBytes(8);
    }
  });
  return size > maxBytes;
}

class Bits {
  private at = 0;
  private held = 0;
  private count = 0;

  constructor(private readonly bytes: Uint8Array) {}

  take(count: number): number {
    for (; this.count < count; this.count += 8) {
      if (this.at >= this.bytes.length) throw new RangeError("the data ends");
      this.held |= this.bytes[this.at++] << this.count;
    }
    const taken = this.held & ((1 << count) - 1);
    this.held >>= count;
    this.count -= count;
    return taken;
  }

  /** Also drops what is left of the current byte. */
  skipBytes(count: number): void {
    this.at += count;
    this.held = 0;
    this.count = 0;
  }

  symbol(code: Code): number {
    let rank = 0;
    for (let length = 1; length < code.length; length++) {
      rank = rank * 2 + this.take(1);
      if (rank < code[length].length) return code[length][rank];
      rank -= code[length].length;
    }
    throw new RangeError("no symbol has this code");
  }
}

function skipHeader(input: Bits): void {
  const flags = input.take(16) >> 8;
  const [checksum, extra, name, comment] = [2, 4, 8, 16].map((flag) => flags & flag);
  input.skipBytes(6);
  if (extra) input.skipBytes(input.take(16));
  if (name) while (input.take(8));
  if (comment) while (input.take(8));
  if (checksum) input.skipBytes(2);
}

function storedSize(input: Bits): number {
  input.skipBytes(0);
  const size = input.take(16);
  input.skipBytes(2 + size);
  return size;
}

const END_OF_BLOCK = 256;
const LONGEST_MATCH = 285;

function codedSize(input: Bits, [symbols, distances]: Code[]): number {
  let size = 0;
  for (let symbol = input.symbol(symbols); symbol !== END_OF_BLOCK; symbol = input.symbol(symbols)) {
    if (symbol < END_OF_BLOCK) size++;
    else {
      // After the first eight, the lengths of matches come in fours, and each four has one more extra bit.
      const rank = symbol - END_OF_BLOCK - 1;
      const extra = (rank >> 2) - 1;
      if (symbol === LONGEST_MATCH) size += 258;
      else size += 3 + (extra > 0 ? ((4 + (rank & 3)) << extra) + input.take(extra) : rank);
      input.take(Math.max(0, (input.symbol(distances) >> 1) - 1));
    }
  }
  return size;
}

function codeOfLengths(lengths: number[]): Code {
  const code: Code = Array.from({ length: 16 }, () => []);
  for (const [symbol, length] of lengths.entries()) code[length].push(symbol);
  return code;
}

function fixedCodes(): Code[] {
  const lengthOf = (_: unknown, symbol: number): number =>
    symbol < 144 || symbol >= 280 ? 8 : symbol < 256 ? 9 : 7;
  return [Array.from({ length: 288 }, lengthOf), Array(30).fill(5)].map(codeOfLengths);
}

const LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** The codes that a block states at its start, as lengths that are coded themselves. */
function statedCodes(input: Bits): Code[] {
  const [symbols, distances, stated] = [input.take(5) + 257, input.take(5) + 1, input.take(4) + 4];
  const opening: number[] = Array(LENGTH_ORDER.length).fill(0);
  for (const symbol of LENGTH_ORDER.slice(0, stated)) opening[symbol] = input.take(3);
  const code = codeOfLengths(opening);
  const lengths: number[] = [];
  const repeat = (length: number, times: number): number => lengths.push(...Array(times).fill(length));
  while (lengths.length < symbols + distances) {
    const symbol = input.symbol(code);
    if (symbol < 16) lengths.push(symbol);
    else if (symbol === 16) repeat(lengths[lengths.length - 1], 3 + input.take(2));
    else repeat(0, symbol === 17 ? 3 + input.take(3) : 11 + input.take(7));
  }
  return [lengths.slice(0, symbols), lengths.slice(symbols)].map(codeOfLengths);
}
