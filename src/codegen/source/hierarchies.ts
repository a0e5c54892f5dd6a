import { quote } from "../../errors/error.js";
import type { Tag } from "../../schema/def.js";
import type { ClassDeclaration, Hierarchy, Literal } from "../model/model.js";
import { ancestorsOf, commonFields, hasField, schemaParameters } from "../model/types.js";
import { DocTags } from "./doc-tags.js";
import type { Classes, ClassFacts } from "./read-class.js";
import type { Reading } from "./reading.js";
import { isFromLibrary, nodeOf, placeOf, refuse } from "./symbols.js";
import { isInitialisation } from "./usage/syntax.js";

const USUAL_TAG_KEYS = ["type", "kind", "tag", "__type", "$type"];

export function linkParents({ catalog }: Reading, classes: Classes): void {
  const bySymbol = new Map([...classes].map(([declaration, { symbol }]) => [symbol, declaration]));
  for (const [declaration, { symbol }] of classes) {
    declaration.parent = catalog
      .ancestorsOf(symbol)
      .filter((above) => !isFromLibrary(above))
      .map((above) => bySymbol.get(above))
      .find(Boolean);
  }
}

/** Makes a registry of each class that was reached together with its subclasses. */
export function formHierarchies(reading: Reading, classes: Classes): void {
  for (const [base, facts] of classes) {
    if (base.parent) continue;
    warnOfUnusedTags(reading, base, facts);
    const family = new Map([...classes].filter(([each]) => each === base || ancestorsOf(each)[0] === base));
    const isTagged =
      family.size > 1 || base.isAbstract || facts.docs.has("tag") || facts.docs.has("discriminator");
    if (isTagged) reading.problems.attempt(() => formHierarchy(reading, base, family));
    // In a class of its own, a constant string is what tells it from others in a union.
    else dropConstants(base, facts, ({ value }) => typeof value !== "string");
  }
}

function dropConstants(
  declaration: ClassDeclaration,
  { members }: ClassFacts,
  isDropped: (value: Literal) => boolean,
): void {
  for (const field of declaration.fields) {
    const value = members?.constants.get(field.name);
    if (!value || !isDropped(value)) continue;
    declaration.fields = declaration.fields.filter((other) => other !== field);
    (field.isPrivate ? declaration.ignoredPrivate : declaration.ignored)?.push(field.name);
  }
}

function keepsUnknownTags({ docs, node }: ClassFacts): boolean {
  const policy = docs.word("unknownTags");
  return policy !== undefined && (policy === "keep" || refuse("@unknownTags takes only keep", node));
}

/** A class above all that are saved is in no schema, so its tags would do nothing. */
function warnOfUnusedTags(
  { program, catalog, problems }: Reading,
  base: ClassDeclaration,
  { symbol }: ClassFacts,
): void {
  for (const above of catalog.ancestorsOf(symbol).filter((each) => !isFromLibrary(each))) {
    const node = nodeOf(program, above);
    const docs = new DocTags([node]);
    for (const tag of ["migrations", "unknownTags"].filter((each) => docs.has(each))) {
      const fault = `@${tag} on ${above.name} does nothing for ${base.name}, as no saved property has the type ${above.name}`;
      problems.warn(`${fault}; put the tag on ${base.name}`, placeOf(node));
    }
  }
}

function formHierarchy(reading: Reading, base: ClassDeclaration, family: Classes): void {
  const { problems } = reading;
  const baseFacts = family.get(base) as ClassFacts;
  const concrete = new Map([...family].filter(([each]) => !each.isAbstract));
  if (concrete.size === 0) {
    const fix = "pass the files that hold them, or add @concrete to have the class written";
    refuse(`${base.name} is abstract and has no subclasses; ${fix}`, baseFacts.node);
  }
  const tagKey = baseFacts.docs.word("discriminator") ?? chooseTagKey(reading, base, concrete, baseFacts);
  const hierarchy: Hierarchy = {
    base,
    tagKey,
    members: [...concrete.keys()],
    shared: [],
    version: base.version,
    keepsUnknownTags: keepsUnknownTags(baseFacts),
  };
  base.version = undefined;
  for (const [member, facts] of family) {
    member.hierarchy = hierarchy;
    if (!member.isAbstract) member.tag = problems.attempt(() => tagOf(reading, member, facts, tagKey));
    member.fields = member.fields.filter(({ name }) => name !== tagKey);
    dropConstants(member, facts, () => true);
    member.ignored = member.ignored.filter((name) => name !== tagKey);
    member.ignoredPrivate = member.ignoredPrivate?.filter((name) => name !== tagKey);
  }
  for (const [member, facts] of family) problems.attempt(() => shareVersion(reading, member, facts));
}

/** Settles which fields each level lists for the classes below it. */
export function shareFields({ program }: Reading, classes: Classes): void {
  for (const [each, { symbol }] of classes) {
    const { hierarchy } = each;
    if (!hierarchy) continue;
    const listed = hierarchy.members.filter(
      (member) => ancestorsOf(member).includes(each) && member.construction.by !== "fromJSON",
    );
    if (each.isAbstract) {
      const own = program.checker.getDeclaredTypeOfSymbol(symbol);
      each.fields = commonFields(listed).filter(({ name }) => own.getProperty(name));
      each.ignored = each.ignored.filter((name) => !hasField(each.fields, name));
    }
    if (hierarchy.base === each) hierarchy.shared = commonFields([each, ...listed]);
  }
}

/**
 * The save of a subclass that has no counter may be from any version of its parent, and migrating it
 * from the wrong one would damage it. So only the user can say which one it is.
 */
function shareVersion({ problems }: Reading, member: ClassDeclaration, { docs, node }: ClassFacts): void {
  const { version, name, hierarchy } = member;
  if (!version || version.current === 1) return;
  const from = docs.word("subclassesFrom");
  if (from === undefined) {
    const fix = "add @subclassesFrom with the version of their oldest saves";
    if (hierarchy?.members.some((each) => ancestorsOf(each).includes(member)))
      problems.warn(`the migrations of ${name} do not run for its subclasses; ${fix}`, placeOf(node));
    return;
  }
  if (!/^[1-9]\d*$/.test(from) || Number(from) > version.current)
    refuse(`@subclassesFrom takes a version from 1 to ${version.current}`, node);
  if (schemaParameters(member).length > 0)
    refuse(`a generic registry has no branches; move the version of ${name} to its base`, node);
  member.version = {
    ...version,
    shared: { name: String(member.tag?.value ?? docs.word("tag") ?? name), from: Number(from) },
  };
}

function chooseTagKey(
  reading: Reading,
  base: ClassDeclaration,
  concrete: Classes,
  { node }: ClassFacts,
): string {
  const members = [...concrete.values()];
  const usual = USUAL_TAG_KEYS.find((key) => members.some(({ candidates }) => candidates.has(key)));
  const valuesOf = (key: string): unknown[] =>
    members.flatMap(({ candidates }) =>
      candidates.get(key)?.isFixed ? [candidates.get(key)?.literal.value] : [],
    );
  const isNamed = usual !== undefined || members.every(({ docs }) => docs.has("tag"));
  const keys = [...(isNamed ? [] : members[0].candidates.keys())].filter(
    (key) => new Set(valuesOf(key).filter((value) => typeof value === "string")).size === members.length,
  );
  const { usesClassNames } = reading.settings;
  if (keys.length > 1 && !usesClassNames) {
    const fix = "choose one with @discriminator, or pass --tags class-name";
    refuse(`${keys.join(" and ")} could each be the tag of ${base.name}; ${fix}`, node);
  }
  const natural = usual ?? (keys.length === 1 ? keys[0] : "type");
  if (!usesClassNames) return natural;
  const choices = [natural, "$type", "__type"];
  return choices.find((key) => canHoldTags(reading, key, concrete)) ?? natural;
}

/** False where the property is data: it differs between instances, or two classes have one value. */
function canHoldTags({ program, usage }: Reading, key: string, concrete: Classes): boolean {
  const holders = [...concrete.values()].flatMap(({ symbol, candidates }) => {
    const node = program.checker.getDeclaredTypeOfSymbol(symbol).getProperty(key)?.valueDeclaration;
    return node ? [{ node, candidate: candidates.get(key) }] : [];
  });
  const isSettled = ({ node, candidate }: (typeof holders)[number]): boolean =>
    candidate !== undefined &&
    (candidate.isFixed || usage.changesTo(node).every((change) => isInitialisation(program, change.node)));
  const values = new Set(holders.map(({ candidate }) => candidate?.literal.value));
  return holders.every(isSettled) && values.size === holders.length;
}

function tagOf(
  { settings }: Reading,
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
  if (own) return own;
  if (field) {
    const fix = `set one with @discriminator on the base class${settings.usesClassNames ? "" : ", or pass --tags class-name"}`;
    refuse(`${name} has no tag, and ${tagKey} holds data, so the tag needs another key; ${fix}`, node);
  }
  if (given !== undefined || settings.usesClassNames) return { value: given ?? name };
  const fix = `give it a property such as readonly ${tagKey} = ${quote(name)}, add @tag ${quote(name)}`;
  return refuse(`${name} has no tag; ${fix}, or pass --tags class-name`, node);
}
