import type { Layout } from "../engine/reference/output.js";
import type { Content } from "./contents.js";
import type { Member, Property } from "./member.js";

export type { Property };

/** What a property's `get` gives when this object has nothing to write for it. */
export const OMITTED: unique symbol = Symbol("omitted");

/** How one save writes the objects that have one prototype. */
export interface Shape {
  readonly label: string;
  readonly prototype: object | null;
  readonly member: Member | undefined;
  readonly content: Content | undefined;
  /** The tag and the versions, which come first. */
  readonly head: readonly (readonly [key: string, json: string | number])[];
  /** The walk's own: how it wrote the last such object, and earlier ones by their last key. */
  listing: Listing | undefined;
  readonly listings: Map<string, Listing>;
}

/** What is written of the objects that have one shape and these own keys. */
export interface Listing {
  readonly names: readonly string[];
  readonly properties: readonly Property[];
  readonly layout: Layout;
}

export function newShape(label: string, prototype: object | null, content?: Content, member?: Member): Shape {
  return {
    label,
    prototype,
    member,
    content,
    head: [],
    listing: undefined,
    listings: new Map(),
  };
}
