import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { quote } from "../../errors/error.js";
import { readSource, type SourceText } from "../files/source.js";
import { checkModel } from "../model/check.js";
import type {
  ClassDeclaration,
  Declaration,
  EnumDeclaration,
  Field,
  Hierarchy,
  Model,
  Type,
} from "../model/model.js";
import { Problems, problem } from "../model/problems.js";
import {
  ancestorsOf,
  commonFields,
  dependenciesOf,
  JSON_TYPE,
  named,
  newClass,
  nullable,
  schemaOwner,
} from "../model/types.js";
import { Names, propertyNames, typeName } from "../text/names.js";
import { isIdentifier } from "../text/quote.js";
import { GENERATOR, type MemberMetadata, metadataFileName, type TypeMetadata } from "./format.js";
import { parseType } from "./parse-type.js";
import { readMetadata } from "./read-file.js";

interface Entry {
  readonly metadata: TypeMetadata;
  readonly file: string;
  readonly declaration: Declaration;
}

/** The checked model of metadata files and of the siblings that they name. */
export function metadataModel(sources: readonly SourceText[], rootName: string | undefined): Model {
  const library = new Library();
  const given = sources.map((source) => library.add(source).declaration);
  const declarations = library.link();
  const isUsed = (each: Declaration): boolean =>
    declarations.some(
      (other) =>
        schemaOwner(other) !== schemaOwner(each) && dependenciesOf(other).includes(schemaOwner(each)),
    );
  const plain = given.filter(({ parameters }) => parameters.length === 0);
  const tops = plain.filter((each) => !isUsed(each) && (each.kind !== "class" || !each.parent));
  const root =
    declarations.find(({ name }) => name === rootName) ??
    tops.find(({ kind }) => kind === "class") ??
    plain[0] ??
    given[0];
  const type = named(
    root,
    root.parameters.map(() => JSON_TYPE),
  );
  const model = { declarations, root: { name: rootName ?? root.name, type } };
  checkModel(model, library.problems);
  return model;
}

class Library {
  readonly problems = new Problems();
  readonly #entries = new Map<string, Entry>();
  readonly #names = new Names();

  add(source: SourceText): Entry {
    const metadata = readMetadata(source);
    const entry = this.#entries.get(metadata.className) ?? {
      metadata,
      file: source.name,
      declaration: this.#outline(metadata, source.name),
    };
    this.#entries.set(metadata.className, entry);
    return entry;
  }

  link(): Declaration[] {
    // Finding a sibling adds it to the end of the map.
    for (const entry of this.#entries.values()) {
      const { metadata, declaration } = entry;
      if (declaration.kind !== "class") continue;
      for (const name of metadata.subclasses ?? []) this.problems.attempt(() => this.#require(name, entry));
      this.problems.attempt(() => this.#linkParent(declaration, entry));
    }
    const filled = new Set<Declaration>();
    // Parents first, so that an inherited member keeps its property name.
    const fill = ({ declaration }: Entry): void => {
      if (declaration.kind !== "class") return;
      for (const each of [...ancestorsOf(declaration), declaration]) {
        if (!filled.has(each)) each.fields = this.#fields(each, this.#entryOf(each));
        filled.add(each);
      }
    };
    const known = this.#entries.size;
    for (const entry of [...this.#entries.values()]) fill(entry);
    if (this.#entries.size > known) return this.link();
    this.problems.throwIfAny();
    const declarations = [...this.#entries.values()].map(({ declaration }) => declaration);
    for (const each of declarations)
      if (each.kind === "class" && !each.parent) this.#formHierarchy(each, declarations);
    return declarations;
  }

  #entryOf(declaration: Declaration): Entry {
    return [...this.#entries.values()].find((entry) => entry.declaration === declaration) as Entry;
  }

  #find(name: string, { file }: Entry): Entry | undefined {
    const sibling = join(dirname(file), metadataFileName(name));
    return (
      this.#entries.get(name) ??
      (isIdentifier(name) && existsSync(sibling) ? this.add(readSource(sibling)) : undefined)
    );
  }

  #require(name: string, from: Entry): Entry {
    const found = this.#find(name, from);
    if (found) return found;
    const fix = `put ${quote(metadataFileName(name))} beside this file`;
    throw problem(`the type ${quote(name)} is not described; ${fix}`, { file: from.file });
  }

  #outline(metadata: TypeMetadata, file: string): Declaration {
    const { className, members, typeParameters = [] } = metadata;
    const wanted = isIdentifier(className) ? className : typeName(className);
    const name = this.#names.claim(wanted, `${wanted}Model`);
    const local = new Names();
    const parameters = typeParameters.map((each) => ({ name: local.claim(typeName(each)) }));
    const common = { name, parameters, place: { file } };
    if (!members) return { kind: "enum", ...common, members: enumMembers(metadata, file) };
    if (metadata.opaque && metadata.tagKey === undefined)
      return { kind: "alias", ...common, type: JSON_TYPE };
    return {
      ...newClass(name),
      ...common,
      isAbstract: metadata.abstract === true,
      tagAliases: metadata.tagAliases,
      isOpaque: metadata.opaque,
    };
  }

  #linkParent(declaration: ClassDeclaration, entry: Entry): void {
    if (entry.metadata.extends === undefined) return;
    const parent = this.#require(entry.metadata.extends, entry).declaration;
    if (parent.kind !== "class" || parent === declaration || ancestorsOf(parent).includes(declaration)) {
      throw problem(
        `${declaration.name} cannot extend ${parent.name}; name a class that is above it`,
        declaration.place,
      );
    }
    declaration.parent = parent;
  }

  #fields(declaration: ClassDeclaration, entry: Entry): Field[] {
    if (declaration.isOpaque) return [];
    const { tagKey } = this.#entryOf(ancestorsOf(declaration)[0] ?? declaration).metadata;
    const inherited = declaration.parent?.fields ?? [];
    const members = (entry.metadata.members ?? []).filter(({ name }) => name !== tagKey);
    const taken = [...inherited.map(({ name }) => name), ...(tagKey === undefined ? [] : [tagKey])];
    const names = propertyNames(
      members.map(({ name }) => name),
      taken,
    );
    const own = members.flatMap((member, index): Field[] => {
      const key = member.key ?? member.name;
      const name = inherited.find((field) => field.key === key)?.name ?? names[index];
      const type = this.problems.attempt(() => this.#type(member, entry));
      // Dart reads a missing key as null, and may leave a null out.
      const isLenient = type?.kind === "nullable" && entry.metadata.generator !== GENERATOR;
      return type
        ? [{ name, key, type, aliases: member.aliases, fallback: isLenient ? ["null"] : undefined }]
        : [];
    });
    return [...inherited.filter(({ key }) => !own.some((field) => field.key === key)), ...own];
  }

  #type({ type, exactType, nullable: isNullable }: MemberMetadata, entry: Entry): Type {
    const declared = (name: string, items: Type[], isBuiltIn: boolean): Type | undefined => {
      const index = entry.metadata.typeParameters?.indexOf(name) ?? -1;
      if (index >= 0) return { kind: "parameter", index };
      if (isBuiltIn && (exactType !== undefined || entry.metadata.generator === GENERATOR)) return undefined;
      // Another tool does not mark a class that is called Grid or Set, but gives it no arguments either.
      const found = !isBuiltIn
        ? this.#require(name, entry)
        : items.length === 0
          ? this.#find(name, entry)
          : undefined;
      if (isBuiltIn && found?.metadata.className !== name) return undefined;
      const target = found?.declaration;
      return (
        target &&
        named(
          target,
          target.parameters.map((_, at) => items[at] ?? JSON_TYPE),
        )
      );
    };
    const parsed = parseType(exactType ?? type, declared, { file: entry.file });
    return isNullable && exactType === undefined ? nullable(parsed) : parsed;
  }

  #formHierarchy(base: ClassDeclaration, declarations: readonly Declaration[]): void {
    const family = declarations.filter(
      (each): each is ClassDeclaration =>
        each.kind === "class" && (each === base || ancestorsOf(each)[0] === base),
    );
    const { tagKey } = this.#entryOf(base).metadata;
    if (tagKey === undefined) {
      if (family.length > 1 || base.isAbstract)
        this.problems.add(`${base.name} needs a "tagKey" to tell its subclasses apart`, base.place);
      return;
    }
    const members = family.filter(({ isAbstract }) => !isAbstract);
    const hierarchy: Hierarchy = { base, tagKey, members, shared: commonFields([base, ...members]) };
    for (const each of family) each.hierarchy = hierarchy;
    for (const member of members) {
      const { tag } = this.#entryOf(member).metadata;
      if (tag === undefined)
        this.problems.add(`${member.name} needs a "tag", or "abstract": true`, member.place);
      else member.tag = { value: tag };
    }
  }
}

function enumMembers(
  { values = [], valuesJSON, exactValues }: TypeMetadata,
  file: string,
): EnumDeclaration["members"] {
  // squint_json writes an empty list where JSON has the names themselves.
  const wires = exactValues ?? (valuesJSON?.length ? valuesJSON : values);
  if (wires.length !== values.length || new Set(values).size < values.length) {
    throw problem("values and valuesJSON must list each member once, in the same order", { file });
  }
  const members = values.map((name, index) => ({ name, wire: wires[index] }));
  // Two names for one value could not be told apart on loading, so the first stands for both.
  return members.filter(({ wire }, index) => wires.indexOf(wire) === index);
}
