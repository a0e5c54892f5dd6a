// Writes the kinds of plan that only `t` and `registry` make.
import { below, type Fault, wrongType } from "../../errors/fault.js";
import { type Bag, isObject, isPlain } from "../../json/value.js";
import { ID, REF, TYPE, VALUE, VALUES } from "../../schema/wire.js";
import { NOBODY } from "../graph/cycles.js";
import type { Settings } from "../leaves/leaf.js";
import { isAsIs } from "../plan/as-is.js";
import { asTuple } from "../plan/collections.js";
import { structFor } from "../plan/members.js";
import type { ListPlan, Plan, SharedPlan, TuplePlan, UnionPlan } from "../plan/plan.js";
import { ITEMS, layoutOf, SINGLE } from "./output.js";
import { hidesMarkers } from "./text.js";
import { Chooser, faultOf } from "./union.js";
import { writeStruct, writeVariant } from "./write-struct.js";
import { TOO_LARGE, Writer } from "./writer.js";

const WRAPPER = layoutOf([VALUE], [], true);

export function writeKind(writer: Writer, plan: Plan, value: unknown, neededBy: number): void {
  if (writer.fitted && isObject(value)) tryOnce(writer, writer.fitted, plan, value);
  else writeByKind(writer, plan, value, neededBy);
}

/** An `auto` save can put one long list in many places of a schema that gives it no identity. */
function tryOnce(writer: Writer, fitted: Map<Plan, Set<unknown>>, plan: Plan, value: object): void {
  const known = fitted.get(plan) ?? new Set();
  fitted.set(plan, known);
  if (known.has(value)) writer.output.add(0);
  else writeByKind(writer, plan, value, NOBODY);
  known.add(value);
}

function writeByKind(writer: Writer, plan: Plan, value: unknown, neededBy: number): void {
  if (plan.kind === "list") writeList(writer, plan, value, neededBy);
  else if (plan.kind === "variants") writeVariant(writer, plan, value, neededBy);
  else if (plan.kind === "struct") writeStruct(writer, structFor(plan, value), value as Bag, neededBy);
  else if (plan.kind === "lazy") writer.write(plan.resolve(), value, neededBy);
  else if (plan.kind === "json") writer.writeData(value);
  else if (plan.kind === "tuple") writeTuple(writer, plan, value, neededBy);
  else if (plan.kind === "record") writeRecord(writer, plan.inner, value, neededBy);
  else if (plan.kind === "union") writeUnion(writer, plan, value, neededBy);
  else if (plan.kind === "convert") {
    const { cursor } = writer;
    const up = cursor.converting;
    if (isObject(value)) cursor.converting = { plan, value, up };
    writer.write(plan.inner, plan.encode(value, writer.settings), neededBy);
    cursor.converting = up;
  } else writer.write(plan, value, neededBy);
}

export function writeShared(writer: Writer, plan: SharedPlan, value: unknown, number: number): void {
  const { inner } = plan;
  if (inner.kind === "variants" && plan.isKeyed) writeVariant(writer, inner, value, number);
  else if (inner.kind === "struct" && (plan.isKeyed || plan.isClass))
    writeStruct(writer, structFor(inner, value), value as Bag, number);
  else if (plan.isKeyed) writer.write(inner, value, number);
  else writeWrapped(writer, plan, value, number);
}

function writeList(writer: Writer, plan: ListPlan, value: unknown, neededBy: number): void {
  const { inner, asIs } = plan;
  const items = plan.items(value);
  const { length } = items;
  if (writer.itemsLeft !== undefined) {
    const ahead =
      plan.collection === "grid" ? length * ((items[0] as unknown[] | undefined)?.length ?? 0) : length;
    if (ahead > writer.itemsLeft) throw TOO_LARGE;
    writer.itemsLeft -= length;
  }
  const frame = writer.cursor.enter(ITEMS, value, length);
  for (let index = 0; index < length; index++) {
    const item = items[index];
    frame.key = index;
    if (inner.kind === "shared") writer.writeShared(inner, item, neededBy);
    else if (isAsIs(asIs, item)) writer.output.add(item);
    else writer.write(inner, item, neededBy);
  }
  writer.cursor.leave();
}

function writeTuple(writer: Writer, plan: TuplePlan, value: unknown, neededBy: number): void {
  const items = asTuple(value, plan.items.length);
  const frame = writer.cursor.enter(ITEMS, value, items.length);
  for (let index = 0; index < items.length; index++) {
    frame.key = index;
    writer.write(plan.items[index], items[index], neededBy);
  }
  writer.cursor.leave();
}

function writeRecord(writer: Writer, plan: Plan, record: unknown, neededBy: number): void {
  const keys = isPlain(record) ? Object.keys(record) : wrongType("a plain object", record);
  const { cursor, output, identities } = writer;
  const frame = cursor.enter(layoutOf(keys), record);
  for (const key of keys) {
    const at = key === ID || key === REF ? output.place() : undefined;
    frame.key = key;
    writer.write(plan, (record as Bag)[key], neededBy);
    if (at !== undefined) writer.reserveId(output.peek(at));
  }
  identities.hidesMarkers ||= hidesMarkers(keys);
  cursor.leave();
}

/** A shared value that may have to stand under `$value` or `$values`. */
function writeWrapped(writer: Writer, plan: SharedPlan, value: unknown, number: number): void {
  const { inner, values } = plan;
  const { cursor, output, identities } = writer;
  writer.settle();
  const next = identities.seen.size;
  if (values?.alwaysId && isObject(value)) identities.name(value, plan);
  cursor.enter(
    values ? layoutOf([VALUES], values.type === undefined ? [] : [[TYPE, values.type]], true) : SINGLE,
  );
  const at = output.place();
  writer.write(inner, value, number);
  // `$value` is needed only where the value's own keys could be taken for the format's, or it has an id of its own.
  if (!values && (identities.placeOf(next) === at || output.keysAt(at).some(isOfFormat)))
    output.layout = WRAPPER;
  cursor.leave();
}

function isOfFormat(key: string): boolean {
  return key === ID || key === REF || key === VALUE;
}

function writeUnion(writer: Writer, union: UnionPlan, value: unknown, neededBy: number): void {
  writer.chooser ??= new Chooser([(option, subject) => misfit(option, subject, writer.settings, writer)]);
  const index = writer.chooser.choose(union, value);
  const { output, moved, choices } = writer;
  const [at, queued] = [output.place(), moved.length];
  // Stands for any JSON that is not null; a trial's output is dropped.
  if (writer.trialShares !== undefined) output.add(0);
  else {
    writer.write(union.options[index], value, neededBy);
    if (index === 0) return;
    choices.push([union, index, at]);
    if (moved[queued]?.subject === value) choices.push([union, index, ~moved[queued].number]);
  }
}

/** Why a value does not fit a plan, as far as that shows without going on to other objects with identity. */
export function misfit(
  plan: Plan,
  value: unknown,
  settings: Settings,
  outer?: Writer,
  fitted = outer?.fitted,
): Fault | undefined {
  const writer = new Writer({ ...settings, onLoss: "ignore" }, outer?.cursor.depth);
  writer.trialShares = 0;
  writer.fitted = fitted;
  if (outer) writer.chooser = outer.chooser;
  return faultOf(() => {
    try {
      writer.write(plan, value, NOBODY);
    } catch (thrown) {
      throw below(writer.cursor.keys(), thrown);
    }
  });
}
