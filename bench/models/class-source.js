// The code that a person would write for each class, hand-written `toJson` and `fromJson` included.
// It comes from templates because classes made by a closure would share one set of inline caches,
// which no real model does and which would slow the baseline.
import { classWithin, TAG } from "./types.js";

const INITIAL_VALUES = {
  int: "0",
  float: "0",
  string: '""',
  boolean: "false",
  properties: "{}",
  nullable: "null",
  array: "[]",
  list: "new LinkedList()",
};

const quote = JSON.stringify;

function toJson(type, value) {
  if (!classWithin(type)) return value;
  if (!type.inner) return `${value}.toJson()`;
  if (type.kind === "nullable") return `${value} && ${toJson(type.inner, value)}`;
  const each = `(item) => ${toJson(type.inner, "item")}`;
  return type.kind === "list" ? `Array.from(${value}, ${each})` : `${value}.map(${each})`;
}

function fromJson(type, json) {
  if (!classWithin(type)) return json;
  if (!type.inner) return `${type.name}.fromJson(${json})`;
  if (type.kind === "nullable") return `${json} && ${fromJson(type.inner, json)}`;
  const items = `${json}.map((item) => ${fromJson(type.inner, "item")})`;
  return type.kind === "list" ? `new LinkedList(${items})` : items;
}

const unchanged = (_type, expression) => expression;

function objectLiteral({ tag, fields }, owner, convert) {
  const entries = Object.entries(fields).map(([key, type]) => `${key}: ${convert(type, `${owner}.${key}`)}`);
  return `{ ${tag ? `${TAG}: ${quote(tag)}, ` : ""}${entries.join(", ")} }`;
}

function construction({ name, args, fields }, convert) {
  const read = (key) => convert(fields[key], `json.${key}`);
  const assigned = Object.keys(fields).filter((key) => !args.includes(key));
  return `const value = new ${name}(${args.map(read).join(", ")});
    ${assigned.map((key) => `value.${key} = ${read(key)};`).join("\n")}
    return value;`;
}

/** Fields and constructor as tsc emits them for ES2022, where parameter properties are class fields too. */
function declarations(fields, args) {
  const initial = (type) => INITIAL_VALUES[type.kind] ?? quote(type.values?.[0] ?? null);
  const lines = Object.entries(fields).map(([key, type]) =>
    args.includes(key) ? `${key};` : `${key} = ${initial(type)};`,
  );
  if (args.length > 0) {
    lines.push(`constructor(${args.join(", ")}) { ${args.map((key) => `this.${key} = ${key};`).join(" ")} }`);
  }
  return lines.join("\n");
}

export function baseSource({ name, fields, args, members }) {
  const cases = members.map((member) => `case ${quote(member.tag)}: return ${member.name}.fromJson(json);`);
  return `class ${name} {
    ${declarations(fields, args)}
    static fromJson(json) {
      switch (json.${TAG}) {
        ${cases.join("\n")}
        default: throw new Error("unknown tag " + json.${TAG});
      }
    }
  }`;
}

export function classSource(type, base) {
  return `class ${type.name} ${base ? `extends ${base.name}` : ""} {
    ${base ? `${TAG} = ${quote(type.tag)};` : ""}
    ${base ? declarations(type.ownFields, []) : declarations(type.fields, type.args)}
    toJson() { return ${objectLiteral(type, "this", toJson)}; }
    static fromJson(json) { ${construction(type, fromJson)} }
  }`;
}

/** What peers need from their user: an instance from its fields, and the reverse, one level deep. */
export function shallowSource(type) {
  return `{
    Class: ${type.name},
    fromFields(json) { ${construction(type, unchanged)} },
    toFields(value) { return ${objectLiteral(type, "value", unchanged)}; },
  }`;
}
