// The least that reading a tagwire document as JSON costs, for graphs that hand-written code cannot save.
import * as tagwire from "./tagwire.js";
import { decode } from "./text.js";

export const createCodec = (root) => ({
  write: (value) => tagwire.createCodec(root, {}).write(value),
  read: (bytes) => JSON.parse(decode(bytes)),
});
