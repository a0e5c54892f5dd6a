import type { ts as TS } from "ts-morph";
import type { Field, Type } from "../model/model.js";
import { isPlainData, mapType, nullable } from "../model/types.js";
import type { Program } from "./compiler.js";
import { readDefault } from "./default-value.js";
import { DocTags } from "./doc-tags.js";
import { readType } from "./read-type.js";
import type { Use } from "./reading.js";
import { classOf, placeOf, refuse, typeArgumentsOf } from "./symbols.js";

/** A type's properties in the order of declaration, inherited ones first. */
export function propertiesOf(program: Program, type: TS.Type): TS.Symbol[] {
  const order = (each: TS.Type): string[] => {
    const bases = ((each as TS.TypeReference).target ?? each).getBaseTypes() ?? [];
    return [...bases.flatMap(order), ...each.getProperties().map(({ escapedName }) => String(escapedName))];
  };
  const names = order(type);
  const rank = ({ escapedName }: TS.Symbol): number => names.indexOf(String(escapedName));
  return program.checker.getPropertiesOfType(type).toSorted((a, b) => rank(a) - rank(b));
}

/** Whether a doc tag or a flag leaves the property out. `nodes` are the declarations that may have tags. */
export function isIgnored(
  property: TS.Symbol,
  nodes: readonly TS.Node[],
  { reading, subject }: Use,
): boolean {
  const { ignore } = reading.settings;
  const { program } = reading;
  const holds = (type: TS.Type, levels: number): boolean => {
    const isContainer = levels > 0 && !classOf(program, type);
    const inner = type.isUnion() ? type.types : isContainer ? typeArgumentsOf(program, type) : [];
    return ignore.hasType(type) || inner.some((each) => holds(each, levels - 1));
  };
  return (
    new DocTags(nodes).has("ignore") ||
    ignore.hasProperty(subject, nodes) ||
    holds(program.checker.getTypeOfSymbol(property), 4)
  );
}

export function readField(property: TS.Symbol, nodes: readonly TS.Node[], outer: Use): Field {
  const { program, problems, settings } = outer.reading;
  const { ts, checker } = program;
  const { name } = property;
  const { subject, node } = outer;
  const tags = new DocTags(nodes);
  if (name === "__proto__" || String(property.escapedName).startsWith("__@")) {
    refuse(`${subject} has a name that a field cannot have; rename it, or add @ignore`, node);
  }
  const declared = checker.getTypeOfSymbol(property);
  const integers = tags.has("int") ? { count: 0, takesEnums: false } : undefined;
  const constants = tags.has("constants") ? outer.reading.statics.namedBy(tags, outer) : undefined;
  const use = { ...outer, integers: integers ?? outer.integers, constants };
  const converter = tags.exported("converter", program);
  const isService = tags.has("context") || settings.context.hasProperty(subject, nodes);
  use.outcome.needsCast ||= isService;
  const given: Type | undefined = isService
    ? { kind: "context" }
    : converter && { kind: "custom", schema: converter };
  if (!given && !program.isLoose && declared === checker.getAnyType() && "type" in node && !node.type) {
    refuse(`${subject} has no type; declare one, or add @ignore`, node);
  }

  const known = problems.count;
  let type = given ? orAbsent(given, declared, use) : readType(declared, use);
  if (integers?.count === 0 && !given) {
    // The tag means the enum only where there is no number: the keys of Map<Resource, number> stay checked.
    integers.takesEnums = true;
    type = readType(declared, use);
  }
  if (tags.has("shared")) type = sharedType(type);
  if (property.flags & ts.SymbolFlags.Optional && type.kind !== "optional")
    type = { kind: "optional", item: type };
  const isRead = problems.count === known;
  if (integers?.count === 0 && isRead)
    problems.add(`${subject} has @int but holds no number of its own; remove the tag`, placeOf(node));
  const fallback =
    tags.has("default") && isRead
      ? problems.attempt(() => readDefault(tags.text("default") ?? "", type, use))
      : undefined;
  if (fallback && type.kind === "optional") {
    type = { kind: "explicit", item: type.item };
    use.outcome.needsCast = true;
  }
  return {
    name,
    key: tags.word("key") ?? name,
    type,
    aliases: tags.words("alias"),
    fallback,
    place: placeOf(node),
  };
}

/** Gives identity to each plain object and container in a type. */
export function sharedType(type: Type): Type {
  return mapType(type, (each) => (isPlainData(each) ? { kind: "shared", item: each } : each));
}

/** A converter deals with the value; null and absence stay with the field. */
function orAbsent(custom: Type, declared: TS.Type, { reading }: Use): Type {
  const { TypeFlags } = reading.program.ts;
  const has = (flags: TS.TypeFlags): boolean =>
    declared.isUnion() && declared.types.some((each) => each.flags & flags);
  const item = has(TypeFlags.Null) ? nullable(custom) : custom;
  return has(TypeFlags.Undefined) ? { kind: "optional", item } : item;
}
