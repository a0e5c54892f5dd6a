import { existsSync, readFileSync } from "node:fs";
import { type Listing, RECORD_KEY } from "../discovered/record.js";
import { invalidDefinition } from "../errors/error.js";
import { Files, type Included, realPath, SCRIPT } from "./files.js";
import type { Settings } from "./options.js";
import type { Transformed } from "./transform/output.js";
import { findReassigned, type Reassigned } from "./transform/reassigned.js";
import { isTypeScript, parse } from "./transform/syntax.js";
import { definedIn, type Named, transform } from "./transform/transform.js";

interface Known extends Included {
  readonly text: string;
  readonly names: readonly Named[];
  readonly reassigned?: Reassigned;
}

const IMPORTS_DISCOVERED = /["']tagwire\/discovered["']/;

/** Bundlers start a build for each output, environment and change. */
const said = new Set<string>();

function sayOnce(message: string): void {
  if (!said.has(message)) console.warn(`tagwire: ${message}`);
  said.add(message);
}

/** A game's files under the plugin's options, whichever bundler asks. */
export class Project {
  readonly files: Files;
  /** The files that were given the listing, and are out of date when any included file changes. */
  readonly listers = new Set<string>();
  /** The game's own files, as they are on disk. */
  #scanned: Map<string, Known> | undefined;
  /** The files of dependencies that the bundler has loaded. */
  readonly #loaded = new Map<string, Known>();

  constructor(
    private readonly settings: Settings,
    root: string,
  ) {
    this.files = new Files(settings, root);
  }

  /** At the start of a build. */
  start(): void {
    this.files.checkPatterns();
    this.#scan();
    if (!this.settings.quiet) this.#listReassigned();
  }

  mayTransform(file: string): boolean {
    return SCRIPT.test(file) && (!/[\\/]node_modules[\\/]/.test(file) || this.files.find(file) !== undefined);
  }

  /** `watch` is told of each other file that the result depends on. */
  transform(file: string, text: string, watch?: (file: string) => void): Transformed | undefined {
    const included = this.files.find(file);
    const isLister = IMPORTS_DISCOVERED.test(text);
    if ((!included && !isLister) || text.includes(RECORD_KEY)) return undefined;
    const program = parse(file, text);
    if (typeof program === "string") {
      // The bundler has the better message for a mistake, so the build goes on to that.
      sayOnce(`${included?.label ?? file} is left as it is, since it could not be parsed: ${program}`);
      return undefined;
    }
    const source = { file, text, program, isProcessed: isTypeScript(file) && !isAsOnDisk(file, text) };
    const defined = included && definedIn(source, included.label, included.prefix);
    const path = realPath(file);
    if (included?.dependency && defined)
      this.#loaded.set(path, { ...included, text: "", names: defined.names });
    const isStale = !this.#scanned || (this.#scanned.get(path)?.text ?? text) !== text;
    if (isStale || isLister) this.#scan();
    const known = this.#scanned?.get(path) ?? this.#loaded.get(path);
    if (isLister || known) this.#checkClashes(isLister ? undefined : known);
    if (!isLister) return transform(source, defined, undefined);
    this.listers.add(file);
    for (const each of this.#scanned?.keys() ?? []) watch?.(each);
    return transform(source, defined, this.#listing());
  }

  #scan(): void {
    const earlier = this.#scanned;
    this.#scanned = new Map();
    for (const [file, included] of this.files.list()) {
      const text = readFileSync(file, "utf8");
      const known = earlier?.get(file);
      // A file with the key is the output of an earlier build.
      if (!text.includes(RECORD_KEY))
        this.#scanned.set(file, known?.text === text ? known : examine(file, text, included));
    }
  }

  #listing(): Listing {
    const places = new Map<string, Listing[number][1][number][]>();
    for (const { names } of this.#scanned?.values() ?? []) {
      for (const { kind, name, aliases, place } of names) {
        if (!places.has(place)) places.set(place, []);
        if (kind !== "variable") places.get(place)?.push([kind, name, ...aliases]);
      }
    }
    return [...places].filter(([, names]) => names.length > 0);
  }

  /** Fails if a class of this file, or of any, shares its name with another. */
  #checkClashes(file: Known | undefined): void {
    const among = file && new Set(file.names.flatMap(({ kind, name }) => (kind === "class" ? name : [])));
    if (among?.size === 0 || this.#clashes(among).length === 0) return;
    // The other file may have changed since it was read.
    this.#scan();
    const clashes = this.#clashes(among);
    if (clashes.length === 0) return;
    const places = clashes.map(
      ([name, files]) => `${name} in ${[...new Set(files.map((file) => file.label))].join(" and ")}`,
    );
    const [, files] = clashes[0];
    const { dependency, label: last } = files[files.length - 1];
    // A prefix is for a whole file.
    const otherwise =
      files[0].label === last
        ? ""
        : `, or set its file apart in the plugin's options, as with prefix: { ${JSON.stringify(dependency ?? last)}: "other." }, or with exclude`;
    invalidDefinition(
      `a save could not tell apart the classes named ${places.join("; ")}. Rename the one that no save holds yet${otherwise}`,
    );
  }

  /** Within one package they are no error, since its user may need neither. Neither then gets the name. */
  #clashes(among: ReadonlySet<string> | undefined): [name: string, files: Known[]][] {
    const holders = new Map<string, Map<string, Known>>();
    for (const file of [...(this.#scanned?.values() ?? []), ...this.#loaded.values()]) {
      for (const { kind, name, place } of file.names) {
        if (kind === "class" && among?.has(name) !== false)
          holders.set(name, (holders.get(name) ?? new Map()).set(file.dependency ?? place, file));
      }
    }
    return [...holders].flatMap(([name, files]) => (files.size > 1 ? [[name, [...files.values()]]] : []));
  }

  #listReassigned(): void {
    const files = [...(this.#scanned?.values() ?? [])];
    const classes = new Set(
      files.flatMap(({ names }) =>
        names.flatMap(({ kind, path }) => (kind === "class" ? path.join(".") : [])),
      ),
    );
    const lines = files.flatMap(({ label, reassigned: { variables = [], properties = [] } = {} }) => {
      const statics = properties.filter(([owner]) => classes.has(owner)).map((path) => path.join("."));
      const names = [...new Set([...variables, ...statics])];
      return names.length > 0 ? `\n  ${label}: ${names.join(", ")}` : [];
    });
    if (lines.length === 0) return;
    sayOnce(
      `the game reassigns these module variables and static fields, which no save holds. Move those that matter into the saved state; quiet: true hides this list.${lines.join("")}`,
    );
  }
}

/** Some bundlers drop a byte order mark, which `trim` does too. */
function isAsOnDisk(file: string, text: string): boolean {
  return existsSync(file) && readFileSync(file, "utf8").trim() === text.trim();
}

function examine(file: string, text: string, included: Included): Known {
  const program = parse(file, text);
  if (typeof program === "string") return { ...included, text, names: [] };
  const { names } = definedIn({ file, text, program }, included.label, included.prefix);
  return { ...included, text, names, reassigned: findReassigned(program) };
}
