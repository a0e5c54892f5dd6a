// How a live object takes the saved value that it was matched with.
import { className } from "../../errors/describe.js";
import { type Bag, isPlain } from "../../json/value.js";
import { isGetterOnly } from "../../schema/struct.js";
import { type BuildSteps, isLate, Pending, type Reuse, whenComplete } from "../graph/pending.js";
import { isSameKind } from "../leaves/built-in.js";
import { containerOf, propertyNames } from "../leaves/containers.js";
import { fill, makeRoom, mayFill } from "../plan/fill.js";
import { fillInPlace, isReadOnly } from "../plan/read-only.js";
import { heldIn, remember } from "../plan/undo.js";
import { keptBesideTag, keptFields } from "./kept.js";
import type { Load } from "./load.js";

/** The same steps in the same order, with the live object in place of a new one. */
export function reusingSteps(
  { steps, parts: all }: Pending,
  live: Bag,
  reuse: Reuse,
  load: Load,
): BuildSteps {
  const { properties = [], given = {}, hasFields } = reuse;
  // Another variant of a `t.tagged` has nothing to give.
  const merges = Boolean(load.into?.merges) && Object.entries(given).every(([key, tag]) => live[key] === tag);
  for (const [index, part] of merges ? all.entries() : []) {
    if (!(part instanceof Pending && part.steps.isForMissing)) continue;
    const held = heldIn(live, properties[index] as string);
    if (held !== undefined) part.steps = { make: () => held };
  }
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
    make(loaded, _, inCycle) {
      const made = reuse.isAsConstructed && (steps.make(loaded, load, inCycle) as Bag);
      const parts = made
        ? loaded.map((part, index) =>
            isLate(steps, index) ? part : heldIn(made, properties[index] as string),
          )
        : loaded;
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
export function fillingSteps(steps: BuildSteps, live: Bag, load: Load): BuildSteps {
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
    return (isData && !steps.runsUserCode && mayFill(held, load) && fillDeep(held, loaded)) || undefined;
  };
  return {
    runsUserCode: steps.runsUserCode,
    late: steps.late,
    keyOf: (index) => steps.keyOf?.(index),
    make(parts, _, inCycle) {
      const made = steps.make(parts, load, inCycle);
      if (made === live || !isSameKind(live, made)) return made;
      if (!steps.runsUserCode) return fillDeep(live, made) ? live : made;
      // What a converter looks up, as in a catalogue, is the same twice. Only a new object may be moved over.
      if (steps.make(parts, load, inCycle) === made) return made;
      // Its own functions may hold state, and its parts may point back at it.
      const hasClosures = propertyNames(made).some(
        (name) => typeof made[name] === "function" && made[name] !== live[name],
      );
      load.irreplaceable.add(made);
      if (!hasClosures && fillDeep(live, made)) return live;
      const reason = `into cannot move the state of this ${className(made.constructor)} into the live one, and so replaces it; have afterLoad update what else holds it`;
      load.notice(made.constructor, "into", reason, made);
      return made;
    },
    put: steps.put?.bind(steps),
    finish: steps.finish?.bind(steps),
  };
}
