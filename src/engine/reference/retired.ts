// An object with a retired tag is refused like any other that cannot load. Whatever can do without it
// catches that refusal: a list, a record, a nullable or a field that may be missing.
import { type PathKey, quote } from "../../errors/error.js";
import { Fault } from "../../errors/fault.js";
import { type Bag, getOwn, isPlain } from "../../json/value.js";
import type { Tag, Variants } from "../../schema/def.js";
import { ID, refOf, VALUE } from "../../schema/wire.js";
import type { BuildSteps } from "../graph/pending.js";
import { UnreadObjects } from "./kept.js";
import type { Reader } from "./reader.js";

/** Stands for an item that is left out, until its container is built. */
export const LEFT_OUT: unknown = {};

/** Whether the value that was being read is retired, or with `depth`, one that far inside it. */
export function isRetired(thrown: unknown, depth = 0): thrown is Fault {
  return thrown instanceof Fault && "retiredTag" in thrown && thrown.trail.length === depth;
}

/** Throws if the JSON is an object with a retired tag, or a reference to one. */
export function refuseRetired(reader: Reader, variants: Variants, json: unknown): void {
  const retiredTag = retiredTagOf(reader, variants, json);
  if (retiredTag === undefined) return;
  const { load } = reader;
  load.noteUnread(json);
  const id = isPlain(json) ? refOf(json) : undefined;
  if (id !== undefined) {
    load.afterHooks.push(() => {
      if (!load.hasMet(id)) return;
      const reason = `a reference to a retired ${quote(retiredTag)} was left out before a migration brought that back`;
      load.lose(variants, "retired", `${reason}; migrate in an object that holds both`, undefined);
    });
  }
  const reason = `${quote(retiredTag)} is retired, but a value is required here; make this nullable, or replace it in a migration`;
  throw Object.assign(new Fault("unknown_tag", reason), { retiredTag });
}

export function retiredTagOf(reader: Reader, variants: Variants, json: unknown): Tag | undefined {
  const id = isPlain(json) ? refOf(json) : undefined;
  const tag = tagOf(variants, id === undefined ? json : targetOf(reader, id));
  if (variants.layout !== "external") return variants.retired?.has(tag as Tag) ? (tag as Tag) : undefined;
  // As an object's key, the tags 1 and "1" are the same.
  return [...(variants.retired ?? [])].find((each) => String(each) === String(tag));
}

/** A reference may come before its object, so that is looked up in the document. */
function targetOf(reader: Reader, id: string): Bag | undefined {
  if (reader.load.hasMet(id)) return undefined;
  if (!(reader.document instanceof UnreadObjects)) {
    const objects = new UnreadObjects();
    objects.add(reader.document);
    reader.document = objects;
  }
  return (reader.document as UnreadObjects).withId(id)[0];
}

function tagOf({ layout, tagKey, defaultTag }: Variants, given: unknown): unknown {
  const json = layout === "array" && isPlain(given) ? (given[VALUE] ?? given) : given;
  if (!isPlain(json)) return layout === "array" && Array.isArray(json) ? json[0] : undefined;
  if (layout !== "external") return (layout === "array" ? undefined : getOwn(json, tagKey)) ?? defaultTag;
  const keys = Object.keys(json).filter((key) => key !== ID);
  return keys.length === 1 ? keys[0] : defaultTag;
}

/** Builds a list without the items that are left out. Faults keep the indexes of the document. */
export function buildWithout({ load }: Reader, steps: BuildSteps, parts: unknown[]): unknown {
  const indexes = [...parts.keys()].filter((index) => parts[index] !== LEFT_OUT);
  const keyOf = (index: number): PathKey => indexes[index];
  return load.build(
    { ...steps, keyOf },
    indexes.map((index) => parts[index]),
  );
}
