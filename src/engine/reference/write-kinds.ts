// Writes the kinds of plan that only `t` and `registry` make.
import type { PathKey } from "../../errors/error.js";
import { below, type Fault, wrongType } from "../../errors/fault.js";
import { type Bag, isObject, isPlain, setOwn } from "../../json/value.js";
import { ID, REF, TYPE, VALUE, VALUES } from "../../schema/wire.js";
import { NOBODY } from "../graph/cycles.js";
import type { Settings } from "../leaves/leaf.js";
import { structFor } from "../plan/members.js";
import type { Plan, SharedPlan, UnionPlan } from "../plan/plan.js";
import { hidesMarkers } from "./text.js";
import { Chooser, faultOf } from "./union.js";
import { writeStruct, writeVariant } from "./write-struct.js";
import { Writer } from "./writer.js";

export function writeKind(writer: Writer, plan: Plan, value: unknown, neededBy: number): unknown {
  switch (plan.kind) {
    case "variants":
      return writeVariant(writer, plan, value, neededBy);
    case "struct":
      return writeStruct(writer, structFor(plan, value), value as Bag, neededBy);
    case "lazy":
      return writer.write(plan.resolve(), value, neededBy);
    case "json":
      return writer.writeData(value);
    case "record":
      return writeRecord(writer, plan.inner, value, neededBy);
    case "union":
      return writeUnion(writer, plan, value, neededBy);
    case "convert": {
      const { cursor } = writer;
      const up = cursor.converting;
      if (isObject(value)) cursor.converting = { plan, value, up };
      const json = writer.write(plan.inner, plan.encode(value, writer.settings), neededBy);
      cursor.converting = up;
      return json;
    }
    default:
      return writer.write(plan, value, neededBy);
  }
}

export function writeShared(writer: Writer, plan: SharedPlan, value: unknown, number: number): unknown {
  const { inner } = plan;
  if (inner.kind === "variants" && plan.isKeyed) return writeVariant(writer, inner, value, number);
  if (inner.kind === "struct" && (plan.isKeyed || plan.isClass))
    return writeStruct(writer, structFor(inner, value), value as Bag, number);
  return plan.isKeyed ? writer.write(inner, value, number) : writeWrapped(writer, plan, value, number);
}

function writeRecord(writer: Writer, plan: Plan, record: unknown, neededBy: number): Bag {
  if (!isPlain(record)) return wrongType("a plain object", record);
  const out: Bag = {};
  const frame = writer.cursor.enter(out, record);
  for (const key of Object.keys(record)) {
    frame.key = key;
    setOwn(out, key, writer.write(plan, record[key], neededBy));
  }
  writer.reserveIds(out);
  writer.identities.hidesMarkers ||= hidesMarkers(out);
  return writer.cursor.leave(out);
}

/** A shared value that may have to stand under `$value` or `$values`. */
function writeWrapped(writer: Writer, plan: SharedPlan, value: unknown, number: number): unknown {
  const { inner, values } = plan;
  const { cursor, identities } = writer;
  const next = identities.seen.size;
  const key = values ? VALUES : VALUE;
  const wrapper: Bag = values?.type === undefined ? {} : { [TYPE]: values.type };
  if (values?.alwaysId && isObject(value)) identities.name(value, plan);
  cursor.enter(wrapper, undefined, true).key = key;
  const json = writer.write(inner, value, number);
  wrapper[key] = cursor.leave(json);
  // `$value` stays only where the value's own keys could be taken for the format's, or it has an id of its own.
  const clashes = isPlain(json) && [ID, REF, VALUE].some((each) => Object.hasOwn(json, each));
  const hasId = identities.seen.size > next && identities.places.get(next).container === wrapper;
  if (!values && !clashes && !hasId) return json;
  writer.paths.wrappers.push(wrapper);
  return wrapper;
}

function writeUnion(writer: Writer, union: UnionPlan, value: unknown, neededBy: number): unknown {
  writer.chooser ??= new Chooser([(option, subject) => misfit(option, subject, writer.settings, writer)]);
  const index = writer.chooser.choose(union, value);
  // Stands for any JSON that is not null; a trial's output is dropped.
  if (writer.trialShares !== undefined) return 0;
  const { out, key } = writer.cursor.frame;
  const queued = writer.moved.length;
  const json = writer.write(union.options[index], value, neededBy);
  if (index === 0) return json;
  writer.choices.push([union, index, out, key as PathKey]);
  if (writer.moved[queued]?.subject === value)
    writer.choices.push([union, index, writer.table as never, queued]);
  return json;
}

/** Why a value does not fit a plan, as far as that shows without going on to other objects with identity. */
export function misfit(plan: Plan, value: unknown, settings: Settings, outer?: Writer): Fault | undefined {
  const writer = new Writer({ ...settings, onLoss: "ignore" }, outer?.cursor.depth);
  writer.trialShares = 0;
  if (outer) writer.chooser = outer.chooser;
  return faultOf(() => {
    try {
      writer.write(plan, value, NOBODY);
    } catch (thrown) {
      throw below(writer.cursor.keys(), thrown);
    }
  });
}
