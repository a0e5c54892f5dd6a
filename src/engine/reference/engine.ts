import type { PathKey } from "../../errors/error.js";
import { below, callbackFault, fail, limitReason, within, wrongType } from "../../errors/fault.js";
import type { Parsed } from "../../json/parse.js";
import { type Bag, eachContainer } from "../../json/value.js";
import { EDITOR_HINT, OBJECTS, ROOT } from "../../schema/wire.js";
import { type Into, settled } from "../graph/pending.js";
import type { Settings } from "../leaves/leaf.js";
import { isEnvelope } from "../plan/envelope.js";
import type { Plan } from "../plan/plan.js";
import { encode, pathFinder } from "./encode.js";
import { matchLive, refuseTarget } from "./into.js";
import type { UnreadObjects } from "./kept.js";
import type { Purpose } from "./load.js";
import { parentsIn, pathIn } from "./paths.js";
import { Reader } from "./reader.js";
import { redirect } from "./redirect.js";

export function decode(
  plan: Plan,
  { json, hasLongNumbers }: Parsed,
  settings: Settings,
  purpose?: Purpose,
  into?: Into,
): unknown {
  const reader = new Reader(settings, purpose);
  reader.hasLongNumbers = hasLongNumbers;
  reader.root = json;
  reader.load.into = into;
  reader.document = json;
  return complete(
    reader,
    plan,
    isEnvelope(json, plan) ? readEnvelope(reader, plan, json) : reader.read(plan, json),
    json,
  );
}

export function copyOf(plan: Plan, value: unknown, settings: Settings): unknown {
  const asText = { ...settings, isText: true };
  return decode(plan, encode(plan, value, asText), asText);
}

function readEnvelope(reader: Reader, plan: Plan, json: Bag): unknown {
  const stray = Object.keys(json).find((key) => ![ROOT, OBJECTS, EDITOR_HINT].includes(key));
  if (stray !== undefined) fail("unknown_field", `only ${OBJECTS} may stand beside ${ROOT}`, stray);
  const table = json[OBJECTS];
  reader.under(OBJECTS, () => {
    if (!Array.isArray(table)) wrongType("an array", table);
    let index = 0;
    try {
      for (; index < table.length; index++) reader.load.addTableEntry(table[index], index);
    } catch (thrown) {
      throw within(thrown, index);
    }
  });
  reader.load.noteUnread(table);
  reader.root = json[ROOT];
  return reader.under(ROOT, () => reader.read(plan, json[ROOT]));
}

/** Decodes one part of a document, whose references may lead anywhere in the whole. */
export function decodePart(
  plan: Plan,
  { json, hasLongNumbers }: Parsed,
  whole: UnreadObjects,
  settings: Settings,
  into?: Into,
): unknown {
  const reader = new Reader(settings);
  reader.load.into = into;
  reader.hasLongNumbers = hasLongNumbers;
  reader.document = whole;
  reader.load.within(whole);
  return complete(reader, plan, reader.read(plan, json), json);
}

/** Ends a load in either engine: links what was read, reports what was lost, then runs the hooks. */
export function complete(reader: Reader, plan: Plan, root: unknown, json?: unknown): unknown {
  const { load, settings } = reader;
  const { into } = load;
  load.resolveRefs((target, entry, path) => readAt(reader, target, entry, path, 0));
  if (load.purpose !== "load") return undefined;
  const matched = into ? matchLive(root, load, into) : root;
  load.link();
  const value = settled(matched);
  if (into && value !== into.target) refuseTarget(into);
  let find: ((instance: unknown) => PathKey[] | undefined) | undefined;
  const pathOf = (instance: unknown): PathKey[] | undefined => {
    find ??= pathFinder(plan, value, settings);
    return find(instance);
  };
  // V8 puts a function that is written straight into a property in its old space, where it would keep
  // the whole result alive. That doubled the time of a load.
  load.pathOf = pathOf;
  if (load.hasFilled) redirect(value, load, pathOf);
  if (reader.lostDigits.length > 0) noteLostDigits(reader, plan, json);
  if (!load.losses.isEmpty) load.losses.report();
  for (const [instance, hook] of load.hooks) {
    try {
      hook(load.filled.get(instance) ?? instance, settings.context);
    } catch (cause) {
      throw below(pathOf(instance) ?? [], callbackFault("afterLoad", cause));
    }
  }
  for (const check of load.afterHooks) check();
  if (!load.losses.isEmpty) load.losses.report();
  return value;
}

function readAt(reader: Reader, plan: Plan, json: Bag, path: PathKey[], at: number): unknown {
  return at === path.length
    ? reader.read(plan, json)
    : reader.under(path[at], () => readAt(reader, plan, json, path, at + 1));
}

function noteLostDigits({ load, lostDigits, settings }: Reader, plan: Plan, json: unknown): void {
  const parents = parentsIn(json);
  for (const [long, reason] of lostDigits) {
    const path = pathIn(parents, long);
    // The console hears once of each key, and a handler of every number.
    const topic =
      settings.onLoss === "warn" ? path.findLast((key) => typeof key === "string") : `${long} ${path}`;
    load.losses.add({ about: plan, topic: `digits ${topic}`, reason, path: () => path });
  }
}

/** The depth limit for JSON that did not come as text. It also stops JSON that contains itself. */
export function checkDepth(json: unknown, { limits }: Settings): void {
  eachContainer(json, (_, depth) => {
    if (depth > limits.depth) fail("limit_exceeded", limitReason("nesting", "depth", limits.depth));
  });
}
