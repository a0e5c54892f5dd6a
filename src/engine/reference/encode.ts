import type { PathKey } from "../../errors/error.js";
import type { Parsed } from "../../json/parse.js";
import { ROOT } from "../../schema/wire.js";
import type { Settings } from "../leaves/leaf.js";
import { isEnvelope } from "../plan/envelope.js";
import type { Plan } from "../plan/plan.js";
import { stringifyExactly } from "./text.js";
import { faultOf } from "./union.js";
import { Writer } from "./writer.js";

/** Refuses and reports all that a save does. Gives the place of the whole document, which `finish` completes. */
export function writeWhole(writer: Writer, plan: Plan, value: unknown): number {
  writer.writeDocument(plan, value);
  const { output, cursor, rootAt } = writer;
  const hasTable = writer.moved.length > 0;
  const isMistakable =
    !hasTable && output.keysAt(rootAt).includes(ROOT) && isEnvelope(output.read(rootAt), plan);
  if (isMistakable) cursor.reach(cursor.deepest + 1);
  if (!writer.losses.isEmpty) writer.losses.report();
  return hasTable || isMistakable ? writer.envelopeAt : rootAt;
}

/** `JSON.stringify`, unless that would not do for what a finished writer holds. */
export function stringifierFor({ hasLongNumbers, identities }: Writer): (json: unknown) => string {
  return hasLongNumbers || identities.hidesMarkers ? stringifyExactly : JSON.stringify;
}

function jsonOf(writer: Writer, plan: Plan, value: unknown): unknown {
  const at = writeWhole(writer, plan, value);
  writer.finish();
  return writer.output.read(at);
}

/** Given `maxItems`, throws `TOO_LARGE` for a value whose lists hold more. */
export function encodeText(plan: Plan, value: unknown, settings: Settings, maxItems?: number): string {
  const writer = new Writer(settings);
  writer.itemsLeft = maxItems;
  const json = jsonOf(writer, plan, value);
  return stringifierFor(writer)(json);
}

/** A whole document as plain JSON. */
export function encode(plan: Plan, value: unknown, settings: Settings): Parsed {
  const writer = new Writer(settings);
  return { json: jsonOf(writer, plan, value), hasLongNumbers: writer.hasLongNumbers };
}

/** The JSON of a value at some depth of a document, unless it has a say in that document's ids or loses data. */
export function plainJson(plan: Plan, value: unknown, settings: Settings, depth = 0): unknown {
  const writer = new Writer(settings, depth);
  const failed = faultOf(() => writer.writeDocument(plan, value));
  const { seen, named, reserved } = writer.identities;
  const isPlain = !failed && seen.size + named.size + reserved.size === 0 && writer.losses.isEmpty;
  return isPlain ? writer.output.read(writer.rootAt) : undefined;
}

/** Loading keeps no paths, so that of an instance is found by walking the result as a save would. */
export function pathFinder(
  plan: Plan,
  root: unknown,
  settings: Settings,
): (instance: unknown) => PathKey[] | undefined {
  const writer = new Writer({ ...settings, onLoss: "ignore" });
  try {
    writer.writeDocument(plan, root);
  } catch {
    // A hook may have left the value unfit to save; what was walked until then still counts.
  }
  const { identities } = writer;
  const placeOf = new Map(
    [...identities.seen].map((subject, number) => [subject, identities.placeOf(number)]),
  );
  return (instance) => (placeOf.has(instance) ? writer.pathTo(placeOf.get(instance)) : undefined);
}
