import type { FieldStyle } from "../../schema/def.js";
import type { Declaration, Export, Snippet, TypeParameter } from "../model/model.js";
import { type Code, list, render } from "../text/layout.js";
import { Names, schemaName } from "../text/names.js";
import { literal, propertyKey } from "../text/quote.js";

export interface Style {
  /** Writes `.key` even where the property has the same name. */
  readonly alwaysKey?: boolean | undefined;
  /** Leaves the schemas out. */
  readonly classesOnly?: boolean | undefined;
  /** Puts a blank line between the fields of a class. */
  readonly blankLines?: boolean | undefined;
  /** What every class and object does with a key that it does not list. */
  readonly unknownFields?: FieldStyle["unknownFields"];
  /** Plain JSON may not hold a `$ref`, as the documents use that key for links. */
  readonly refusesRefs?: boolean | undefined;
}

type Use = "value" | "type";

interface Binding {
  readonly local: string;
  use: Use;
}

/** The names and imports of the module that is being written. */
export class Scope {
  /** The declarations whose schemas stand above the one that is being written. */
  readonly defined = new Set<Declaration>();
  /** The declaration whose schema is being written. */
  current: Declaration | undefined;
  /** The types that cannot be imported, and that the module declares again. */
  readonly copied = new Set<Declaration>();
  /** The text of each function and type that the module defines for its schemas to use. */
  readonly helpers = new Set<string>();
  readonly #names = new Names();
  readonly #claimed = new Map<string, string>();
  readonly #imports = new Map<string, Map<string, Binding>>();
  readonly #files = new Map<string, string>();
  readonly #locals = new Map<Declaration, string>();
  readonly #schemas = new Map<object, string>();

  constructor(
    readonly style: Style,
    /** How the module imports a user's file. */
    readonly specifierOf: (file: string) => string,
  ) {}

  claim(name: string): string {
    return this.#names.claim(name, `${name}Model`);
  }

  /** Like `claim`, but gives the same name each time. */
  claimOnce(name: string): string {
    const claimed = this.#claimed.get(name) ?? this.claim(name);
    this.#claimed.set(name, claimed);
    return claimed;
  }

  /** An export of tagwire itself. */
  library(name: string, use: Use = "value"): string {
    return this.#bind("tagwire", name, use, () => name);
  }

  /** Games have classes of this name too, and those keep it. */
  registryType(): string {
    return this.#bind("tagwire", "Registry", "type", () => this.claim("Registry"));
  }

  imported({ file, name, local, path = "", isPackage }: Export, use: Use): string {
    const specifier = isPackage ? file : this.specifierOf(file);
    this.#files.set(specifier, file);
    return this.#bind(specifier, name, use, () => this.claim(local)) + path;
  }

  snippet(snippet: Snippet, use: Use): string {
    return snippet.map((part) => (typeof part === "string" ? part : this.imported(part, use))).join("");
  }

  nameOf(declaration: Declaration, use: Use): string {
    if (declaration.source) return this.imported(declaration.source, use);
    const name = this.#locals.get(declaration) ?? this.claim(declaration.name);
    this.#locals.set(declaration, name);
    return name;
  }

  schemaOf(subject: Declaration | TypeParameter): string {
    const name = this.#schemas.get(subject) ?? this.claim(schemaName(subject.name));
    this.#schemas.set(subject, name);
    return name;
  }

  branchOf({ name }: Declaration): string {
    return this.claim(schemaName(name).replace(/Schema$/, "Branch"));
  }

  /** Fixes the name of a schema, which must be one that `claim` gave. */
  nameSchema(subject: Declaration | TypeParameter, name: string): void {
    this.#schemas.set(subject, name);
  }

  /** `firstOf` may name a file that has to be imported before those that the module needs at run time. */
  importStatements(firstOf?: (files: readonly string[]) => string | undefined): string[] {
    const order = (specifier: string): string => (specifier === "tagwire" ? "" : specifier);
    const modules = [...this.#imports].sort(([a], [b]) => (order(a) < order(b) ? -1 : 1));
    const running = modules.filter(([, bindings]) =>
      [...bindings.values()].some(({ use }) => use === "value"),
    );
    const first = firstOf?.(running.flatMap(([specifier]) => this.#files.get(specifier) ?? []));
    const why = "// The model's files import each other, and load only when this one comes first.";
    return [
      ...(first ? [why, `import ${literal(this.specifierOf(first))};`] : []),
      ...modules.flatMap(([specifier, bindings]) => importsFrom(specifier, bindings)),
    ];
  }

  #bind(specifier: string, name: string, use: Use, chooseLocal: () => string): string {
    const bindings = this.#imports.get(specifier) ?? new Map<string, Binding>();
    const binding = bindings.get(name) ?? { local: chooseLocal(), use };
    if (use === "value") binding.use = use;
    this.#imports.set(specifier, bindings.set(name, binding));
    return binding.local;
  }
}

function importsFrom(specifier: string, bindings: ReadonlyMap<string, Binding>): string[] {
  const statement = (use: Use, what: Code): string =>
    render([use === "type" ? "import type " : "import ", what, ` from ${literal(specifier)};`]);
  const main = bindings.get("default");
  const named = [...bindings]
    .filter(([name]) => name !== "default")
    .sort(([a], [b]) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1));
  const onlyTypes = named.every(([, { use }]) => use === "type");
  const items = named.map(([name, { local, use }]) => [
    use === "type" && !onlyTypes ? "type " : "",
    name === local ? name : `${propertyKey(name)} as ${local}`,
  ]);
  return [
    ...(main ? [statement(main.use, main.local)] : []),
    ...(items.length > 0 ? [statement(onlyTypes ? "type" : "value", list("{}", items))] : []),
  ];
}
