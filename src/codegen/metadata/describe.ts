import type { ClassDeclaration, Declaration, EnumDeclaration, Field, Model, Type } from "../model/model.js";
import { Problems } from "../model/problems.js";
import { alike, ancestorsOf, withoutAbsence } from "../model/types.js";
import { typeName } from "../text/names.js";
import {
  exactName,
  GENERATOR,
  type MemberMetadata,
  metadataFileName,
  SCALAR_NAMES,
  TYPED_LISTS,
  type TypeMetadata,
  WRAPPER_NAMES,
} from "./format.js";

/** A type as squint_json can read it, and as it really is. */
type Spelling = readonly [plain: string, exact: string];

/** The metadata of each type in the model, by file name. */
export function describeModel({ declarations }: Model): Map<string, TypeMetadata> {
  const problems = new Problems();
  const owners = new Map<string, Declaration>();
  for (const each of declarations.filter(hasOwnFile)) {
    const other = owners.get(metadataFileName(each.name));
    if (other)
      problems.add(
        `${each.name} would share a metadata file with ${other.name} of ${other.place?.file}; rename one`,
        each.place,
      );
    owners.set(metadataFileName(each.name), each);
  }
  problems.throwIfAny();
  const describer = new Describer(declarations, new Set(owners.keys()));
  for (const each of owners.values()) describer.describe(each);
  return new Map([...describer.files].sort(([a], [b]) => (a < b ? -1 : 1)));
}

function stringsOf(type: Type): string[] | undefined {
  const values = type.kind === "literals" ? type.values.map(({ value }) => value) : [];
  return values.length > 1 && values.every((value) => typeof value === "string") ? values : undefined;
}

/** The format has classes and enums; any other alias is spelled out where it is used. */
function hasOwnFile(declaration: Declaration): boolean {
  return (
    declaration.kind !== "alias" ||
    declaration.type.kind === "object" ||
    stringsOf(declaration.type) !== undefined
  );
}

/** Where a type is being spelled. */
interface Position {
  /** What to call an object or enum that has no name. */
  readonly hint: string;
  readonly parameters: readonly Spelling[];
  readonly expanding: readonly Declaration[];
}

class Describer {
  readonly files = new Map<string, TypeMetadata>();
  readonly #unnamed = new Map<object, string>();

  constructor(
    readonly declarations: readonly Declaration[],
    readonly takenFiles: Set<string>,
  ) {}

  describe(declaration: Declaration): void {
    const { name } = declaration;
    const names = declaration.parameters.map((each) => each.name);
    const at = { hint: name, parameters: names.map((each): Spelling => ["dynamic", each]), expanding: [] };
    const generic = names.length > 0 ? { typeParameters: names } : {};
    if (declaration.kind === "enum") this.#add(name, enumBody(declaration.members));
    else if (declaration.kind === "class")
      this.#add(name, { ...this.#classBody(declaration, at), ...generic });
    else if (declaration.type.kind === "object")
      this.#add(name, { members: this.#members(declaration.type.fields, at), ...generic });
    else this.#add(name, { values: stringsOf(declaration.type) });
  }

  #add(className: string, body: Omit<TypeMetadata, "className">): void {
    // The round trip drops the keys that are undefined.
    this.files.set(
      metadataFileName(className),
      JSON.parse(JSON.stringify({ className, ...body, generator: GENERATOR })),
    );
  }

  #classBody(declaration: ClassDeclaration, at: Position): Omit<TypeMetadata, "className"> {
    const { hierarchy, tag, tagAliases, parent, isAbstract, construction } = declaration;
    const anyTag = (tag ?? hierarchy?.members[0].tag)?.value;
    const tagMember = hierarchy
      ? [{ name: hierarchy.tagKey, type: typeof anyTag === "number" ? "int" : "String", nullable: false }]
      : [];
    const subclasses = this.declarations.filter(
      (each) => each.kind === "class" && each.parent === declaration,
    );
    return {
      members: [
        ...tagMember,
        ...declaration.fields.flatMap((field) => this.#inherited(field, declaration, at)),
      ],
      abstract: isAbstract || undefined,
      extends: parent?.name,
      subclasses: subclasses.length > 0 ? subclasses.map(({ name }) => name) : undefined,
      tagKey: hierarchy?.tagKey,
      tag: tag?.value,
      tagAliases: tagAliases?.length ? tagAliases : undefined,
      opaque: construction.by === "fromJSON" || undefined,
    };
  }

  /** A member as the class that introduced it has it, so that its unnamed types are described once. */
  #inherited(field: Field, owner: ClassDeclaration, at: Position): MemberMetadata[] {
    for (const { name, fields } of ancestorsOf(owner)) {
      const first = fields.find((other) => other.name === field.name && alike(other.type, field.type));
      if (first) return this.#members([{ ...field, type: first.type }], { ...at, hint: name });
    }
    return this.#members([field], at);
  }

  #members(fields: readonly Field[], at: Position): MemberMetadata[] {
    return fields.map(({ name, key, aliases, type }) => {
      const [plain, exact] = this.#spell(type, { ...at, hint: at.hint + typeName(name) });
      return {
        name,
        type: plain,
        nullable: plain.endsWith("?") || withoutAbsence(type) !== type,
        key: key === name ? undefined : key,
        aliases: aliases?.length ? aliases : undefined,
        exactType: exact === plain ? undefined : exact,
      };
    });
  }

  /** Gives an unnamed object or enum a file, once, however many subclasses inherit it. */
  #name(subject: object, hint: string, body: (name: string) => Omit<TypeMetadata, "className">): string {
    let name = this.#unnamed.get(subject);
    if (name) return name;
    name = hint;
    for (let count = 2; this.takenFiles.has(metadataFileName(name)); count++) name = hint + count;
    this.takenFiles.add(metadataFileName(name));
    this.#unnamed.set(subject, name);
    this.#add(name, body(name));
    return name;
  }

  #object(subject: object, fields: readonly Field[], at: Position): string {
    // Its own file has no type parameters.
    const parameters = at.parameters.map((): Spelling => ["dynamic", "dynamic"]);
    return this.#name(subject, at.hint, (hint) => ({
      members: this.#members(fields, { hint, parameters, expanding: [] }),
    }));
  }

  #spell(type: Type, at: Position): Spelling {
    const inner = "item" in type ? [type.item] : "items" in type ? type.items : [];
    const parts = inner.map((each) => this.#spell(each, at));
    const [plain, exact] = [0, 1].map((side) => parts.map((part) => part[side]).join(", "));
    const orNull = (text: string): string => (text === "dynamic" || text.endsWith("?") ? text : `${text}?`);
    const sameOr = (otherwise: string): string =>
      parts.length > 0 && parts.every(([each]) => each === parts[0][0]) ? parts[0][0] : otherwise;
    switch (type.kind) {
      case "date":
      case "bigint":
        return ["String", SCALAR_NAMES[type.kind]];
      case "int64":
        return ["int", SCALAR_NAMES.int64];
      case "custom":
      case "omitted":
      case "labelled":
      case "explicit":
        return ["dynamic", "dynamic"];
      case "constant":
      case "context":
        return both("String");
      case "openTuple":
        return both("List<dynamic>");
      case "parameter":
        return at.parameters[type.index];
      case "typedArray":
        return [TYPED_LISTS.get(type.name) as string, `Base64<${TYPED_LISTS.get(type.name)}>`];
      case "nullable":
        return [orNull(plain), orNull(exact)];
      case "optional":
        return [orNull(plain), `Optional<${exact}>`];
      case "array":
      case "grid":
      case "set":
      case "linkedList":
        return [
          type.kind === "grid" ? `List<List<${plain}>>` : `List<${plain}>`,
          `${WRAPPER_NAMES[type.kind]}<${exact}>`,
        ];
      case "record":
      case "taggedRecord":
        return [`Map<String, ${plain}>`, `Map<String, ${exact}>`];
      case "map":
        return [`Map<${plain}>`, `Pairs<${exact}>`];
      case "tuple":
        return [`List<${sameOr("dynamic")}>`, `Tuple<${exact}>`];
      case "union":
        return [sameOr("dynamic"), `Union<${exact}>`];
      case "shared":
      case "escaped":
      case "unescaped":
      case "values":
        return parts[0];
      case "literals": {
        const values = type.values.map(({ value }) => value);
        const kinds = new Set(
          values.map((value) => (Number.isInteger(value) ? "int" : value === null ? "json" : typeof value)),
        );
        const kind = kinds.size === 1 ? ([...kinds][0] as keyof typeof SCALAR_NAMES) : "json";
        return [SCALAR_NAMES[kind], `Literal<${values.map((value) => JSON.stringify(value)).join(", ")}>`];
      }
      case "object": {
        const name = this.#object(type, type.fields, at);
        return [name, exactName(name)];
      }
      case "tagged": {
        const names = type.variants.map((variant) => {
          const tag: Field = {
            name: type.tagKey,
            key: type.tagKey,
            type: { kind: "literals", values: [{ value: variant.tag }] },
          };
          return this.#object(variant, [tag, ...variant.fields], {
            ...at,
            hint: at.hint + typeName(variant.tag),
          });
        });
        return ["dynamic", `Union<${names.map(exactName).join(", ")}>`];
      }
      case "named": {
        const { target } = type;
        if (target.kind !== "alias" || hasOwnFile(target))
          return [target.name, exactName(target.name) + (parts.length > 0 ? `<${exact}>` : "")];
        if (at.expanding.includes(target)) return both("dynamic");
        return this.#spell(target.type, {
          hint: target.name,
          parameters: parts,
          expanding: [...at.expanding, target],
        });
      }
      default:
        return both(SCALAR_NAMES[type.kind]);
    }
  }
}

function both(text: string): Spelling {
  return [text, text];
}

function enumBody(members: EnumDeclaration["members"]): Omit<TypeMetadata, "className"> {
  const wires = members.map(({ wire }) => wire);
  return {
    values: members.map(({ name }) => name),
    valuesJSON: wires.map(String),
    exactValues: wires.every((wire) => typeof wire === "string") ? undefined : wires,
  };
}
