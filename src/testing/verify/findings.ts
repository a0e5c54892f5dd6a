import { className } from "../../errors/describe.js";
import { type PathKey, quote } from "../../errors/error.js";
import { isObject } from "../../json/value.js";
import type { ClassFacts } from "./classes.js";
import type { Place } from "./locate.js";
import type { Pair } from "./pair.js";
import { readsPrivateState } from "./private.js";
import { type Name, privateField } from "./reflect.js";

/** One way in which a loaded copy is not the value that was saved. */
export interface Difference {
  /** Property names and indexes, from the root of the value. An entry of a `Map` goes by its key. */
  readonly path: (string | number)[];
  /** What comes back, and how to fix it. */
  readonly message: string;
}

/** What the comparison saw, and a fix if the difference itself shows which one is needed. */
export interface Finding {
  readonly pair: Pair;
  /** Put off, as a million of them may be found and few shown. */
  what(): string;
  readonly fix?: string | undefined;
  /** The cause with its fix, where that does not depend on the route. */
  readonly reason?: string;
}

/** A loss that the engine reported. */
export interface Reported extends Place {
  readonly reason: string;
}

/** Each link of a long chain has a long path. Past this many steps in all, repeats are only counted. */
const MAX_STEPS = 2_000_000;

/** All that is known about one property of one class. */
interface Kind {
  loss?: Reported;
  last?: { path: PathKey[]; message: string };
  more: number;
}

/** One list of what the comparison found and what the engine reported, with nothing in it twice. */
export function listDifferences(
  findings: readonly Finding[],
  losses: readonly Reported[],
  classes?: ReadonlyMap<unknown, ClassFacts>,
): Difference[] {
  const kinds = new Map<unknown, Map<string, Kind>>();
  const kindOf = (owner: unknown, key: unknown): Kind => {
    const prototype = isObject(owner) ? Object.getPrototypeOf(owner) : undefined;
    const byKey = kinds.get(prototype) ?? new Map<string, Kind>();
    const kind = byKey.get(String(key)) ?? { more: 0 };
    kinds.set(prototype, byKey.set(String(key), kind));
    return kind;
  };
  for (const loss of losses)
    if (loss.owner) kindOf(loss.owner, loss.path[loss.path.length - 1]).loss ??= loss;

  const differences: Difference[] = [];
  const unsaved = new Set<Pair>();
  let steps = 0;
  for (const finding of findings) {
    const { field, route } = finding.pair;
    if (unsaved.has(field)) continue;
    if (route === "unsaved") unsaved.add(field);
    const kind = kindOf(field.up?.original, field.key);
    const place = route === "unsaved" ? field : finding.pair;
    steps += place.depth;
    if (kind.last && steps > MAX_STEPS) kind.more++;
    else {
      const owner = finding.pair.start.up?.original;
      const isAuto = isObject(owner) && classes?.get(Object.getPrototypeOf(owner))?.isAuto === true;
      kind.last = { path: place.path, message: messageFor(finding, place, kind.loss, isAuto) };
      differences.push(kind.last);
    }
  }
  for (const { last, more } of [...kinds.values()].flatMap((byKey) => [...byKey.values()]))
    if (last && more > 0) last.message += ` (and ${more} more like it)`;

  const unseen = losses.filter((loss) => {
    const kind = kindOf(loss.owner, loss.path[loss.path.length - 1]);
    return !(kind.last && kind.loss === loss);
  });
  return [...differences, ...unseen.map(({ path, reason }) => ({ path, message: reason }))];
}

function messageFor(
  { pair, what, fix, reason }: Finding,
  place: Pair,
  loss: Reported | undefined,
  isAuto: boolean,
): string {
  const seen = place === pair ? what() : "comes back with other content";
  if (reason) return `${seen}; ${reason}`;
  if (loss && pair.route === "unsaved") return `${seen}: ${loss.reason}`;
  return `${seen}; ${fix && pair.route === "schema" ? fix : (loss?.reason ?? fixFor(pair, fix, isAuto))}`;
}

function fixFor({ route, start, original }: Pair, fix: string | undefined, isAuto: boolean): string {
  const owner = className(start.up?.original?.constructor);
  const name = quote(start.key);
  if (route === "methods") {
    return `the JSON methods of ${owner} do not restore it, so rebuild it in fromJSON, or list the fields of ${owner}`;
  }
  if (route === "getter") {
    const how = isAuto
      ? `give ${owner} a schema, or name the getter in ignore`
      : "give it a setter and list it, or mark it t.ignore";
    return readsPrivateState(start.up?.original, start.key as Name)
      ? `the getter ${name} of ${owner} shows state that is not saved, such as a #private field; ${how}`
      : `the getter ${name} of ${owner} depends on something outside the save, such as a module's variable; restore that in afterLoad, or load with into; if it is state of the instance, ${how}`;
  }
  if (route === "unsaved") {
    if (privateField(start.up?.original, start.key))
      return `field ${name} of ${owner} is not saved; give it a getter and a setter and list those, or save ${owner} with discovered`;
    const how =
      typeof original === "function" ? "list it with t.constant" : "list it in fields or privateFields";
    return `property ${name} of ${owner} is not saved; ${how}, or mark it t.ignore`;
  }
  return (
    fix ??
    "make the converter, create, setter or afterLoad that it passes through keep it, or mark it t.ignore"
  );
}
