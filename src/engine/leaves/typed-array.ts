import { className } from "../../errors/describe.js";
import { fail, wrongType } from "../../errors/fault.js";
import type { TypedArrayCtor } from "../../schema/def.js";
import { typedArrayName } from "./built-in.js";
import type { Leaf } from "./leaf.js";

/** A multiple of three, so that pieces of base64 join without padding. */
const CHUNK = 6144;

/** Converts between the machine's byte order and little-endian, in either direction. */
function littleEndian(bytes: Uint8Array, width: number): Uint8Array {
  if (new Uint8Array(Uint16Array.of(1).buffer)[0] === 1) return bytes;
  return bytes.map((_, index) => bytes[index + width - 1 - 2 * (index % width)]);
}

function fromBase64(text: string): Uint8Array {
  let binary: string;
  try {
    binary = atob(text);
  } catch {
    return fail("invalid_value", "the text is not base64");
  }
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

export function typedArrayLeaf(ctor: TypedArrayCtor): Leaf {
  const expected = `an instance of ${className(ctor)}`;
  const width = ctor.BYTES_PER_ELEMENT;
  const fits = (value: unknown): value is ArrayBufferView =>
    value instanceof ctor || typedArrayName(value) === className(ctor);
  return {
    expected,
    mayFit: (value) => typeof value === "string" || fits(value),
    encode(value) {
      if (!fits(value)) return wrongType(expected, value);
      const bytes = littleEndian(new Uint8Array(value.buffer, value.byteOffset, value.byteLength), width);
      let text = "";
      for (let at = 0; at < bytes.length; at += CHUNK) {
        text += btoa(Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + CHUNK)));
      }
      return text;
    },
    decode(json) {
      if (typeof json !== "string") return wrongType("base64 in quotes", json);
      const bytes = fromBase64(json);
      if (bytes.length % width)
        fail("invalid_value", `${bytes.length} bytes do not divide into items of ${width}`);
      return new ctor(littleEndian(bytes, width).buffer as ArrayBuffer);
    },
  };
}
