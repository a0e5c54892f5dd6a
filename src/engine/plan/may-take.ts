// Which live objects `into` leaves alone, although they have the class of the saved one.
import { className, describe } from "../../errors/describe.js";
import { type Bag, isPlain } from "../../json/value.js";
import type { StructDef } from "../../schema/def.js";
import { UnknownVariant } from "../../schema/unknown-variant.js";
import { type LoadState, Pending, type Reuse } from "../graph/pending.js";
import { containerOf } from "../leaves/containers.js";
import { mayFill } from "./fill.js";
import { makeInstance } from "./instance.js";
import { heldIn } from "./undo.js";

export function mayTake(
  live: Bag,
  reuse: Reuse | undefined,
  parts: readonly unknown[],
  load: LoadState,
): boolean {
  if (live instanceof UnknownVariant || load.into?.constants.has(live)) return false;
  const { properties = [], def, isState } = reuse ?? {};
  const names = properties.map((each) => (typeof each === "string" ? each : undefined));
  const { constructor: ctor } = live;
  if (Object.isFrozen(live)) {
    const open = names.find((name) => name && containerOf(heldIn(live, name)) && mayFill(live[name], load));
    const reason = `into fills nothing in a frozen object, so what else holds its ${open} keeps the old content; unfreeze it if it is state, or list it in constants`;
    if (open) load.notice(ctor ?? Object, `into ${open}`, reason, undefined);
    return false;
  }
  const lacks = (name: string | undefined, at: number): unknown =>
    name && parts[at] !== undefined && !(name in live);
  if (!Object.isExtensible(live) && names.some(lacks)) return false;
  if (def?.create && isAnotherEntry(def, live, names, parts, load)) return false;

  // A static such as `Vector.ZERO` is a constant that nobody has listed, whereas `Game.instance` is state.
  if (isState || live === load.into?.target || isPlain(live) || typeof ctor !== "function") return true;
  const name = Object.keys(ctor).find((key) => Object.getOwnPropertyDescriptor(ctor, key)?.value === live);
  if (name === undefined || /instance|current|active|singleton/i.test(name)) return true;
  const subject = `${(def?.construct === false && def.tag) || className(ctor)}.${name}`;
  const reason = `into takes ${subject} for a constant, and does not fill it; freeze it if it is one, and otherwise call it "instance" or give auto restored: [${describe(subject)}]`;
  load.notice(ctor, `into ${name}`, reason, undefined);
  return false;
}

/** For each `create` that was tried, whether it makes new objects. A trial may have effects, such as a sprite in a scene. */
const makesNew = new WeakMap<object, boolean>();

/** Whether `create` looks the live object up, as in a catalogue, and finds another for the save. */
function isAnotherEntry(
  def: StructDef,
  live: Bag,
  names: readonly (string | undefined)[],
  parts: readonly unknown[],
  load: LoadState,
): boolean {
  const create = def.create as object;
  const source = String(create);
  if (makesNew.get(create) ?? (/\bnew\b/.test(source) && !/[?|[]|\b(get|if)\b/.test(source))) return false;
  const find = (valueAt: (name: string, index: number) => unknown): unknown => {
    try {
      return makeInstance(
        def,
        Object.fromEntries(names.flatMap((name, at) => (name ? [[name, valueAt(name, at)]] : []))),
        load,
      );
    } catch {
      return undefined;
    }
  };
  const found = find((name) => heldIn(live, name));
  if (!makesNew.has(create)) makesNew.set(create, found !== live);
  return (
    found === live &&
    find((name, at) => (parts[at] instanceof Pending ? heldIn(live, name) : parts[at])) !== live
  );
}
