import { invalidDefinition } from "../errors/error.js";
import type { JsonObject } from "../json/value.js";

/** A function that returns a new schema for each level of its own recursion has no end. */
const MOST_DEFINITIONS = 20_000;

interface Definition {
  readonly name: string | undefined;
  readonly describe: () => JsonObject;
  /** Handed out empty, and filled in at the end. */
  readonly uses: JsonObject[];
}

/** The `$defs` of one export. Parts are described from a queue, so recursion needs no stack. */
export class Definitions {
  readonly #bySubject = new Map<object, Map<string, Definition>>();
  readonly #queue: Definition[] = [];
  readonly #bodies: JsonObject[] = [];

  /** Stands for the schema of `subject` in one `variation`. Add keywords to the result; never copy it. */
  use(subject: object, variation: string, name: string | undefined, describe: () => JsonObject): JsonObject {
    const variations = this.#bySubject.get(subject) ?? new Map<string, Definition>();
    let definition = variations.get(variation);
    if (!definition) {
      definition = { name, describe, uses: [] };
      this.#bySubject.set(subject, variations.set(variation, definition));
      if (this.#queue.push(definition) > MOST_DEFINITIONS) {
        invalidDefinition("the schema never repeats; have t.lazy return a schema that is made once");
      }
    }
    const use: JsonObject = {};
    definition.uses.push(use);
    return use;
  }

  /** Describes all that has been used so far, and all that this uses in turn. */
  describeAll(): void {
    while (this.#bodies.length < this.#queue.length) {
      this.#bodies.push(this.#queue[this.#bodies.length].describe());
    }
  }

  /** Fills in every use: with a reference or, for a part without a name that is used once, in place. */
  finish(): JsonObject {
    this.describeAll();
    const named = new Map<string, JsonObject>();
    const isInline = ({ name, uses }: Definition): boolean => name === undefined && uses.length === 1;
    for (const [index, definition] of this.#queue.entries()) {
      if (isInline(definition)) continue;
      const name = freeName(definition.name ?? "", named);
      named.set(name, this.#bodies[index]);
      for (const use of definition.uses) use.$ref = `#/$defs/${name}`;
    }
    // Backwards, since a body may itself be the use of a later part.
    for (const [index, definition] of [...this.#queue.entries()].reverse()) {
      if (isInline(definition)) Object.assign(definition.uses[0], this.#bodies[index]);
    }
    return Object.fromEntries(named);
  }
}

/** Only characters that a JSON Pointer and a URI both take as they are, so no reader has to unescape. */
function freeName(wanted: string, taken: ReadonlyMap<string, unknown>): string {
  const stem = wanted.match(/[A-Za-z0-9]+/g)?.join("_") ?? "part";
  let name = stem;
  for (let count = 2; taken.has(name); count++) name = `${stem}-${count}`;
  return name;
}
