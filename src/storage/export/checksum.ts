import { inPieces, type Task } from "../task.js";

let table: Uint32Array | undefined;

/** The CRC-32 of gzip and PNG. */
export function* checksumOf(bytes: Uint8Array): Task<number> {
  table ??= Uint32Array.from({ length: 256 }, (_, byte) => {
    let sum = byte;
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0);
    return sum;
  });
  const steps = table;
  let sum = -1;
  yield* inPieces(bytes.length, (from, to) => {
    for (let at = from; at < to; at++) sum = (sum >>> 8) ^ steps[(sum ^ bytes[at]) & 255];
  });
  return ~sum >>> 0;
}
