import type { ts as TS } from "ts-morph";
import { quote, TagwireError } from "../../errors/error.js";
import type { ModelOptions } from "./model-options.js";
import { declaredName } from "./symbols.js";

export interface Settings {
  readonly usesClassNames: boolean;
  readonly avoidsConstructors: boolean;
  readonly context: Selection;
  readonly ignore: Selection;
}

export function settingsOf({ tags, constructors, context, ignore }: ModelOptions): Settings {
  if (tags !== undefined && tags !== "class-name")
    throw new TagwireError("invalid_argument", `tags cannot be ${quote(tags)}; use "class-name"`);
  return {
    usesClassNames: tags === "class-name",
    avoidsConstructors: constructors === false,
    context: new Selection(context),
    ignore: new Selection(ignore),
  };
}

/** The types and properties that a flag names. */
export class Selection {
  readonly unused: Set<string>;
  readonly #names: ReadonlySet<string>;

  constructor(names: readonly string[] = []) {
    this.#names = new Set([names].flat());
    this.unused = new Set(this.#names);
  }

  has(name: string | undefined): boolean {
    if (name === undefined || !this.#names.has(name)) return false;
    this.unused.delete(name);
    return true;
  }

  /** A class's name stands for its subclasses too. */
  hasType(type: TS.Type): boolean {
    if (this.#names.size === 0) return false;
    const bases = ((type as TS.TypeReference).target ?? type).getBaseTypes() ?? [];
    return (
      this.has(declaredName(type.symbol)) ||
      this.has(type.aliasSymbol?.name) ||
      bases.some((base) => this.hasType(base))
    );
  }

  /** A property goes by the name of the class that has it, or of one that declares it. */
  hasProperty(subject: string, declarations: readonly TS.Node[]): boolean {
    const nameOf = (node: TS.Node | undefined): string | undefined =>
      node && ((node as TS.NamedDeclaration).name?.getText() ?? nameOf(node.parent));
    return (
      this.has(subject) || declarations.some((node) => this.has(`${nameOf(node.parent)}.${nameOf(node)}`))
    );
  }
}
