import { NOBODY } from "../engine/graph/cycles.js";
import { typedArrayName } from "../engine/leaves/built-in.js";
import { ANY_SCALAR, isAsIs } from "../engine/plan/as-is.js";
import type { Plan } from "../engine/plan/plan.js";
import type { FlatForm } from "../engine/reference/flat.js";
import { keptIn } from "../engine/reference/kept.js";
import { ITEMS, layoutOf } from "../engine/reference/output.js";
import { writeKeptEntries } from "../engine/reference/write-kept.js";
import type { Writer } from "../engine/reference/writer.js";
import { quote } from "../errors/error.js";
import { callbackFault } from "../errors/fault.js";
import { type Bag, isObject } from "../json/value.js";
import { TYPE } from "../schema/wire.js";
import type { Member } from "./catalog.js";
import { ARRAY, type Content, ERROR, SPARSE } from "./contents.js";
import { ERROR_PROPERTIES, FIELDS } from "./keys.js";
import type { Plans } from "./plans.js";
import { Rules } from "./rules.js";
import { type Listing, OMITTED, type Property, type Shape } from "./shapes.js";

/** The part of one save that an `auto` writes. */
export class AutoWriter {
  readonly #rules: Rules;

  constructor(
    private readonly plans: Plans,
    private readonly writer: Writer,
  ) {
    this.#rules = new Rules(plans.catalog, {
      settings: writer.settings,
      lastChecks: writer.lastChecks,
      pathHere: () => writer.pathHere(),
      lose: (...loss) => writer.lose(...loss),
      hasMet: (object) => writer.identities.seen.has(object),
    });
  }

  /** `holder` is the shape of the object whose property this is, for messages. */
  value(value: unknown, neededBy: number, holder?: Shape): void {
    const { plans, writer } = this;
    if (isAsIs(ANY_SCALAR, value)) {
      writer.output.add(value);
      return;
    }
    const key = typeof value === "function" || typeof value === "symbol" ? this.#keyIn(holder) : undefined;
    const description = this.#rules.describe(value, holder, key);
    if (description) {
      writer.cursor.addObject(layoutOf([description[0]]), description[1]);
      writer.hasLongNumbers ||= isObject(description[1]);
      return;
    }
    const number = writer.claim(plans.shared, value as object, neededBy);
    if (number !== undefined) this.object(value as Bag, number);
  }

  /** An object where it is met first. `number` is its own. */
  object(value: Bag, number: number): void {
    const { cursor } = this.writer;
    const shape = this.#rules.shapeOf(value, number === 0);
    if (!shape) this.#withoutShape(value);
    else if (shape.member?.schema) this.#explicit(value, shape, number);
    else if (shape.content) this.#withContent(value, shape, shape.content);
    else {
      const { layout, properties } =
        shape.listing && hasKeys(value, shape.listing.names)
          ? shape.listing
          : this.#listingOf(shape, Object.keys(value));
      cursor.enter(layout, value);
      this.#properties(value, shape, properties);
      cursor.leave();
    }
  }

  /** For an instance whose properties are all written as they are. */
  flatForm(value: Bag): FlatForm | undefined {
    const rules = this.#rules;
    const shape = rules.knownShape(value);
    if (!shape?.member || shape.member.schema || shape.content) return undefined;
    const { names, properties, layout } = this.#listingOf(shape, Object.keys(value));
    if (properties.some(({ get }) => get)) return undefined;
    const indexOf = (name: string): number => properties.findIndex((each) => each.name === name);
    const parts = names.map((name) => ({ name, index: indexOf(name), asIs: ANY_SCALAR, others: undefined }));
    return { layout, parts, accepts: (each) => !rules.isNamed(each) };
  }

  #keyIn(holder: Shape | undefined): string | number | undefined {
    return this.writer.cursor.keys().findLast((each) => holder?.member || /^[a-z_]/i.test(`${each}`));
  }

  #listingOf(shape: Shape, names: readonly string[]): Listing {
    if (shape.listing && isSame(shape.listing.names, names)) return shape.listing;
    const last = names[names.length - 1];
    let listing = shape.listings.get(last);
    if (!listing || !isSame(listing.names, names)) {
      const properties = this.#rules.propertiesOf(shape, names);
      listing = {
        names,
        properties,
        layout: layoutOf(
          properties.map(({ key }) => key),
          shape.head,
        ),
      };
      shape.listings.set(last, listing);
    }
    shape.listing = listing;
    return listing;
  }

  #properties(value: Bag, shape: Shape, properties: readonly Property[]): void {
    const { output, cursor } = this.writer;
    const { frame } = cursor;
    let index = 0;
    // V8 reads the properties that `for in` names several times as fast as those of any list.
    // It would also name every index of an array.
    for (const name in shape.content ? undefined : value) {
      if (index === properties.length) break;
      const property = properties[index];
      if (name !== property.name || property.get) continue;
      let part: unknown;
      try {
        part = value[name];
      } catch (cause) {
        frame.key = property.key;
        throw callbackFault(`getting ${quote(name)}`, cause);
      }
      index++;
      if (isAsIs(ANY_SCALAR, part)) output.add(part);
      else {
        frame.key = property.key;
        this.value(part, NOBODY, shape);
      }
    }
    for (; index < properties.length; index++) {
      const { name, key, get } = properties[index];
      let part: unknown;
      frame.key = key;
      try {
        part = get ? get(value) : value[name];
      } catch (cause) {
        throw callbackFault(`getting ${quote(name)}`, cause);
      }
      if (part === OMITTED) output.add(undefined);
      else this.value(part, NOBODY, shape);
    }
  }

  #explicit(value: Bag, { head, member }: Shape, number: number): void {
    const { writer } = this;
    writer.cursor.enter(layoutOf([FIELDS], head)).key = FIELDS;
    writer.write(this.plans.explicit(member as Member) as Plan, value, number);
    writer.cursor.leave();
  }

  #withContent(value: Bag, shape: Shape, given: Content): void {
    const { writer } = this;
    const { cursor } = writer;
    const array = value as unknown as unknown[];
    const content = given === ARRAY && hasHoles(array) ? SPARSE : given;
    if (content === ARRAY && !shape.member && Object.values(array).length === array.length) {
      // Counted one level deeper, for the `$value` wrapper that it gets if it is shared.
      cursor.depth++;
      this.#items(array, false);
      cursor.depth--;
      return;
    }

    const frame = cursor.enter(layoutOf([content.key], shape.head), value);
    frame.key = content.key;
    const held = content.toBytes?.(value) ?? content.get(value as never, writer.settings);
    if (content.holds) this.#items(held as unknown[], content.holds === "pairs");
    else if (content.toBytes) writer.output.addBytes(held as Uint8Array);
    else writer.writeData(held);
    for (const name of content === ERROR ? ERROR_PROPERTIES : []) {
      if (Object.getOwnPropertyDescriptor(value, name)?.enumerable !== false) continue;
      frame.key = `$${name}`;
      cursor.extend([frame.key]);
      this.value(value[name], NOBODY);
    }
    frame.key = undefined;
    // Listing the keys of a typed array lists every index, so that is spent on subclasses only.
    const own = shape.member || !typedArrayName(value) ? Object.keys(value) : [];
    const { layout, properties } = this.#listingOf(shape, content.hides ? withoutHidden(own, content) : own);
    if (properties.length > 0) cursor.extend(layout.keys);
    this.#properties(value, shape, properties);
    cursor.leave();
  }

  #items(items: readonly unknown[], arePairs: boolean): void {
    const { cursor } = this.writer;
    const frame = cursor.enter(ITEMS, items, items.length);
    for (let index = 0, { length } = items; index < length; index++) {
      frame.key = index;
      if (arePairs) this.#items(items[index] as unknown[], false);
      else this.value(items[index], NOBODY);
    }
    cursor.leave();
  }

  #withoutShape(value: object): void {
    const { writer } = this;
    if (this.#rules.isPlaceholder(value)) {
      writer.cursor.enter(layoutOf([], [[TYPE, value.tag]]));
      writeKeptEntries(writer, keptIn(value, writer));
      writer.cursor.leave();
    }
    // It was refused, and the save goes on only to find what else is.
    else writer.output.add("");
  }
}

const { hasOwnProperty: isOwn } = Object.prototype;

/** Whether `Object.keys` would give these names, without making a list. */
function hasKeys(object: object, names: readonly string[]): boolean {
  let count = 0;
  for (const name in object) if (isOwn.call(object, name) && name !== names[count++]) return false;
  return count === names.length;
}

function isSame(a: readonly string[], b: readonly string[]): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

function withoutHidden(names: string[], { hides }: Content): string[] {
  return names.filter((name) => !hides?.(name));
}

function hasHoles(array: readonly unknown[]): boolean {
  for (let index = 0; index < array.length; index++)
    if (array[index] === undefined && !(index in array)) return true;
  return false;
}
