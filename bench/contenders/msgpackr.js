import { addExtension, Packr } from "msgpackr";
import { customTypesOf } from "./custom-types.js";

export function createCodec(root, { hasSharing }) {
  for (const [index, { Class, toValues, fromValues }] of customTypesOf(root).entries()) {
    addExtension({ Class, type: index + 1, write: toValues, read: fromValues });
  }
  // Tracking identity costs time, so it is on only where the data needs it.
  const packr = new Packr({ structuredClone: hasSharing });
  return { write: (value) => packr.pack(value), read: (bytes) => packr.unpack(bytes) };
}
