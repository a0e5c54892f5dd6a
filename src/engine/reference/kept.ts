import { type Bag, eachContainer, type Json, type JsonObject } from "../../json/value.js";
import type { SharedPlan } from "../plan/plan.js";

/** What an id inside kept JSON stands for: an object that was loaded, or JSON that no schema read. */
export type Link =
  | { readonly plan: SharedPlan; readonly value: unknown; readonly definedInKept: boolean }
  | { readonly plan?: undefined; readonly id: string; readonly json: Json };

export type Links = ReadonlyMap<string, Link>;

export interface Kept {
  readonly json: Json;
  readonly links: Links;
}

/** Foreign JSON by the object that it came with, which so shows nothing of it. */
export const keptFields = new WeakMap<object, Kept>();
/** The same for members beside the tag in the adjacent layout. */
export const keptBesideTag = new WeakMap<object, Kept>();

export function idOf(object: Bag): string | undefined {
  return typeof object.$id === "string" ? object.$id : undefined;
}

export function refOf(object: Bag): string | undefined {
  return typeof object.$ref === "string" && Object.keys(object).length === 1 ? object.$ref : undefined;
}

/** The objects with an `$id` in the parts of a document that were not read as they stand. */
export class UnreadObjects {
  readonly #regions: unknown[] = [];
  readonly #byId = new Map<string, JsonObject[]>();

  add(region: unknown): void {
    this.#regions.push(region);
  }

  /** Regions are searched only now: most documents never need it. */
  withId(id: string): readonly JsonObject[] {
    for (const region of this.#regions.splice(0)) {
      eachContainer(region, (object) => {
        const found = idOf(object);
        if (found === undefined) return;
        if (!this.#byId.has(found)) this.#byId.set(found, []);
        this.#byId.get(found)?.push(object as JsonObject);
      });
    }
    return this.#byId.get(id) ?? [];
  }
}
