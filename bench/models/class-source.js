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

function construction({ name, args, fields }, convert, locate = (key) => `json.${key}`) {
  const read = (key) => convert(fields[key], locate(key));
  const assigned = Object.keys(fields).filter((key) => !args.includes(key));
  return `const value = new ${name}(${args.map(read).join(", ")});
    ${assigned.map((key) => `value.${key} = ${read(key)};`).join("\n")}
    return value;`;
}

/** Each field of the class's own, with the expression that it starts as. */
function initialValues({ tag, args, fields, ownFields }) {
  const initial = ([key, type]) => [
    key,
    args.includes(key) ? key : (INITIAL_VALUES[type.kind] ?? quote(type.values?.[0] ?? null)),
  ];
  return [...(tag ? [[TAG, quote(tag)]] : []), ...Object.entries(ownFields ?? fields).map(initial)];
}

/** The constructor as tsc emits it without `useDefineForClassFields`. */
function declarations(type) {
  const assignments = initialValues(type).map(([key, value]) => `this.${key} = ${value};`);
  const parameters = type.args.join(", ");
  const body = `${type.tag ? `super(${parameters});` : ""} ${assignments.join("\n")}`;
  return assignments.length > 0 ? `constructor(${parameters}) { ${body} }` : "";
}

export function baseSource(base) {
  const { name, members } = base;
  const cases = members.map((member) => `case ${quote(member.tag)}: return ${member.name}.fromJson(json);`);
  return `class ${name} {
    ${declarations(base)}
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
    ${declarations(type)}
    toJson() { return ${objectLiteral(type, "this", toJson)}; }
    static fromJson(json) { ${construction(type, fromJson)} }
  }`;
}

/** What peers need from their user: an instance to and from its fields, by name or in order, one level deep. */
export function shallowSource(type) {
  const keys = Object.keys(type.fields);
  return `{
    Class: ${type.name},
    fromFields(json) { ${construction(type, unchanged)} },
    toFields(value) { return ${objectLiteral(type, "value", unchanged)}; },
    fromValues(values) { ${construction(type, unchanged, (key) => `values[${keys.indexOf(key)}]`)} },
    toValues(value) { return [${keys.map((key) => `value.${key}`).join(", ")}]; },
  }`;
}
