import type { ts as TS } from "ts-morph";
import { quote } from "../../errors/error.js";
import type { Tag } from "../../schema/def.js";
import type { ClassDeclaration, Hierarchy, Literal } from "../model/model.js";
import { ancestorsOf, commonFields, hasField } from "../model/types.js";
import type { ClassFacts } from "./read-class.js";
import type { Reading } from "./reading.js";
import { extendsClause, refuse } from "./symbols.js";

const USUAL_TAG_KEYS = ["type", "kind", "tag", "__type", "$type"];

type Classes = ReadonlyMap<ClassDeclaration, ClassFacts>;

/** Makes a registry of each class that was reached together with its subclasses. */
export function formHierarchies(reading: Reading, classes: Classes): void {
  const bySymbol = new Map([...classes].map(([declaration, { symbol }]) => [symbol, declaration]));
  for (const [declaration, { symbol }] of classes) {
    declaration.parent = reading.catalog
      .ancestorsOf(symbol)
      .map((above) => bySymbol.get(above))
      .find(Boolean);
  }
  for (const [base, facts] of classes) {
    if (base.parent) continue;
    const family = new Map([...classes].filter(([each]) => each === base || ancestorsOf(each)[0] === base));
    const isTagged =
      family.size > 1 || base.isAbstract || facts.docs.has("tag") || facts.docs.has("discriminator");
    if (isTagged) reading.problems.attempt(() => formHierarchy(reading, base, family));
    // In a class of its own, a constant string is what tells it from others in a union.
    else
      dropConstants(
        base,
        facts.constants.filter((name) => typeof facts.candidates.get(name)?.literal.value !== "string"),
      );
  }
}

function dropConstants(declaration: ClassDeclaration, constants: readonly string[]): void {
  const dropped = declaration.fields.filter(({ name }) => constants.includes(name));
  declaration.fields = declaration.fields.filter((field) => !dropped.includes(field));
  declaration.ignored.push(...dropped.filter((field) => !field.isPrivate).map(({ name }) => name));
}

function formHierarchy(reading: Reading, base: ClassDeclaration, family: Classes): void {
  const baseFacts = family.get(base) as ClassFacts;
  const concrete = new Map([...family].filter(([each]) => !each.isAbstract));
  if (concrete.size === 0) {
    const mend = "pass the files that hold them, or add @concrete to have the class written";
    refuse(`${base.name} is abstract and has no subclasses; ${mend}`, baseFacts.node);
  }
  const tagKey =
    baseFacts.docs.word("discriminator") ?? findTagKey(base, [...concrete.values()], baseFacts.node);
  for (const [member, facts] of family) {
    if (!member.isAbstract) member.tag = reading.problems.attempt(() => tagOf(member, facts, tagKey));
    member.tagAliases = facts.docs.words("alias");
    member.fields = member.fields.filter(({ name }) => name !== tagKey);
    dropConstants(member, facts.constants);
    member.ignored = member.ignored.filter((name) => name !== tagKey);
    reading.problems.attempt(() => checkParameters(reading, member, facts, base));
  }

  const members = [...concrete.keys()];
  for (const [each, { symbol }] of family) {
    if (!each.isAbstract) continue;
    const listed = members.filter(
      (member) => ancestorsOf(member).includes(each) && member.construction.by !== "fromJSON",
    );
    const own = reading.program.checker.getDeclaredTypeOfSymbol(symbol);
    each.fields = commonFields(listed).filter(({ name }) => own.getProperty(name));
    each.ignored = each.ignored.filter((name) => !hasField(each.fields, name));
  }
  const shared = commonFields([
    base,
    ...members.filter(({ construction }) => construction.by !== "fromJSON"),
  ]);
  const hierarchy: Hierarchy = { base, tagKey, members, shared, version: base.version };
  base.version = undefined;
  for (const each of family.keys()) each.hierarchy = hierarchy;
}

function findTagKey(base: ClassDeclaration, members: readonly ClassFacts[], node: TS.Node): string {
  const usual = USUAL_TAG_KEYS.find((key) => members.some(({ candidates }) => candidates.has(key)));
  if (usual !== undefined || members.every(({ docs }) => docs.has("tag"))) return usual ?? "type";
  const valuesOf = (key: string): unknown[] =>
    members.flatMap(({ candidates }) =>
      candidates.get(key)?.isFixed ? [candidates.get(key)?.literal.value] : [],
    );
  const keys = [...members[0].candidates.keys()].filter(
    (key) => new Set(valuesOf(key).filter((value) => typeof value === "string")).size === members.length,
  );
  if (keys.length > 1)
    refuse(
      `${keys.join(" and ")} could each be the tag of ${base.name}; choose one with @discriminator`,
      node,
    );
  return keys[0] ?? "type";
}

function tagOf(
  { name, fields }: ClassDeclaration,
  { docs, candidates, node }: ClassFacts,
  tagKey: string,
): Literal<Tag> {
  const [own, given] = [candidates.get(tagKey)?.literal, docs.word("tag")];
  const field = fields.find((each) => each.name === tagKey);
  if (field && field.key !== tagKey)
    refuse(`the tag of ${name} is written under its own name; remove @key, or rename ${tagKey}`, node);
  if (own && given !== undefined && given !== String(own.value)) {
    refuse(
      `@tag ${quote(given)} differs from ${name}.${tagKey}, which is ${quote(own.value)}; remove @tag`,
      node,
    );
  }
  if (!own && field && given !== undefined) {
    refuse(
      `${name}.${tagKey} holds data, so the tag needs another key; set one with @discriminator on the base class`,
      node,
    );
  }
  if (own || given !== undefined) return own ?? { value: given as string };
  return refuse(
    `${name} has no tag; give it a property such as readonly ${tagKey} = ${quote(name)}, or add @tag ${quote(name)}`,
    node,
  );
}

/** One registry serves each instantiation of the base, so a generic member has to take the same arguments. */
function checkParameters(
  reading: Reading,
  member: ClassDeclaration,
  facts: ClassFacts,
  base: ClassDeclaration,
): void {
  if (member === base || member.parameters.length === 0) return;
  const passed = extendsClause(reading.program, facts.node)?.typeArguments?.map((each) => each.getText());
  if (
    passed?.join() === member.parameters.map(({ name }) => name).join() &&
    passed.length === base.parameters.length
  )
    return;
  refuse(
    `${member.name} has type parameters that ${base.name} does not; pass exactly its own on to the base, or add @ignore`,
    facts.node,
  );
}
