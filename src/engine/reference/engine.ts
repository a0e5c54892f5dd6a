import type { PathKey } from "../../errors/error.js";
import { callbackFault, fail, limitReason, wrongType } from "../../errors/fault.js";
import { eachContainer, isPlain, type Json, type JsonObject } from "../../json/value.js";
import { Pending, settled } from "../graph/pending.js";
import type { Rules } from "../leaves/leaf.js";
import { arrayRecipe } from "../plan/collections.js";
import type { Copier } from "../plan/defaults.js";
import { type Plan, unwrapLazy } from "../plan/plan.js";
import { keepSpecimen } from "../plan/specimen.js";
import { pathOf } from "./cursor.js";
import type { UnreadObjects } from "./kept.js";
import { Reader } from "./reader.js";
import { faultOf } from "./union.js";
import { Writer } from "./writer.js";

keepSpecimen((rules) => [new Reader(rules), new Writer(rules), new Pending(arrayRecipe, [])]);

/** Plain data that happens to have these keys is no envelope where its schema could never need one. */
export function isEnvelope(plan: Plan, json: unknown): json is JsonObject {
  return (
    isPlain(json) && json.$root !== undefined && json.$objects !== undefined && mayHoldIdentity(plan, 16)
  );
}

function mayHoldIdentity(given: Plan, turns: number): boolean {
  const plan = unwrapLazy(given);
  if (plan.kind === "leaf" || plan.kind === "json") return false;
  if (turns === 0 || plan.kind === "shared" || plan.kind === "struct" || plan.kind === "variants")
    return true;
  const inner = plan.kind === "tuple" ? plan.items : plan.kind === "union" ? plan.options : [plan.inner];
  return inner.some((each) => mayHoldIdentity(each, turns - 1));
}

export function encode(plan: Plan, value: unknown, rules: Rules): Json {
  const writer = new Writer(rules);
  const json = writer.writeDocument(plan, value);
  const { table } = writer.identities;
  if (table.length === 0 && isEnvelope(plan, json)) writer.cursor.reach(writer.cursor.deepest + 1);
  else if (table.length === 0) return json;
  return { $root: json, $objects: table };
}

export function decode(plan: Plan, json: unknown, rules: Rules): unknown {
  const reader = new Reader(rules);
  reader.root = json;
  if (!isEnvelope(plan, json)) return complete(reader, plan, reader.read(plan, json));
  const stray = Object.keys(json).find((key) => !["$root", "$objects", "$schema"].includes(key));
  if (stray !== undefined) fail("unknown_field", "only $objects may stand beside $root", stray);
  const table = json.$objects;
  reader.under("$objects", () => {
    if (!Array.isArray(table)) wrongType("an array", table);
    for (const [index, entry] of table.entries())
      reader.under(index, () => reader.load.addTableEntry(entry, index));
  });
  reader.root = json.$root;
  return complete(
    reader,
    plan,
    reader.under("$root", () => reader.read(plan, json.$root)),
  );
}

/** Decodes one part of a document, whose references may lead anywhere in the whole. */
export function decodePart(plan: Plan, json: unknown, whole: UnreadObjects, rules: Rules): unknown {
  const reader = new Reader(rules);
  reader.load.within(whole);
  return complete(reader, plan, reader.read(plan, json));
}

/** Ends a load in either engine: links what was read, then runs the hooks. */
export function complete(reader: Reader, plan: Plan, root: unknown): unknown {
  const { load } = reader;
  load.link((target, json, path) => readAt(reader, target, json, path));
  const value = settled(root);
  for (const [instance, hook] of load.hooks) {
    try {
      hook(instance, load.rules.context);
    } catch (cause) {
      const fault = callbackFault("afterLoad", cause);
      for (const key of findPath(plan, value, instance, load.rules).reverse()) fault.trail.push(key);
      throw fault;
    }
  }
  return value;
}

function readAt(reader: Reader, plan: Plan, json: JsonObject, [key, ...rest]: PathKey[]): unknown {
  return key === undefined
    ? reader.read(plan, json)
    : reader.under(key, () => readAt(reader, plan, json, rest));
}

/** Loading keeps no paths, so that of an instance is found by walking the result as a save would. */
function findPath(plan: Plan, root: unknown, instance: unknown, rules: Rules): PathKey[] {
  const writer = new Writer(rules);
  try {
    writer.writeDocument(plan, root);
  } catch {
    // A hook may have left the value unfit to save; what was walked until then still counts.
  }
  const place = writer.identities.entries.get(instance);
  return place ? pathOf(place.frame, place.key) : [];
}

/** The JSON of a value at some depth of a document, unless it has a say in that document's ids. */
export function plainJson(plan: Plan, value: unknown, rules: Rules, depth = 0): Json | undefined {
  const writer = new Writer(rules, depth);
  let json: Json = null;
  const failed = faultOf(() => {
    json = writer.writeDocument(plan, value);
  });
  const { entries, reserved } = writer.identities;
  return failed || entries.size > 0 || reserved.size > 0 ? undefined : json;
}

export const copier: Copier = { encode, decode, plainJson };

/** The depth limit for JSON that did not come as text. It also stops JSON that contains itself. */
export function checkDepth(json: unknown, { limits }: Rules): void {
  eachContainer(json, (_, depth) => {
    if (depth > limits.depth) fail("limit_exceeded", limitReason("nesting", "depth", limits.depth));
  });
}
