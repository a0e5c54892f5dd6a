import { describe } from "../../errors/describe.js";
import { TagwireError } from "../../errors/error.js";

/** The two items of a slot. The document is an ordinary save, which `loadFile` and other tools can read. */
export interface SlotKeys {
  readonly document: string;
  readonly metadata: string;
}

/** What most file systems allow in a name. */
const MAX_KEY_LENGTH = 255;

export function keysOf(name: string): SlotKeys {
  if (typeof name !== "string" || name === "") {
    throw new TagwireError("invalid_argument", `expected a slot name, got ${describe(name)}`);
  }
  const stem = escapeName(name);
  const keys = { document: `${stem}.json`, metadata: `${stem}.meta` };
  if (keys.document.length > MAX_KEY_LENGTH) {
    const reason = `the slot name ${describe(name)} is too long; put long text in the label`;
    throw new TagwireError("invalid_argument", reason);
  }
  return keys;
}

/** The slot whose document has this key, if it is one that `keysOf` gives. */
export function nameOf(key: string): string | undefined {
  const name = key
    .replace(/\.json$/, "")
    .replace(/_(?:u([\da-f]{4})|([\da-f]{2}))/g, (_, wide?: string, narrow?: string) =>
      String.fromCharCode(Number.parseInt(wide ?? narrow ?? "", 16)),
    );
  return name && key.length <= MAX_KEY_LENGTH && key === `${escapeName(name)}.json` ? name : undefined;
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
