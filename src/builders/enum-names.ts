import { sharedTable } from "../errors/copies.js";

/**
 * The TypeScript enum behind a `t.enum`, by its description. Saving needs only the values, but a lock needs
 * the names: reordering a numeric enum changes nothing else.
 */
export const enumSources: WeakMap<object, object> = sharedTable<object>("enumSources");
