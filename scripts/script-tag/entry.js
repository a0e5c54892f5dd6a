import * as core from "../../src/index.ts";
import * as store from "../../src/store.ts";

// Assigned, because Twine runs a story's script inside a function, where `var` makes no global.
globalThis.tagwire = Object.freeze({ ...core, ...store });
