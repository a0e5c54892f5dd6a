import type { ts as TS } from "ts-morph";
import type { Export, Field, Type } from "../model/model.js";
import { nullable } from "../model/types.js";
import type { Program } from "./compiler.js";
import { readDefault } from "./default-value.js";
import { DocTags } from "./doc-tags.js";
import { readType } from "./read-type.js";
import type { Use } from "./reading.js";
import { placeOf, refuse } from "./symbols.js";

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

/** The field for a property, unless that is marked `@ignore`. `nodes` are the declarations that may have tags. */
export function readField(property: TS.Symbol, nodes: readonly TS.Node[], outer: Use): Field | undefined {
  const { ts, checker } = outer.reading.program;
  const { name } = property;
  const { subject, node } = outer;
  const tags = new DocTags(nodes);
  if (tags.has("ignore")) return undefined;
  if (name === "__proto__" || String(property.escapedName).startsWith("__@")) {
    refuse(`${subject} has a name that a field cannot have; rename it, or add @ignore`, node);
  }
  const declared = checker.getTypeOfSymbol(property);
  const integers = tags.has("int") ? { count: 0, takesEnums: false } : undefined;
  const use = { ...outer, integers: integers ?? outer.integers };
  const converter = tags.exported("converter", outer.reading.program);
  if (!converter && declared === checker.getAnyType() && "type" in node && !node.type) {
    refuse(`${subject} has no type; declare one, or add @ignore`, node);
  }

  let type = converter ? converted(converter, declared, use) : readType(declared, use);
  if (integers?.count === 0 && !converter) {
    // The tag means the enum only where there is no number: the keys of Map<Resource, number> stay checked.
    integers.takesEnums = true;
    type = readType(declared, use);
  }
  if (property.flags & ts.SymbolFlags.Optional && type.kind !== "optional")
    type = { kind: "optional", item: type };
  if (integers?.count === 0)
    refuse(`${subject} has @int but holds no number of its own; remove the tag`, node);
  return {
    name,
    key: tags.word("key") ?? name,
    type,
    aliases: tags.words("alias"),
    fallback: tags.has("default") ? readDefault(tags.text("default") ?? "", type, use) : undefined,
    place: placeOf(node),
  };
}

/** A converter deals with the value; null and absence stay with the field. */
function converted(schema: Export, declared: TS.Type, { reading }: Use): Type {
  const { TypeFlags } = reading.program.ts;
  const has = (flags: TS.TypeFlags): boolean =>
    declared.isUnion() && declared.types.some((each) => each.flags & flags);
  const custom: Type = { kind: "custom", schema };
  const item = has(TypeFlags.Null) ? nullable(custom) : custom;
  return has(TypeFlags.Undefined) ? { kind: "optional", item } : item;
}
