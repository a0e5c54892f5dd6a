import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { invalidDefinition, quote } from "../errors/error.js";
import type { Settings } from "./options.js";
import { peer } from "./peers.js";

export const SCRIPT = /\.(?:[cm]?[jt]s|[jt]sx)$/;
const DECLARATIONS = /\.d\.[cm]?ts$/;
const TEST = /\.(?:test|spec)\.\w+$/;
const IN_PACKAGE = /^(?:.*\/)?node_modules\/(((?:@[^/]+\/)?[^/]+).*)$/;

const slashed = (path: string): string => path.split(sep).join("/");

/** An included file. */
export interface Included {
  /** How messages name it, which is the same on every machine. */
  readonly label: string;
  readonly prefix: string;
  /** The package that it belongs to, unless it is the game's own. */
  readonly dependency: string | undefined;
}

class Pattern {
  /** The folder or file before the first wildcard, with links followed as bundlers follow them. */
  readonly base: string;
  /** That base as `package/path`, if the pattern names a package. */
  readonly inPackage: string | undefined;
  readonly #matches: (path: string) => boolean;

  constructor(
    readonly text: string,
    root: string,
  ) {
    const picomatch = peer("picomatch");
    // A folder may have brackets in its name.
    const isLiteral = existsSync(resolve(root, text));
    const { base, glob } = isLiteral ? { base: text, glob: "" } : picomatch.scan(slashed(text));
    const local = resolve(root, base);
    const named = IN_PACKAGE.exec(slashed(base))?.[1];
    const installed = existsSync(local) ? undefined : findInstalled(named ?? base, root);
    this.base = realPath(installed ?? local);
    this.inPackage = named ?? (installed && base);
    const matches = picomatch(glob || "**", { dot: true });
    const entersPackages = glob.includes("node_modules");
    this.#matches = (path) =>
      path === "" ? glob === "" : matches(path) && (entersPackages || !IN_PACKAGE.test(path));
  }

  has(file: string): boolean {
    const path = slashed(relative(this.base, file));
    return !/^\.\.(?:\/|$)/.test(path) && !isAbsolute(path) && this.#matches(path);
  }

  get dependency(): string | undefined {
    return IN_PACKAGE.exec(this.inPackage ? `node_modules/${this.inPackage}` : this.text)?.[2];
  }
}

/** Which files the options include. */
export class Files {
  readonly #root: string;
  readonly #include: Pattern[];
  readonly #exclude: Pattern[];
  readonly #prefixes: [Pattern, string][];

  constructor({ include, exclude, prefix }: Settings, root: string) {
    this.#root = realPath(root);
    this.#include = include.map((text) => new Pattern(text, root));
    this.#exclude = exclude.map((text) => new Pattern(text, root));
    this.#prefixes = Object.entries(prefix).map(([text, before]) => [new Pattern(text, root), before]);
  }

  get dependencies(): string[] {
    return this.#include.flatMap((pattern) => pattern.dependency ?? []);
  }

  find(path: string): Included | undefined {
    if (!SCRIPT.test(path) || DECLARATIONS.test(path)) return undefined;
    const file = realPath(path);
    const pattern = this.#include.find((each) => each.has(file));
    if (!pattern || this.#exclude.some((each) => each.has(file))) return undefined;
    const { base, inPackage, dependency } = pattern;
    const own = slashed(inPackage ? join(inPackage, relative(base, file)) : relative(this.#root, file));
    return {
      label: IN_PACKAGE.exec(own)?.[1] ?? own,
      prefix: this.#prefixes.find(([each]) => each.has(file))?.[1] ?? "",
      dependency,
    };
  }

  /**
   * The game's own files, whether it imports them or not. A package is left out, since it often holds
   * several builds of one source.
   */
  list(): Map<string, Included> {
    const files = this.#include.flatMap((pattern) => (pattern.dependency ? [] : scriptsIn(pattern)));
    const found = new Map<string, Included>();
    for (const file of files.sort()) {
      const included = TEST.test(file) ? undefined : this.find(file);
      if (included) found.set(file, included);
    }
    return found;
  }

  /** A mistyped pattern would otherwise show only when a save fails. */
  checkPatterns(): void {
    for (const pattern of this.#include) {
      if (pattern.dependency ? existsSync(pattern.base) : scriptsIn(pattern).length > 0) continue;
      invalidDefinition(
        `include has ${quote(pattern.text)}, which is no installed package and matches no script in ${this.#root}; name the folder of the game's classes`,
      );
    }
  }
}

function scriptsIn(pattern: Pattern, path = pattern.base): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats && SCRIPT.test(path) && pattern.has(path) ? [path] : [];
  return readdirSync(path, { withFileTypes: true })
    .filter((entry) => !entry.isSymbolicLink() && entry.name[0] !== "." && entry.name !== "node_modules")
    .flatMap((entry) => scriptsIn(pattern, join(path, entry.name)));
}

function findInstalled(name: string, from: string): string | undefined {
  if (name[0] === "." || isAbsolute(name)) return undefined;
  const path = join(from, "node_modules", name);
  if (existsSync(path)) return path;
  return dirname(from) === from ? undefined : findInstalled(name, dirname(from));
}

export function realPath(path: string): string {
  return existsSync(path) ? realpathSync.native(path) : resolve(path);
}
