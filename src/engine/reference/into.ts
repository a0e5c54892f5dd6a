// Loading into a running game. Such a load reads the whole document before it builds anything, so the
// live objects can be chosen first, and every constructor and reference then gets the live one.
import { className, describe } from "../../errors/describe.js";
import { fail } from "../../errors/fault.js";
import { type Bag, isObject, isPlain } from "../../json/value.js";
import { isGetterOnly } from "../../schema/struct.js";
import { type BuildSteps, type Into, isLate, Pending, type Reuse, whenComplete } from "../graph/pending.js";
import { isSameKind } from "../leaves/built-in.js";
import { containerOf } from "../leaves/containers.js";
import { fill, makeRoom, mayFill } from "../plan/fill.js";
import { fillInPlace, isReadOnly } from "../plan/read-only.js";
import { heldIn, remember } from "../plan/undo.js";
import { keptBesideTag, keptFields } from "./kept.js";
import type { Load } from "./load.js";

/** A saved value, and the live object in its place. */
type Match = readonly [saved: Pending, live: Bag, reuse: Reuse | undefined];

const AS_IT_IS: BuildSteps = { make: ([value]) => value };

/** Changes the steps of each saved value that a live object is to take. Gives the root. */
export function matchLive(given: unknown, load: Load, into: Into): unknown {
  // Two places may compete for one object. The match that changes the fewest names and ids wins, then the nearest.
  const queues: Match[][] = [[], [], [], []];
  const taken = [0, 0, 0, 0];
  const matched = new Set<Pending>();

  /** Gives the part, which has become a `Pending` if it is a candidate. */
  const offer = (part: unknown, live: unknown): unknown => {
    if (!isObject(part) || into.constants.has(part) || !mayReuse(live, load)) return part;
    if (!(part instanceof Pending) && !isSameKind(live, part)) return part;
    const first = part instanceof Pending ? part : (load.build(AS_IT_IS, [part]) as Pending);
    const saved = makerOf(first);
    const reuse = saved.steps.reuse?.(live, saved.parts);
    if (reuse !== false) queues[Math.min(changes(saved, live, reuse), 3)].push([saved, live, reuse]);
    return first;
  };

  const root = offer(given, into.target);
  for (;;) {
    const rank = queues.findIndex((queue, at) => taken[at] < queue.length);
    if (rank < 0) break;
    const [saved, live, reuse] = queues[rank][taken[rank]++];
    if (matched.has(saved) || load.irreplaceable.has(live)) continue;
    matched.add(saved);
    load.irreplaceable.add(live);
    if (!reuse) {
      saved.steps = fillingSteps(saved.steps, live, load);
      continue;
    }
    // Another variant of a `t.tagged` has nothing to give.
    const merges = into.merges && Object.entries(reuse.given ?? {}).every(([key, tag]) => live[key] === tag);
    const { parts } = saved;
    reuse.properties?.forEach((property, index) => {
      const part = parts[index];
      const held = property === undefined ? undefined : heldIn(live, property);
      if (held === undefined) return;
      if (merges && part instanceof Pending && part.steps.isForMissing) part.steps = { make: () => held };
      // Filling what a getter has just made would change nothing.
      else if (isObject(held) && held === heldIn(live, property as string)) parts[index] = offer(part, held);
    });
    saved.steps = reusingSteps(saved.steps, live, reuse, merges, load);
  }
  if (matched.size === 0) refuseTarget(into);
  return root;
}

export function refuseTarget({ target, constants }: Into): never {
  if (Object.isFrozen(target) || constants.has(target))
    return fail(
      "invalid_argument",
      "into is frozen or a constant, so it cannot take a save; load without into",
    );
  const reason = `into is ${describe(target)}, but the save has another class or kind, or another value for a read-only property`;
  return fail("wrong_type", `${reason}; load without into, or into an object that holds this one`);
}

/** A static such as `Vector.ZERO` is a constant that nobody has listed, whereas `Game.instance` is state. */
function mayReuse(live: unknown, load: Load): live is Bag {
  if (!mayFill(live, load)) return false;
  const { constructor: ctor } = live;
  if (live === load.into?.target || isPlain(live) || typeof ctor !== "function") return true;
  const name = Object.keys(ctor).find((key) => Object.getOwnPropertyDescriptor(ctor, key)?.value === live);
  if (name === undefined || /instance|current|active|singleton/i.test(name)) return true;
  const reason = `into takes ${className(ctor)}.${name} for a constant, and does not fill it; freeze it if it is one, or call it "instance" if it is state`;
  load.notice(ctor, `into ${name}`, reason, undefined);
  return false;
}

/** Looks past references and checks, to the steps that make the value. */
function makerOf(first: Pending): Pending {
  // References that lead only to each other are the linker's to refuse.
  const passed = new Set<Pending>();
  let at = first;
  while (!passed.has(at)) {
    passed.add(at);
    const next = at.target ?? (at.steps.passesOn && at.parts[0]);
    if (next instanceof Pending) at = next;
  }
  return at;
}

function changes({ parts }: Pending, live: Bag, reuse: Reuse | undefined): number {
  const differs = (property: unknown, index: number): boolean =>
    (typeof parts[index] === "string" || property === "id") &&
    property !== undefined &&
    heldIn(live, property as string) !== parts[index];
  return reuse?.properties?.filter(differs).length ?? 0;
}

/** The same steps in the same order, with the live object in place of a new one. */
function reusingSteps(steps: BuildSteps, live: Bag, reuse: Reuse, merges: boolean, load: Load): BuildSteps {
  const { properties = [], given = {}, hasFields } = reuse;
  const isName = (property: unknown): property is string => typeof property === "string";
  remember(live, properties.filter(isName), load);
  for (const store of [keptFields, keptBesideTag]) {
    const kept = store.get(live);
    load.into?.undo.push(() => (kept ? store.set(live, kept) : store.delete(live)));
    if (!merges) store.delete(live);
  }

  let finish: () => string[];
  const put: BuildSteps["put"] = (_, index, part, __, inCycle) => {
    const property = properties[index];
    // A setter may empty its container before it reads the new one.
    const isInPlace = property !== undefined && containerOf(part) && heldIn(live, property) === part;
    const isComputed = isName(property) && Object.hasOwn(live, property) && isGetterOnly(live, property);
    if (!isInPlace && !(isComputed && isPlain(live))) steps.put?.(live, index, part, load, inCycle);
  };
  return {
    runsUserCode: steps.runsUserCode,
    late: steps.late,
    keyOf: (index) => steps.keyOf?.(index),
    make(parts, _, inCycle) {
      const saved = properties.filter((_, index) => !hasFields || parts[index] !== undefined).filter(isName);
      finish = makeRoom(live, [...Object.keys(given), ...saved], reuse, merges);
      containerOf(live)?.refill(live as never, [] as never);
      Object.assign(live, given);
      // Steps that have no late parts get them all by `put` anyway.
      for (let index = 0; steps.late && index < parts.length; index++)
        if (!isLate(steps, index)) put(live, index, parts[index], load, inCycle);
      return live;
    },
    put: steps.put && put,
    finish(_, parts, __, inCycle) {
      steps.finish?.(live, parts, load, inCycle);
      whenComplete(load, inCycle, () => {
        const stale = finish();
        if (stale.length > 0) reuse.replace?.(stale, parts, load);
      });
    },
  };
}

/** For a value that has no steps for its parts, such as a date or a converter's result: it is made, and then moved over. */
function fillingSteps(steps: BuildSteps, live: Bag, load: Load): BuildSteps {
  const fillDeep = (held: Bag, loaded: unknown): boolean => {
    if (!isSameKind(held, loaded) || load.into?.constants.has(loaded) || load.filled.has(loaded))
      return false;
    load.irreplaceable.add(held);
    if (fill(held, loaded, undefined, load, fillProperty, load.into?.merges)) return true;
    return !load.filled.delete(loaded);
  };
  const fillProperty = (holder: Bag, name: string, loaded: unknown): boolean | undefined => {
    if (isReadOnly(holder, name)) return fillInPlace(holder, name, loaded, undefined, load);
    // An instance in there may be one that the user's code has looked up, and so is assigned.
    const held = Object.getOwnPropertyDescriptor(holder, name)?.value;
    const isData = isPlain(held) || containerOf(held) !== undefined;
    return (isData && !steps.runsUserCode && mayReuse(held, load) && fillDeep(held, loaded)) || undefined;
  };
  return {
    runsUserCode: steps.runsUserCode,
    late: steps.late,
    keyOf: (index) => steps.keyOf?.(index),
    make(parts, _, inCycle) {
      const made = steps.make(parts, load, inCycle);
      // What a converter looks up, as in a catalogue, is the same twice. Only a new object may be moved over.
      const isNew = (): boolean => !steps.runsUserCode || steps.make(parts, load, inCycle) !== made;
      return made !== live && isSameKind(live, made) && isNew() && fillDeep(live, made) ? live : made;
    },
    put: steps.put?.bind(steps),
    finish: steps.finish?.bind(steps),
  };
}
