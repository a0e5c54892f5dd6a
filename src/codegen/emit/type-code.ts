import type { AliasDeclaration, Declaration, Field, Literal, Type, TypeParameter } from "../model/model.js";
import { dependenciesOf, isHidden, isOnCycle, isOptional, present } from "../model/types.js";
import { alternatives, type Code, flat, joined, render, typeLiteral } from "../text/layout.js";
import { literal, propertyKey } from "../text/quote.js";
import type { Scope } from "./scope.js";

/** The TypeScript type of a model's type. `parameters` are what its type parameters are called here. */
export function typeCode(type: Type, scope: Scope, parameters: readonly string[]): Code {
  const options = optionsOf(type, scope, parameters);
  return options.length === 1 ? options[0] : alternatives(options);
}

function optionsOf(type: Type, scope: Scope, parameters: readonly string[]): Code[] {
  const options = (inner: Type): Code[] => optionsOf(inner, scope, parameters);
  const inline = (inner: Type): Code => joined(options(inner), " | ");
  const applied = (name: string, items: readonly Type[]): Code =>
    items.length === 0 ? name : [name, "<", joined(items.map(inline), ", "), ">"];
  const members = (fields: readonly Field[]): Code[] =>
    fields.map((field) => memberCode(field, "", scope, parameters));
  switch (type.kind) {
    case "int":
      return ["number"];
    case "int64":
      return ["bigint"];
    case "date":
      return ["Date"];
    case "json":
      return [scope.style.classesOnly ? "unknown" : scope.library("Json", "type")];
    case "custom":
    case "constant":
    case "context":
    case "omitted":
    case "openTuple":
      return ["unknown"];
    case "typedArray":
      return [type.name];
    case "parameter":
      return [parameters[type.index]];
    case "literals":
      return type.values.map((value) => literalCode(value, scope, "type"));
    case "array":
    case "grid": {
      const item = options(type.item);
      return [
        [item.length > 1 ? ["(", joined(item, " | "), ")"] : item, type.kind === "grid" ? "[][]" : "[]"],
      ];
    }
    case "set":
      return [applied("Set", [type.item])];
    case "linkedList":
      return [applied(scope.library("LinkedList", "type"), [type.item])];
    case "record":
    case "taggedRecord":
      return [applied("Record", [{ kind: "string" }, type.item])];
    case "map":
      return [applied("Map", type.items)];
    case "tuple":
      return [["[", joined(type.items.map(inline), ", "), "]"]];
    case "nullable":
      return [...options(type.item), "null"];
    case "optional":
    case "explicit":
      return [...options(type.item), "undefined"];
    case "shared":
    case "labelled":
    case "values":
    case "escaped":
    case "unescaped":
      return options(type.item);
    case "union":
      return type.items.flatMap(options);
    case "object":
      return [typeLiteral(members(type.fields))];
    case "tagged":
      return type.variants.map(({ tag, fields }) =>
        typeLiteral([`${propertyKey(type.tagKey)}: ${literal(tag)}`, ...members(fields)]),
      );
    case "named": {
      const { target, items } = type;
      if (target.kind === "alias" && target.isHidden)
        return isEndless(target) ? [ownCopyOf(target, scope)] : options(target.type);
      const own = applied(scope.nameOf(target, "type"), items);
      const keeps =
        target.kind === "class" &&
        target.hierarchy?.keepsUnknownTags &&
        !target.source &&
        !scope.style.classesOnly;
      return keeps ? [own, scope.library("UnknownVariant", "type")] : [own];
    }
    default:
      return [type.kind];
  }
}

/** A type that cannot be imported is spelled out where it is needed, which never ends if it holds itself. */
function isEndless(alias: AliasDeclaration): boolean {
  return isOnCycle<Declaration>(alias, (each) => dependenciesOf(each).filter(isHidden));
}

/** The name of the module's own declaration of such a type. */
function ownCopyOf(alias: AliasDeclaration, scope: Scope): string {
  const name = scope.nameOf(alias, "type");
  if (!scope.copied.has(alias)) {
    scope.copied.add(alias);
    scope.helpers.add(render([`type ${name} = `, typeCode(alias.type, scope, []), ";"]));
  }
  return name;
}

/** `name: Type`. A required one has `mark` after its name. */
export function memberCode(field: Field, mark: "" | "!", scope: Scope, parameters: readonly string[]): Code {
  const type = typeCode(present(field.type), scope, parameters);
  return [propertyKey(field.name), isOptional(field) ? "?" : mark, ": ", type];
}

export function literalCode({ value, spelling }: Literal, scope: Scope, use: "value" | "type"): string {
  return spelling ? scope.snippet(spelling, use) : literal(value);
}

export function angled(items: readonly Code[]): string {
  return items.length === 0 ? "" : `<${items.map(flat).join(", ")}>`;
}

export function parameterNames({ parameters }: Declaration): string[] {
  return parameters.map(({ name }) => name);
}

/** The widest type that a parameter can take. Schemas are checked against it. */
export function boundOf({ constraint }: TypeParameter, scope: Scope): string {
  return constraint ? scope.snippet(constraint, "type") : "unknown";
}

/** A declaration's name, with each type parameter at its widest. */
export function widest(declaration: Declaration, scope: Scope, use: "value" | "type"): string {
  return scope.nameOf(declaration, use) + angled(declaration.parameters.map((each) => boundOf(each, scope)));
}
