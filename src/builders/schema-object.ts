import { TagwireError } from "../errors/error.js";
import { createMapper } from "../mapper/mapper.js";
import type { Mapper } from "../mapper/options.js";
import type { Def } from "../schema/def.js";
import type { Schema } from "../schema/schema.js";
import { type StandardResult, type StandardSchema, standardObjection } from "../schema/standard.js";

/** What is validated is a stranger's input, not a save, so a constructor that corrects it has the last word. */
let validator: Mapper | undefined;

/** A description with its modifiers. It stands above the mapper because `~standard` decodes. */
export class SchemaObject<T> implements Schema<T> {
  readonly "~def": Def;

  constructor(def: Def) {
    this["~def"] = def;
  }

  get "~standard"(): Schema<T>["~standard"] {
    const validate = (json: unknown): StandardResult<T> => {
      try {
        validator ??= createMapper({ putBack: false });
        return { value: validator.decode(this, json) };
      } catch (error) {
        if (!(error instanceof TagwireError)) throw error;
        return { issues: [{ message: error.reason, path: error.path }] };
      }
    };
    return { version: 1, vendor: "tagwire", validate };
  }

  nullable(): Schema<T | null> {
    return new SchemaObject({ kind: "nullable", inner: this["~def"] });
  }

  optional(): Schema.Optional<T> {
    return new SchemaObject({
      kind: "optional",
      inner: this["~def"],
    }) as Schema<unknown> as Schema.Optional<T>;
  }

  default(value: T | (() => T)): Schema<T> {
    return new SchemaObject({ kind: "default", inner: this["~def"], value });
  }

  refine<U extends T>(test: (value: T) => boolean, message: string): Schema<U> {
    return new SchemaObject({
      kind: "refine",
      inner: this["~def"],
      object: (value) => (test(value as T) ? undefined : { message }),
    });
  }

  check(schema: StandardSchema): Schema<T> {
    return new SchemaObject({
      kind: "refine",
      inner: this["~def"],
      object: (value) => standardObjection(schema, value),
    });
  }

  key(wireKey: string): Schema<T> {
    return new SchemaObject({ kind: "key", inner: this["~def"], keys: [wireKey] });
  }

  aliases(...keys: string[]): Schema<T> {
    return new SchemaObject({ kind: "aliases", inner: this["~def"], keys });
  }
}
