import type { PathKey } from "../../errors/error.js";
import type { Parsed } from "../../json/parse.js";
import { ROOT } from "../../schema/wire.js";
import type { Settings } from "../leaves/leaf.js";
import { isEnvelope } from "../plan/envelope.js";
import type { Plan } from "../plan/plan.js";
import { stringifyExactly } from "./text.js";
import { faultOf } from "./union.js";
import { ROOT_AT, Writer } from "./writer.js";

/** A whole document, which no longer depends on the value. Once the writer is finished, it starts at `start` on its tape. */
export interface Snapshot {
  readonly writer: Writer;
  readonly start: number;
}

/** Refuses and reports all that a save does. Given `maxItems`, throws `TOO_LARGE` for a value whose lists hold more. */
export function takeSnapshot(plan: Plan, value: unknown, settings: Settings, maxItems?: number): Snapshot {
  const writer = new Writer(settings);
  writer.itemsLeft = maxItems;
  writer.writeDocument(plan, value);
  const { tape, cursor } = writer;
  const hasTable = writer.moved.length > 0;
  const isMistakable =
    !hasTable && tape.keysAt(ROOT_AT).includes(ROOT) && isEnvelope(tape.read(ROOT_AT), plan);
  if (isMistakable) cursor.reach(cursor.deepest + 1);
  if (!writer.losses.isEmpty) writer.losses.report();
  return { writer, start: hasTable || isMistakable ? 0 : ROOT_AT };
}

/** `JSON.stringify`, unless that would not do for what a finished writer holds. */
export function stringifierFor({ hasLongNumbers, identities }: Writer): (json: unknown) => string {
  return hasLongNumbers || identities.hidesMarkers ? stringifyExactly : JSON.stringify;
}

export function textOf({ writer, start }: Snapshot): string {
  writer.finish();
  return stringifierFor(writer)(writer.tape.read(start));
}

/** A whole document as plain JSON. */
export function encode(plan: Plan, value: unknown, settings: Settings): Parsed {
  const { writer, start } = takeSnapshot(plan, value, settings);
  writer.finish();
  return { json: writer.tape.read(start), hasLongNumbers: writer.hasLongNumbers };
}

/** The JSON of a value at some depth of a document, unless it has a say in that document's ids or loses data. */
export function plainJson(plan: Plan, value: unknown, settings: Settings, depth = 0): unknown {
  const writer = new Writer(settings, depth);
  const failed = faultOf(() => writer.writeDocument(plan, value));
  const { seen, named, reserved } = writer.identities;
  const isPlain = !failed && seen.size + named.size + reserved.size === 0 && writer.losses.isEmpty;
  return isPlain ? writer.tape.read(ROOT_AT) : undefined;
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
  writer.settle();
  const { identities } = writer;
  const placeOf = new Map(
    [...identities.seen].map((subject, number) => [subject, identities.placeOf(number)]),
  );
  return (instance) => (placeOf.has(instance) ? writer.pathTo(placeOf.get(instance)) : undefined);
}
