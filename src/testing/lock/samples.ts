// An `auto` class declares no fields, so the lock learns them from the saves of played games.
import type { Member } from "../../auto/catalog.js";
import { CONSTANT, FIELDS, nameOf, UNDEFINED } from "../../auto/keys.js";
import type { Settings } from "../../engine/leaves/leaf.js";
import type { Plan } from "../../engine/plan/plan.js";
import { encode } from "../../engine/reference/encode.js";
import { describe } from "../../errors/describe.js";
import { formatPath, quote, TagwireError } from "../../errors/error.js";
import { toError } from "../../errors/fault.js";
import { Losses } from "../../errors/losses.js";
import { type Bag, eachContainer, isIndex, isObject } from "../../json/value.js";
import type { StructDef, Variants } from "../../schema/def.js";
import { descendsFrom, membersOf } from "../../schema/variants.js";
import { TYPE } from "../../schema/wire.js";
import type { Properties } from "./shape.js";

/** How many instances of a class were met, and how many of them had each property. */
interface Tally {
  instances: number;
  readonly counts: Map<string, number>;
}

/** What the saves of the samples hold. */
export class Samples {
  /** The names under `$constant`. */
  readonly constants: Set<string> = new Set();
  readonly #tallies = new Map<unknown, Tally>();

  constructor(plan: Plan, samples: readonly unknown[], settings: Settings) {
    if (!Array.isArray(samples)) {
      const reason = `samples is a list of played games, such as [game], got ${describe(samples)}`;
      throw new TagwireError("invalid_argument", reason);
    }
    for (const [index, sample] of samples.entries()) {
      eachContainer(saveOf(plan, sample, index, settings), (json) => {
        if (json[TYPE] !== undefined && json[FIELDS] === undefined) this.#count(json);
        if (typeof json[CONSTANT] === "string") this.constants.add(json[CONSTANT]);
      });
    }
  }

  /** Nothing, if no sample held an instance of this very class. */
  propertiesOf({ tag, content }: Member): Properties | undefined {
    const tally = this.#tallies.get(tag);
    if (!tally) return undefined;
    // The items of an array with holes are written as properties.
    const names = [...tally.counts.keys()].filter((name) => !(content && isIndex(name))).sort();
    const isInAll = (name: string): boolean => tally.counts.get(name) === tally.instances;
    return { always: names.filter(isInAll), sometimes: names.filter((name) => !isInAll(name)) };
  }

  /** A base class, which may well be abstract, shows in the instances of those below it. */
  lack({ ctor, schema }: Member, variants: Variants): boolean {
    const isHeld = (other: StructDef): boolean =>
      this.#tallies.has(other.tag) && descendsFrom(other.ctor, ctor);
    return !schema && !membersOf(variants).some(isHeld);
  }

  #count(json: Bag): void {
    const tally = this.#tallies.get(json[TYPE]) ?? { instances: 0, counts: new Map<string, number>() };
    this.#tallies.set(json[TYPE], tally);
    tally.instances++;
    for (const [key, value] of Object.entries(json)) {
      const name = key.startsWith("$#") ? key.slice(1) : nameOf(key);
      // A property that is undefined reads the same where a save lacks it.
      const isSet = !(isObject(value) && UNDEFINED in value);
      if (name !== undefined) tally.counts.set(name, (tally.counts.get(name) ?? 0) + Number(isSet));
    }
  }
}

function saveOf(plan: Plan, sample: unknown, index: number, settings: Settings): unknown {
  try {
    return encode(plan, sample, settings).json;
  } catch (thrown) {
    const error = toError(thrown);
    if (!(error instanceof TagwireError)) throw error;
    const where = formatPath(["samples", index, ...error.path]);
    throw new TagwireError(error.code, `${where} cannot be saved: ${error.reason}`, { cause: error });
  }
}

/** A notice, since a game may never get to play some of its classes in a test. */
export function noteUnsampled(members: ReadonlySet<Member>, schema: object): void {
  if (members.size === 0) return;
  const tags = [...members].map(({ tag }) => quote(tag)).sort();
  const reason = `no sample holds ${tags.join(", ")}, so the lock does not check their properties; add to samples a game that does`;
  const losses = new Losses("warn");
  losses.add({ about: schema, topic: reason, reason, isNotice: true, path: () => [] });
  losses.report();
}
