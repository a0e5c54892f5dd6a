import type { Member } from "../../auto/member.js";
import type { Setup } from "../../mapper/setup.js";
import type { Def, StructDef, Variants } from "../../schema/def.js";
import { namesReadBy } from "./getters.js";
import { type Name, privateField } from "./reflect.js";

/** What the schema says of one class. A class that it describes twice gets both lists. */
export interface ClassFacts {
  readonly ignored: Set<unknown>;
  /** The properties, and paths such as `pos.x`, that `keep` of `auto` saves. */
  readonly kept: Set<string>;
  /** Undefined where no list decides what is saved: for plain objects, under `auto`, or with the class's own JSON methods. */
  listed: Set<unknown> | undefined;
  methods: StructDef["methods"];
  /** It is saved by `auto`, and so has no list to add a name to. */
  isAuto: boolean;
}

/** A list of fields cannot name a #private one, so there it is ignored through its getter. */
export function isIgnored({ ignored, listed }: ClassFacts, object: object, name: Name): boolean {
  const field = privateField(object, name);
  if (!field) return ignored.has(name);
  const isBehind = (getter: unknown): boolean => namesReadBy(object, getter as Name).includes(field.name);
  return ignored.has(field.name) || (listed !== undefined && [...ignored].some(isBehind));
}

/** A function that makes a new schema on each `t.lazy` has no end. */
const MAX_LAZY = 20_000;

/** The classes that a schema mentions, by prototype. All plain objects count as one class. */
export function classesIn(root: Def, setup: Setup): Map<unknown, ClassFacts> {
  const classes = new Map<unknown, ClassFacts>();
  const defs = new Set([root]);
  const tables = new Set<Variants>();

  function addStruct(struct: StructDef, prototype: unknown, hasList: boolean): void {
    for (const field of struct.fields) defs.add(field.def);
    if (!prototype) return;
    const facts = classes.get(prototype) ?? {
      ignored: new Set(),
      kept: new Set(),
      listed: new Set(),
      methods: undefined,
      isAuto: false,
    };
    classes.set(prototype, facts);
    const names = struct.fields.map(({ name }) => name);
    for (const name of struct.ignored) if (!names.includes(name)) facts.ignored.add(name);
    for (const name of (struct as Partial<Member>).keep ?? []) facts.kept.add(name);
    facts.isAuto ||= !hasList;
    facts.methods ??= struct.methods;
    if (struct.methods || !hasList || !struct.ctor) facts.listed = undefined;
    for (const name of [...names, struct.tagKey]) facts.listed?.add(name);
  }

  function addMembers(variants: Variants | undefined, haveLists: boolean): void {
    if (!variants || tables.has(variants)) return;
    tables.add(variants);
    for (const member of variants.byTag.values()) addStruct(member, undefined, haveLists);
    for (const [prototype, members] of variants.byPrototype)
      for (const member of members) addStruct(member, prototype, haveLists);
  }

  let lazyCount = 0;
  for (const def of defs) {
    if (def.kind === "struct") addStruct(def.struct, (def.struct.ctor ?? Object).prototype, true);
    else if (def.kind === "variants") addMembers(def.variants, true);
    else if (def.kind === "custom")
      addMembers((setup.plan({ "~def": def }) as { variants?: Variants }).variants, false);
    else if (def.kind === "lazy" && lazyCount++ < MAX_LAZY) defs.add(def.resolve());
    else if ("items" in def) for (const item of def.items) defs.add(item);
    else if ("inner" in def) defs.add(def.inner);
  }
  return classes;
}
