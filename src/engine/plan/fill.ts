// Makes an object that exists hold what was saved: for `into`, and for a property that cannot be assigned.
import { type Bag, isObject, isPlain, setOwn } from "../../json/value.js";
import { hasPrivateMembers } from "../../schema/class-source.js";
import { isGetterOnly } from "../../schema/struct.js";
import type { LoadState, Reuse } from "../graph/pending.js";
import { CONTAINERS, containerOf, propertyNames } from "../leaves/containers.js";
import { isAlike } from "./alike.js";
import { fieldsUnder } from "./members.js";
import type { Plan } from "./plan.js";
import { heldIn, orderKeys, remember } from "./undo.js";

/** An object that already stands for another one of the save is irreplaceable. */
export function mayFill(held: unknown, load: LoadState): held is Bag {
  return (
    isObject(held) &&
    !Object.isFrozen(held) &&
    !load.irreplaceable.has(held) &&
    !load.into?.constants.has(held)
  );
}

/**
 * Removes the properties that the save lacks, so that `names` are left. Gives what has to run once the
 * saved values are in, which in turn gives the names that were removed.
 */
export function makeRoom(
  held: Bag,
  names: readonly string[],
  { stays, hasFields }: Reuse,
  merges: boolean,
): () => string[] {
  const saved = new Set(names);
  const isStale = (name: string): boolean =>
    !saved.has(name) && !isGetterOnly(held, name) && !stays?.(name, heldIn(held, name));
  const stale = merges ? [] : propertyNames(held).filter(isStale);
  for (const name of stale) if (!Reflect.deleteProperty(held, name)) Reflect.set(held, name, undefined);
  const map = held as unknown as Map<unknown, unknown>;
  // An object as a key is loaded anew, so no entry of the save could ever take its place.
  const entries = merges && CONTAINERS.map.is(held) ? [...map].filter(([key]) => !isObject(key)) : [];
  return () => {
    for (const [key, value] of entries) if (!map.has(key)) map.set(key, value);
    // A constructor gave a schema's instance its order.
    if (!hasFields || isPlain(held)) orderKeys(held, names);
    return stale;
  };
}

/** Tells whether it made what `holder` has under `name` equal to `loaded`. Gives nothing to have `loaded` assigned. */
type FillProperty = (
  holder: Bag,
  name: string,
  loaded: unknown,
  plan: Plan | undefined,
) => boolean | undefined;

/** Moves the content of a finished value into `held`, which is of the same kind, and tells whether that worked. */
export function fill(
  held: Bag,
  loaded: Bag,
  plan: Plan | undefined,
  load: LoadState,
  fillProperty: FillProperty,
  merges = false,
): boolean {
  const container = containerOf(held);
  const isData = container !== undefined || isPlain(held);
  const fields = plan && !isData ? fieldsUnder(plan, loaded) : undefined;
  load.filled.set(loaded, held);
  // What is in no property cannot be copied.
  const isHidden = () => hasPrivateMembers(Object.getPrototypeOf(held)) || Object.keys(loaded).length === 0;
  if (!isData && !fields && isHidden()) return isAlike(held, loaded);

  // With no schema to go by, functions are left alone: three.js keeps its change listeners in them.
  const names =
    fields?.map(({ name }) => name) ??
    propertyNames(loaded).filter((name) => isData || typeof loaded[name] !== "function");
  remember(held, names, load);
  const stays = (_: string, value: unknown): boolean =>
    fields !== undefined || (!isData && typeof value === "function");
  const finish = makeRoom(held, names, { stays, hasFields: !isData }, merges);
  const isFilled =
    (container?.refill(held as never, container.contentOf(loaded as never) as never) ?? true) &&
    names.every((name, at) => {
      const verdict = fillProperty(held, name, loaded[name], fields?.[at].plan);
      if (verdict === undefined && !(fields && Object.is(held[name], loaded[name])))
        setOwn(held, name, loaded[name]);
      return verdict ?? true;
    });
  finish();
  return isFilled;
}
