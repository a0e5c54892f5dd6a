import { constants, gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, it } from "vitest";
import { unpacksToMoreThan } from "../../src/storage/node/gzip-size.js";

const piece = fc.tuple(fc.uint8Array({ maxLength: 300, size: "max" }), fc.nat(60));
const member = fc
  .record({
    pieces: fc.array(piece),
    level: fc.nat(9),
    memLevel: fc.constantFrom(1, 8),
    strategy: fc.constantFrom(constants.Z_DEFAULT_STRATEGY, constants.Z_FIXED, constants.Z_HUFFMAN_ONLY),
    hasExtras: fc.boolean(),
  })
  .map(({ pieces, hasExtras, ...options }) => {
    const once = Buffer.concat(pieces.flatMap(([bytes, times]) => Array(times).fill(bytes)));
    const gzip = gzipSync(Buffer.concat([once, once]), options);
    if (!hasExtras) return gzip;
    gzip[3] = 4 | 8 | 16;
    return Buffer.concat([gzip.subarray(0, 10), Buffer.from("\x02\0\0\0name\0comment\0"), gzip.subarray(10)]);
  });

it("measures what zlib unpacks, to the byte", () => {
  fc.assert(
    fc.property(fc.array(member, { minLength: 1, maxLength: 3 }), (members) => {
      const gzip = Buffer.concat(members);
      const { length } = gunzipSync(gzip);
      expect([unpacksToMoreThan(gzip, length - 1), unpacksToMoreThan(gzip, length)]).toEqual([true, false]);
    }),
    { numRuns: 100 },
  );
});

it("leaves damaged data to zlib", () => {
  fc.assert(
    fc.property(member, fc.nat(), fc.nat(255), (gzip, at, byte) => {
      const damaged = gzip.map((old, index) => (index === at % gzip.length ? byte : old));
      for (const bytes of [damaged, gzip.subarray(0, at % gzip.length)]) {
        expect(unpacksToMoreThan(bytes, gzip.length * 1032)).toBe(false);
      }
    }),
    { numRuns: 100 },
  );
});
