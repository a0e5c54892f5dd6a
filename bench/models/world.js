import { defineWorld } from "./define-world.js";

export const { root, createValue, keepsIdentity } = defineWorld({ nativeFields: false });
