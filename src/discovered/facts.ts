import type { Bag } from "../json/value.js";
import type { PrivateField, SourceFacts } from "../schema/source-facts.js";
import { findProperty } from "../schema/struct.js";
import { Blanks } from "./blank.js";
import type { ClassRecord, Initialiser, SourceRecord } from "./record.js";

/** Gives the facts about the instances of a prototype, from the records of its class and those above. */
export function factsReader(record: SourceRecord): (prototype: object) => SourceFacts | undefined {
  const known = new WeakMap<object, SourceFacts | null>();
  return (prototype) => {
    let facts = known.get(prototype);
    if (facts === undefined) {
      facts = factsOf(record, prototype);
      known.set(prototype, facts);
    }
    return facts ?? undefined;
  };
}

function factsOf(record: SourceRecord, prototype: object): SourceFacts | null {
  const levels: ClassRecord[] = [];
  for (let at: object | null = prototype; at; at = Object.getPrototypeOf(at)) {
    const level = record.classes.get(at);
    if (level) levels.unshift(level);
  }
  if (levels.length === 0) return null;

  const fields = new Map<string, Initialiser>();
  for (const [name, initialiser, hidden] of levels.flatMap((level) => level.fields)) {
    if (hidden || initialiser === "none" || (initialiser === "assigned" && fields.has(name))) continue;
    fields.set(name, initialiser);
  }
  const namesWith = (wanted: Initialiser): string[] =>
    [...fields.keys()].filter((name) => fields.get(name) === wanted);
  const arrows = new Set(namesWith("arrow"));
  const blanks = levels.some((level) => level.blank) && new Blanks(record, prototype, levels, arrows);
  // What could not be loaded must not be saved, so such a class counts as untransformed.
  const sample = blanks && !levels.some(callsParentDirectly) ? sampleOf(blanks) : undefined;
  if (blanks && !sample) return null;

  return {
    privateFields: privateFieldsOf(levels),
    // TypeScript may compile a field to an assignment, which an inherited setter then takes.
    initialised: [
      ...namesWith("value").filter((name) => !findProperty(prototype, name)?.set),
      ...namesWith("assigned").filter((name) => isOrdinary(prototype, name)),
    ],
    covers: (own) => record.classes.get(own)?.blank?.hasPrivate === true,
    isOwnArrow(instance, field, value) {
      if (typeof value !== "function" || (typeof field === "string" && !arrows.has(field))) return false;
      if (!record.Arrow?.isOf(value, instance, typeof field === "string" ? field : field.name)) return false;
      // Several places may make a function for one field, and loading gives the last.
      const remade = typeof field === "string" ? sample?.[field] : field.get(sample as Bag);
      return typeof remade === "function" && remade.name === value.name;
    },
    blank: blanks ? (names, start) => blanks.make(names, start) : undefined,
  };
}

/** Whether assigning it makes a property, and goes neither to a setter nor into a built-in's content. */
function isOrdinary(prototype: object, name: string): boolean {
  const content = prototype instanceof Error ? /^(?:stack|cause|errors)$/ : /^\d+$/;
  return !(name in prototype) && !content.test(name);
}

/** As TypeScript compiles for ES5: `parent.call(this) || this`. Trying it would run that constructor. */
function callsParentDirectly({ ctor, blank }: ClassRecord): boolean {
  return (
    blank?.isDerived === true &&
    /^function[\s\S]*\|\|\s*this\b(?!\.)/.test(Function.prototype.toString.call(ctor))
  );
}

/** A frozen class, for one, cannot be cut off from its parent. */
function sampleOf(blanks: Blanks): Bag | undefined {
  try {
    return blanks.make([]) as Bag;
  } catch {
    return undefined;
  }
}

function privateFieldsOf(levels: readonly ClassRecord[]): PrivateField[] {
  const fields = levels.flatMap(({ ctor, fields }) =>
    fields.flatMap(([name, initialiser, hidden]): PrivateField[] => {
      if (!hidden) return [];
      const [get, set] = hidden === "accessor" ? accessorOf(ctor.prototype, name) : hidden;
      const isInitialised = initialiser === "value" || initialiser === "assigned";
      return [{ name, key: name.replace(/^#?/, "$$#"), isInitialised, get, set }];
    }),
  );
  // The first gets a number too. If a parent takes up the name later, an old save then fails to load
  // and does not fill the wrong field.
  return fields.map((field) => {
    const sharing = fields.filter(({ key }) => key === field.key);
    return sharing.length > 1 ? { ...field, key: `${field.key}:${sharing.indexOf(field) + 1}` } : field;
  });
}

function accessorOf(prototype: object, name: string): [PrivateField["get"], PrivateField["set"]] {
  return [
    (instance) => Reflect.get(prototype, name, instance),
    (instance, value) => Reflect.set(prototype, name, value, instance),
  ];
}
