import { sharedTable } from "../../errors/copies.js";
import type { LongNumber, RoundedJson } from "../../json/long-number.js";
import { type Bag, eachContainer } from "../../json/value.js";
import { UnknownVariant } from "../../schema/unknown-variant.js";
import { idOf } from "../../schema/wire.js";
import type { SaveState } from "../plan/audit.js";
import type { SharedPlan } from "../plan/plan.js";

/** JSON with an `$id` that no schema read. */
export interface KeptTarget {
  readonly plan?: undefined;
  readonly id: string;
  readonly json: unknown;
  readonly links: Links;
}

/** What an id inside kept JSON stands for: an object that was loaded, or more kept JSON. */
export type Link =
  { readonly plan: SharedPlan; readonly value: unknown; readonly definedInKept: boolean } | KeptTarget;

export type Links = ReadonlyMap<string, Link>;

export interface Kept {
  readonly json: unknown;
  readonly links?: Links;
  /** For a placeholder, whose `data` has ordinary numbers in place of long ones. */
  readonly rounded?: RoundedJson;
}

/** Foreign JSON by the object that it came with, which so shows nothing of it. */
export const keptFields: WeakMap<object, Kept> = sharedTable("keptFields");
/** The same for keys beside the tag in the adjacent layout. */
export const keptBesideTag: WeakMap<object, Kept> = sharedTable("keptBesideTag");

export function inDoubt({ digits }: LongNumber, who: string): string {
  return `${who} moved or converted the long number ${digits}, or one that rounds to the same value, so its digits are lost; leave it in its object as it is`;
}

/** A placeholder's data as it is now, with the digits and the links that it was loaded with. */
export function keptIn(placeholder: UnknownVariant, save: SaveState): Kept {
  const { links, rounded } = keptFields.get(placeholder) ?? {};
  const report = (long: LongNumber): void =>
    save.lose(UnknownVariant, long.digits, () => inDoubt(long, "a change to the placeholder"));
  return { json: rounded ? rounded.restore(placeholder.data, report) : placeholder.data, links };
}

/** The objects with an `$id` in the parts of a document that were not read as they stand. */
export class UnreadObjects {
  readonly #regions: unknown[] = [];
  readonly #byId = new Map<string, Bag[]>();

  add(region: unknown): void {
    this.#regions.push(region);
  }

  /** Regions are searched only now: most documents never need it. */
  withId(id: string): readonly Bag[] {
    for (const region of this.#regions.splice(0)) {
      eachContainer(region, (object) => {
        const found = idOf(object);
        if (found === undefined) return;
        if (!this.#byId.has(found)) this.#byId.set(found, []);
        this.#byId.get(found)?.push(object);
      });
    }
    return this.#byId.get(id) ?? [];
  }
}
