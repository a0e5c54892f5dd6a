import { LinkedList } from "../library.js";
import { baseSource, classSource, shallowSource } from "./class-source.js";
import { classWithin } from "./types.js";

function evaluate(name, source, types) {
  const used = types.flatMap((type) =>
    Object.values(type.fields).flatMap((field) => classWithin(field) ?? []),
  );
  const scope = { LinkedList, ...Object.fromEntries(used.map((type) => [type.name, type.Class])) };
  const run = new Function(...Object.keys(scope), `"use strict"; ${source}\n//# sourceURL=${name}.model.js`);
  return run(...Object.values(scope));
}

/** A class with no subclasses. `args` names the fields that its constructor takes. */
export function single(name, args, fields) {
  const type = { kind: "class", name, args, fields };
  return { ...type, ...evaluate(name, `${classSource(type)} return ${shallowSource(type)};`, [type]) };
}

/** An abstract class and its tagged subclasses, each given as `{ name, tag, fields }`. */
export function family(name, args, fields, subclasses) {
  const members = subclasses.map((subclass) => ({
    ...subclass,
    kind: "class",
    args,
    ownFields: subclass.fields ?? {},
    fields: { ...fields, ...subclass.fields },
  }));
  const base = { kind: "family", name, args, fields, members };
  const source = `${baseSource(base)}
    ${members.map((member) => classSource(member, base)).join("\n")}
    return [${name}, ${members.map(shallowSource).join(", ")}];`;
  const [Class, ...evaluated] = evaluate(name, source, members);
  return { ...base, Class, members: members.map((member, index) => ({ ...member, ...evaluated[index] })) };
}
