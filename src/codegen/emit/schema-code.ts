import type { Declaration, Field, Type } from "../model/model.js";
import { mayBeNull } from "../model/overlap.js";
import { alike, JSON_TYPE, schemaOwner, schemaParameters, unionOf } from "../model/types.js";
import { type Code, flat, joined, list } from "../text/layout.js";
import { isIdentifier, literal, propertyKey } from "../text/quote.js";
import { helperCall } from "./helpers.js";
import type { Scope, Style } from "./scope.js";
import { boundOf, literalCode, typeCode, widest } from "./type-code.js";

/** A call of one of the builders on `t`. */
export function builder(scope: Scope, name: string, ...args: Code[]): Code {
  return [`${scope.library("t")}.${name}(`, joined(args, ", "), ")"];
}

export function schemaType(scope: Scope, type: Code): string {
  return `${scope.library("Schema", "type")}<${flat(type)}>`;
}

export function optionsArgument(options: readonly Code[]): Code {
  return options.length === 0 ? "" : [", ", list("{}", options)];
}

export function unknownFieldsOption(policy: Style["unknownFields"]): Code[] {
  return policy && policy !== "error" ? [`unknownFields: ${literal(policy)}`] : [];
}

/** The expression that builds a type's schema. */
export function schemaCode(type: Type, scope: Scope): Code {
  const of = (inner: Type): Code => schemaCode(inner, scope);
  const object = (fields: readonly Field[]): Code =>
    builder(scope, "object", [
      list(
        "{}",
        fields.map((field) => fieldCode(field, scope)),
      ),
      optionsArgument(unknownFieldsOption(scope.style.unknownFields)),
    ]);
  switch (type.kind) {
    case "nullable":
    case "optional":
      return [of(type.item), `.${type.kind}()`];
    case "escaped":
      return helperCall(scope, "withReservedKeys", of(type.item));
    case "unescaped":
      return helperCall(scope, "withOriginalKeys", of(type.item));
    case "json":
      return scope.style.refusesRefs ? helperCall(scope, "jsonWithoutRefs") : `${scope.library("t")}.json`;
    case "taggedRecord":
      return helperCall(scope, "taggedRecord", literal(type.tagKey), literal(type.tag), of(type.item));
    case "values": {
      const options = [
        ...(type.tag === undefined ? [] : [`type: ${literal(type.tag)}`]),
        ...(type.alwaysId ? [] : ["alwaysId: false"]),
      ];
      return builder(scope, "values", [of(type.item), optionsArgument(options)]);
    }
    case "map":
      return builder(scope, "map", ...type.items.map(of));
    case "tuple":
    case "union":
      return builder(scope, type.kind, list("[]", type.items.map(of)));
    case "openTuple":
      return openTupleCode(type, scope);
    case "labelled":
      return helperCall(scope, "labelled", list("[]", type.names.map(literal)), of(type.item));
    case "context":
      return helperCall(scope, "fromContext");
    case "omitted":
      return helperCall(scope, "omitted");
    case "explicit": {
      // Inside a union, .optional() writes undefined as null.
      const options = mayBeNull(type.item)
        ? [helperCall(scope, "onlyUndefined"), of(type.item)]
        : [of({ kind: "optional", item: type.item })];
      return builder(scope, "union", list("[]", options));
    }
    case "constant": {
      const table = type.values.map(({ name, value }) => {
        const code = scope.snippet(value, "value");
        return code === name && isIdentifier(name) ? name : `${propertyKey(name)}: ${code}`;
      });
      const aliases = type.values.flatMap(({ name, aliases }) =>
        aliases.map((alias) => `${propertyKey(alias)}: ${literal(name)}`),
      );
      const options = aliases.length > 0 ? [["aliases: ", list("{}", aliases)]] : [];
      return builder(scope, "constant", [list("{}", table), optionsArgument(options)]);
    }
    case "literals": {
      const values = type.values.map((value) => literalCode(value, scope, "value"));
      return values.length === 1
        ? builder(scope, "literal", values)
        : builder(scope, "enum", list("[]", values));
    }
    case "typedArray": {
      if (type.wire === "base64") return builder(scope, "typedArray", type.name);
      const numbers = of({ kind: "array", item: { kind: type.name.startsWith("Float") ? "number" : "int" } });
      const ways = [`encode: (list: ${type.name}) => [...list]`, `decode: (list) => new ${type.name}(list)`];
      return builder(scope, "convert", numbers, list("{}", ways));
    }
    case "object":
      return object(type.fields);
    case "tagged": {
      const variants = type.variants.map(({ tag, fields }) => [propertyKey(tag), ": ", object(fields)]);
      return builder(scope, "tagged", literal(type.tagKey), list("{}", variants, true));
    }
    case "named":
      return reference(type, scope);
    case "parameter":
      return scope.schemaOf((scope.current as Declaration).parameters[type.index]);
    case "custom":
      return scope.imported(type.schema, "value");
    default:
      return "item" in type ? builder(scope, type.kind, of(type.item)) : `${scope.library("t")}.${type.kind}`;
  }
}

/** It is a flat array where `typeof` can check each position. */
function openTupleCode({ items, restAt }: Type & { kind: "openTuple" }, scope: Scope): Code {
  const distinct = items.filter((item, at) => items.findIndex((other) => alike(other, item)) === at);
  const typeName = ({ kind }: Type): string => (kind === "int" ? "number" : kind);
  if (distinct.length > 1 && !distinct.every((item) => /^(string|number|boolean)$/.test(typeName(item)))) {
    const parts = items.map((item, at) => schemaCode(at === restAt ? { kind: "array", item } : item, scope));
    return helperCall(scope, "openTuple", String(restAt), list("[]", parts));
  }
  const after = items.length - 1 - restAt;
  const positions = items.map((item, at) => {
    const is = (value: string): string => `typeof ${value} === ${literal(typeName(item))}`;
    if (at === restAt)
      return `list.slice(${restAt}${after ? `, -${after}` : ""}).every((item) => ${is("item")})`;
    return is(at < restAt ? `list[${at}]` : `list[list.length - ${items.length - at}]`);
  });
  const tests = [`list.length >= ${items.length - 1}`, ...(distinct.length > 1 ? positions : [])];
  const shape = items.map((item, at) => (at === restAt ? `...${item.kind}[]` : item.kind)).join(", ");
  const options = distinct.toSorted((a, b) => Number(b.kind === "string") - Number(a.kind === "string"));
  const check = list("()", [`(list) => ${tests.join(" && ")}`, literal(`expected [${shape}]`)]);
  return [schemaCode({ kind: "array", item: unionOf(options) }, scope), ".refine", check];
}

function reference(type: Type & { kind: "named" }, scope: Scope): Code {
  const { target } = type;
  const owner = schemaOwner(target);
  const isGeneric = schemaParameters(target).length > 0;
  // A subclass may have more parameters than its base, or fewer.
  const items = isGeneric ? owner.parameters.map((_, index) => type.items[index] ?? JSON_TYPE) : type.items;
  // Calling itself again would build a new schema at each level of the data.
  const isOwnInstance =
    owner === scope.current &&
    items.every((item, index) => item.kind === "parameter" && item.index === index);
  const ownerSchema = !isGeneric
    ? scope.schemaOf(owner)
    : isOwnInstance
      ? "schema"
      : [
          scope.schemaOf(owner),
          list(
            "()",
            items.map((item) => schemaCode(item, scope)),
          ),
        ];
  const schema =
    owner === target || isGeneric ? ownerSchema : [ownerSchema, `.of(${scope.nameOf(target, "value")})`];
  if (scope.defined.has(owner)) return schema;

  // The return type keeps the compiler from chasing the cycle.
  const bounds = (scope.current?.parameters ?? []).map((parameter) => boundOf(parameter, scope));
  const loaded = isGeneric
    ? typeCode({ ...type, target: owner, items }, scope, bounds)
    : items.length > 0
      ? widest(target, scope, "type")
      : typeCode(type, scope, bounds);
  return builder(scope, "lazy", [`(): ${schemaType(scope, loaded)} => `, schema]);
}

/** `name: schema`, with the field's modifiers. */
export function fieldCode(field: Field, scope: Scope, owner?: Declaration): Code {
  const { name, key, aliases = [], fallback } = field;
  const cast = (): string =>
    owner ? ` as ${schemaType(scope, `${widest(owner, scope, "type")}[${literal(name)}]`)}` : "";
  return [
    `${propertyKey(name)}: `,
    schemaCode(field.type, scope),
    fallback ? `.default(${scope.snippet(fallback, "value")})` : "",
    key !== name || scope.style.alwaysKey ? `.key(${literal(key)})` : "",
    aliases.length > 0 ? `.aliases(${aliases.map(literal).join(", ")})` : "",
    field.needsCast ? cast() : "",
  ];
}
