import { className } from "../../errors/describe.js";
import { fail, wrongType } from "../../errors/fault.js";
import { fromBase64, toBase64 } from "../../json/base64.js";
import type { TypedArrayCtor } from "../../schema/def.js";
import { containerOf } from "./containers.js";
import type { Leaf } from "./leaf.js";

/** Converts between the machine's byte order and little-endian, in either direction. */
function littleEndian(bytes: Uint8Array, width: number): Uint8Array {
  if (new Uint8Array(Uint16Array.of(1).buffer)[0] === 1) return bytes;
  return bytes.map((_, index) => bytes[index + width - 1 - 2 * (index % width)]);
}

/** Also for `ArrayBuffer` and `DataView`, whose items are bytes. */
export function typedArrayLeaf(ctor: TypedArrayCtor): Leaf {
  const expected = `an instance of ${className(ctor)}`;
  const width = ctor.BYTES_PER_ELEMENT ?? 1;
  const fits = (value: unknown): value is ArrayBufferView =>
    value instanceof ctor ||
    (containerOf(value)?.bytesOf !== undefined &&
      (value as Uint8Array)[Symbol.toStringTag] === className(ctor));
  const toBytes = (value: unknown): Uint8Array => {
    if (!fits(value)) return wrongType(expected, value);
    if ((value as { resizable?: boolean }).resizable)
      fail(
        "invalid_value",
        "a resizable ArrayBuffer would come back fixed; save it with t.convert, or copy it with slice()",
      );
    return littleEndian(containerOf(value)?.bytesOf?.(value as never) as Uint8Array, width);
  };
  return {
    expected,
    mayFit: (value) => typeof value === "string" || fits(value),
    toBytes,
    encode: (value) => toBase64(toBytes(value)),
    decode(json) {
      if (typeof json !== "string") return wrongType("base64 in quotes", json);
      const bytes = fromBase64(json) ?? fail("invalid_value", "the text is not base64");
      if (bytes.length % width)
        fail("invalid_value", `${bytes.length} bytes do not divide into items of ${width}`);
      const buffer = littleEndian(bytes, width).buffer as ArrayBuffer;
      return buffer instanceof ctor ? buffer : new ctor(buffer);
    },
  };
}
