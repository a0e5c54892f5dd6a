import { compileFunction } from "node:vm";
import { LinkedList } from "../../dist/schema/linked-list.js";
import { baseSource, classSource, shallowSource } from "./class-source.js";
import { classWithin } from "./types.js";

/** Through `vm`, which still works in the row where `Function` is forbidden. */
function evaluate(name, source, types) {
  const used = types.flatMap((type) =>
    Object.values(type.fields).flatMap((field) => classWithin(field) ?? []),
  );
  const scope = { LinkedList, ...Object.fromEntries(used.map((type) => [type.name, type.Class])) };
  const run = compileFunction(`"use strict"; ${source}`, Object.keys(scope), {
    filename: `${name}.model.js`,
  });
  return run(...Object.values(scope));
}

/** A class with no subclasses. `args` names the fields that its constructor takes. */
export function single(name, args, fields) {
  const type = { kind: "class", name, args, fields };
  return { ...type, ...evaluate(name, `${classSource(type)} return ${shallowSource(type)};`, [type]) };
}

/** An abstract class and its tagged subclasses, each given as `{ name, tag, fields }`. */
export function family(name, args, fields, subclasses, { nativeFields = false } = {}) {
  const members = subclasses.map((subclass) => ({
    ...subclass,
    kind: "class",
    args,
    nativeFields,
    ownFields: subclass.fields ?? {},
    fields: { ...fields, ...subclass.fields },
  }));
  const base = { kind: "family", name, args, fields, members, nativeFields };
  const source = `${baseSource(base)}
    ${members.map((member) => classSource(member, base)).join("\n")}
    return [${name}, ${members.map(shallowSource).join(", ")}];`;
  const [Class, ...evaluated] = evaluate(name, source, members);
  return { ...base, Class, members: members.map((member, index) => ({ ...member, ...evaluated[index] })) };
}
