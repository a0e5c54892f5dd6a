// Loading into a running game. Such a load reads the whole document before it builds anything, so the
// live objects can be chosen first, and every constructor and reference then gets the live one.
import { describe } from "../../errors/describe.js";
import { fail } from "../../errors/fault.js";
import { type Bag, isObject } from "../../json/value.js";
import { type BuildSteps, type Into, Pending, type Reuse } from "../graph/pending.js";
import { isSameKind } from "../leaves/built-in.js";
import { containerOf } from "../leaves/containers.js";
import { mayTake } from "../plan/may-take.js";
import { heldIn } from "../plan/undo.js";
import { fillingSteps, reusingSteps } from "./into-steps.js";
import type { Load } from "./load.js";

/** A saved value, and the live object in its place. */
interface Match {
  readonly saved: Pending;
  readonly live: Bag;
  readonly reuse: Reuse | undefined;
  /** The matches in its properties. */
  readonly below: Match[];
}

const AS_IT_IS: BuildSteps = { make: ([value]) => value };
const WORST_RANK = 63;

/** Changes the steps of each saved value that a live object is to take. Gives the root. */
export function matchLive(given: unknown, load: Load, into: Into): unknown {
  const root = [given];
  const matches = new Matches(load, into);
  const first = matches.find(root, 0, into.target) ?? refuseTarget(into);
  matches.findBelow();

  // A match counts only below one that was chosen. Those without a rival go first, so that rivals meet.
  const queues = Array.from({ length: WORST_RANK + 1 }, (): Match[] => []);
  const taken = queues.map(() => 0);
  const chosen = new Set<Pending>();
  queues[0].push(first);
  for (let rank = 0; rank >= 0; rank = queues.findIndex((queue, at) => taken[at] < queue.length)) {
    const { saved, live, reuse, below } = queues[rank][taken[rank]++];
    if (chosen.has(saved) || load.irreplaceable.has(live)) continue;
    chosen.add(saved);
    load.irreplaceable.add(live);
    saved.steps = reuse ? reusingSteps(saved, live, reuse, load) : fillingSteps(saved.steps, live, load);
    for (const each of below) queues[Math.min(matches.rankOf(each), WORST_RANK)].push(each);
  }
  return root[0];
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

/** Every place where the game and the save have the same class or kind. */
class Matches {
  readonly #all: Match[] = [];
  /** By live object and by saved value. */
  readonly #rivals = new Map<object, Match[]>();
  /** The live objects and saved values that are items of a matched list. */
  readonly #items = new Set<unknown>();

  constructor(
    private readonly load: Load,
    private readonly into: Into,
  ) {}

  /** The part becomes a `Pending` if it is a match. */
  find(parts: unknown[], index: number, live: unknown): Match | undefined {
    const { load } = this;
    const part = parts[index];
    if (!isObject(part) || !isObject(live) || this.into.constants.has(part)) return undefined;
    if (!(part instanceof Pending)) {
      if (!isSameKind(live, part)) return undefined;
      parts[index] = load.build(AS_IT_IS, [part]);
    }
    const saved = makerOf(parts[index] as Pending);
    const [ofLive = [], ofSaved = []] = [this.#rivals.get(live), this.#rivals.get(saved)];
    const known = (ofLive.length < ofSaved.length ? ofLive : ofSaved).find(
      (each) => each.live === live && each.saved === saved,
    );
    if (known) return known;
    const reuse = saved.steps.reuse?.(live, saved.parts);
    if (reuse === false || !mayTake(live, reuse, saved.parts, load)) return undefined;
    const match = { saved, live, reuse, below: [] };
    // Two rings of different lengths would pair each of their objects with every other.
    if (ofLive.length < 3 || ofSaved.length < 3) this.#all.push(match);
    ofLive.push(match);
    ofSaved.push(match);
    this.#rivals.set(live, ofLive).set(saved, ofSaved);
    return match;
  }

  findBelow(): void {
    for (const { saved, live, reuse, below } of this.#all) {
      reuse?.properties?.forEach((property, index) => {
        const held = property === undefined ? undefined : heldIn(live, property);
        // Filling what a getter has just made would change nothing.
        const match =
          isObject(held) && held === heldIn(live, property as string) && this.find(saved.parts, index, held);
        if (match) below.push(match);
      });
    }
  }

  /** Two places may compete for one object. Names and ids say most of which is meant, and numbers least. */
  rankOf({ saved, live, reuse }: Match): number {
    if (this.#rivals.get(live)?.length === 1 && this.#rivals.get(saved)?.length === 1) return 0;
    if (this.#items.size === 0) this.#findItems();
    // A property that leads to an item, such as the selected unit, is a mere pointer.
    let rank = this.#items.has(live) === this.#items.has(saved) ? 1 : 9;
    reuse?.properties?.forEach((property, index) => {
      const part = saved.parts[index];
      if (property === undefined || isObject(part) || Object.is(heldIn(live, property), part)) return;
      rank += typeof part === "string" || property === "id" ? 8 : 1;
    });
    return rank;
  }

  #findItems(): void {
    const items = this.#items.add(undefined);
    for (const { saved, live, reuse } of this.#all) {
      const container = reuse && !reuse.properties ? containerOf(live) : undefined;
      if (container?.holds !== "items") continue;
      container.contentOf(live as never).forEach(items.add, items);
      for (const part of saved.parts) if (part instanceof Pending) items.add(makerOf(part));
    }
  }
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
