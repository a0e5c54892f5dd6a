import { NOBODY } from "../engine/graph/cycles.js";
import { typedArrayName } from "../engine/leaves/built-in.js";
import { isAsIs } from "../engine/plan/as-is.js";
import { keptIn } from "../engine/reference/kept.js";
import { writeKeptEntries } from "../engine/reference/write-kept.js";
import type { Writer } from "../engine/reference/writer.js";
import { quote } from "../errors/error.js";
import { callbackFault } from "../errors/fault.js";
import { type Bag, isObject, setOwn } from "../json/value.js";
import type { UnknownVariant } from "../schema/unknown-variant.js";
import { TYPE } from "../schema/wire.js";
import { ARRAY, type Content, ERROR, SPARSE } from "./contents.js";
import { ERROR_PROPERTIES, FIELDS } from "./keys.js";
import type { Plans } from "./plans.js";
import { Rules } from "./rules.js";
import { OMITTED, type Shape } from "./shapes.js";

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
  value(value: unknown, neededBy: number, holder?: Shape): unknown {
    const { plans, writer } = this;
    const { cursor } = writer;
    if (isAsIs(plans.asIs, value)) return value;
    const key =
      typeof value === "function" || typeof value === "symbol"
        ? cursor.keys().findLast((each) => holder?.member || /^[a-z_]/i.test(`${each}`))
        : undefined;
    const description = this.#rules.describe(value, holder, key);
    if (!description) return writer.write(plans.shared, value, neededBy);
    cursor.reach(1);
    writer.hasLongNumbers ||= isObject(description[1]);
    return { [description[0]]: description[1] };
  }

  /** An object where it is met first. `number` is its own. */
  object(value: Bag, number: number): unknown {
    const { plans, writer } = this;
    const { cursor } = writer;
    const shape = this.#rules.shapeOf(value, number === 0);
    if (!shape) return this.#rules.isPlaceholder(value) ? this.#placeholder(value) : "";
    const { member } = shape;
    let { content } = shape;
    if (content === ARRAY) {
      const array = value as unknown as unknown[];
      if (hasHoles(array)) content = SPARSE;
      else if (!member && Object.values(array).length === array.length) {
        // Counted one level deeper, for the `$value` wrapper that it gets if it is shared.
        cursor.enter({}, undefined, true);
        return cursor.leave(writer.write(plans.items, array, NOBODY));
      }
    }

    const out: Bag = {};
    const frame = cursor.enter(out, value);
    for (const [key, json] of shape.head) out[key] = json;
    const explicit = member?.schema && plans.explicit(member);
    if (explicit) {
      frame.key = FIELDS;
      out[FIELDS] = writer.write(explicit, value, number);
      return cursor.leave(out);
    }
    if (content) this.#content(value, content, out);
    // Listing the keys of a typed array lists every index, so that is spent on subclasses only.
    if (member || !content || !typedArrayName(value)) this.#properties(value, shape, content, out);
    return cursor.leave(out);
  }

  #content(value: Bag, content: Content, out: Bag): void {
    const { plans, writer } = this;
    const { frame } = writer.cursor;
    frame.key = content.key;
    const held = content.get(value as never, writer.settings);
    out[content.key] = content.holds ? writer.write(plans[content.holds], held, NOBODY) : held;
    for (const name of content === ERROR ? ERROR_PROPERTIES : []) {
      if (Object.getOwnPropertyDescriptor(value, name)?.enumerable !== false) continue;
      frame.key = `$${name}`;
      out[frame.key] = this.value(value[name], NOBODY);
    }
    frame.key = undefined;
  }

  #properties(value: Bag, shape: Shape, content: Content | undefined, out: Bag): void {
    const { frame } = this.writer.cursor;
    const { asIs } = this.plans;
    const own = Object.keys(value);
    const names = content?.hides ? withoutHidden(own, content) : own;
    const properties = this.#rules.propertiesOf(shape, names);
    for (let index = 0; index < properties.length; index++) {
      const { name, key, get } = properties[index];
      frame.key = key;
      let part: unknown;
      try {
        part = get ? get(value) : value[name];
      } catch (cause) {
        throw callbackFault(`getting ${quote(name)}`, cause);
      }
      if (part !== OMITTED) setOwn(out, key, isAsIs(asIs, part) ? part : this.value(part, NOBODY, shape));
    }
  }

  #placeholder(value: UnknownVariant): unknown {
    const { writer } = this;
    const out: Bag = { [TYPE]: value.tag };
    writer.cursor.enter(out);
    writeKeptEntries(writer, keptIn(value, writer));
    return writer.cursor.leave(out);
  }
}

function withoutHidden(names: string[], { hides }: Content): string[] {
  return names.filter((name) => !hides?.(name));
}

function hasHoles(array: readonly unknown[]): boolean {
  for (let index = 0; index < array.length; index++)
    if (array[index] === undefined && !(index in array)) return true;
  return false;
}
