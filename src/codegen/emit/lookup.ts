import type { Declaration } from "../model/model.js";
import { named, schemaParameters } from "../model/types.js";
import { alternatives, list, render } from "../text/layout.js";
import { schemaCode, schemaType } from "./schema-code.js";
import type { Scope } from "./scope.js";

/** `schemaOf(Class)`. A generic class has a function for a schema, and so is left out. */
export function lookupStatements(declarations: readonly Declaration[], scope: Scope): string[] {
  const classes = declarations.filter(
    (each) => each.kind === "class" && each.parameters.length + schemaParameters(each).length === 0,
  );
  if (classes.length === 0) return [];
  const names = classes.map((each) => scope.nameOf(each, "value"));
  const entries = classes.map((each, index) => [`[${names[index]}, `, schemaCode(named(each), scope), "]"]);
  const result = schemaType(scope, 'C["prototype"]');
  return [
    render(["export type SerializableClass = ", alternatives(names.map((name) => `typeof ${name}`)), ";"]),
    render([`const schemas = new Map<object, ${schemaType(scope, "unknown")}>(`, list("[]", entries), ");"]),
    `/** The schema of a class and its subclasses. */
export function schemaOf<C extends SerializableClass>(Class: C): ${result} {
  const schema = schemas.get(Class);
  if (!schema) throw new TypeError("no schema for ".concat(Class.name, "; mark it @serializable"));
  return schema as ${result};
}`,
  ];
}
