import { describe } from "../../errors/describe.js";
import { TagwireError } from "../../errors/error.js";
import { MAX_NAME_BYTES } from "../backups.js";

/** The items of a slot. */
export interface SlotKeys {
  /** What the slot's keys start with, those of its backups too. */
  readonly stem: string;
  /** An ordinary save, which `loadFile` and other tools can read. */
  readonly document: string;
  readonly metadata: string;
  /** The save that a closing page of release 0.2 left. It is newer than the document. */
  readonly last: string;
}

export function keysOf(name: string): SlotKeys {
  if (typeof name !== "string" || name === "") {
    throw new TagwireError("invalid_argument", `expected a slot name, got ${describe(name)}`);
  }
  const stem = escapeName(name);
  const keys = { stem, document: `${stem}.json`, metadata: `${stem}.meta`, last: `${stem}.last` };
  if (keys.document.length > MAX_NAME_BYTES) {
    const reason = `the slot name ${describe(name)} is too long; put long text in the label`;
    throw new TagwireError("invalid_argument", reason);
  }
  return keys;
}

/** The slot whose save has this key, if it is one that `keysOf` gives. */
export function nameOf(key: string): string | undefined {
  const stem = /^(.+)\.(?:json|last|closing-[\w-]+)$/.exec(key)?.[1] ?? "";
  const name = stem.replace(/_(?:u([\da-f]{4})|([\da-f]{2}))/g, (_, wide?: string, narrow?: string) =>
    String.fromCharCode(Number.parseInt(wide ?? narrow ?? "", 16)),
  );
  return name && `${stem}.json`.length <= MAX_NAME_BYTES && stem === escapeName(name) ? name : undefined;
}

/**
 * Leaves nothing that a file system, a URL or `unstorage` gives a meaning to or folds together: no separator,
 * dot, capital or accent, and none of Windows' device names.
 */
function escapeName(name: string): string {
  return name.replace(/[^a-z\d-]|^(?=(?:con|prn|aux|nul|com\d|lpt\d)$)./g, (unit) => {
    const hex = unit.charCodeAt(0).toString(16);
    return hex.length > 2 ? `_u${hex.padStart(4, "0")}` : `_${hex.padStart(2, "0")}`;
  });
}
