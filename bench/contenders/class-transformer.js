import "reflect-metadata";
import { instanceToPlain, plainToInstance, Transform, Type } from "class-transformer";
import { LinkedList } from "../library.js";
import { classesOf, classWithin, TAG } from "../models/types.js";
import { throughText } from "./text.js";

function instanceReader({ Class, members }) {
  if (!members) return (json) => plainToInstance(Class, json);
  const classByTag = new Map(members.map((member) => [member.tag, member.Class]));
  return (json) => plainToInstance(classByTag.get(json[TAG]), json);
}

function typeDecorator({ Class, members }) {
  const subTypes = members?.map((member) => ({ name: member.tag, value: member.Class }));
  const options = { discriminator: { property: TAG, subTypes }, keepDiscriminatorProperty: true };
  return Type(() => Class, members && options);
}

/** A discriminator reaches through one array only, so grids and lists take a `@Transform`. */
function decoratorsOf(field) {
  const held = classWithin(field);
  if (!held) return [];
  const read = instanceReader(held);
  if (field.isGrid)
    return [Transform(({ value }) => value.map((row) => row.map(read)), { toClassOnly: true })];
  if (field.kind !== "list") return [typeDecorator(held)];
  return [
    Transform(({ obj, key }) => new LinkedList(obj[key].map(read)), { toClassOnly: true }),
    Transform(({ value }) => [...value], { toPlainOnly: true }),
  ];
}

export function createCodec(root) {
  for (const { Class, fields } of classesOf(root)) {
    for (const [key, field] of Object.entries(fields)) {
      for (const decorate of decoratorsOf(field)) decorate(Class.prototype, key);
    }
  }
  const read = instanceReader(root);
  return throughText(
    (value) => JSON.stringify(instanceToPlain(value)),
    (text) => read(JSON.parse(text)),
  );
}
