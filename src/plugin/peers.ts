import { createRequire } from "node:module";
import { resolve } from "node:path";
import type * as MagicString from "magic-string";
import type * as Oxc from "oxc-parser";
import type Picomatch from "picomatch";
import type * as Unplugin from "unplugin";
import { TagwireError } from "../errors/error.js";

interface Peers {
  readonly unplugin: typeof Unplugin;
  readonly "oxc-parser": typeof Oxc;
  readonly "magic-string": typeof MagicString;
  readonly picomatch: typeof Picomatch;
}

const INSTALL = "npm install --save-dev unplugin oxc-parser magic-string picomatch";

const loaded: Partial<Peers> = {};

/** Loaded on first use, so that only the plugin's users need them. */
export function peer<Name extends keyof Peers>(name: Name): Peers[Name] {
  loaded[name] ??= load(name) as Peers[Name];
  return loaded[name] as Peers[Name];
}

/** Looked for beside tagwire and then in the project, since tagwire may be a link to another folder. */
function load(name: string): unknown {
  for (const from of [import.meta.url, resolve("package.json")]) {
    try {
      return createRequire(from)(name);
    } catch (cause) {
      const { code } = cause as NodeJS.ErrnoException;
      if (code === "ERR_REQUIRE_ESM")
        throw new TagwireError("not_found", "the plugin needs Node 20.19, 22.12 or later", { cause });
      if (code !== "MODULE_NOT_FOUND") throw cause;
    }
  }
  throw new TagwireError("not_found", `the plugin needs ${name}; add all that it needs with: ${INSTALL}`);
}
