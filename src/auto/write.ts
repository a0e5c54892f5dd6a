import { NOBODY } from "../engine/graph/cycles.js";
import { typedArrayName } from "../engine/leaves/built-in.js";
import { isAsIs } from "../engine/plan/as-is.js";
import { keptIn } from "../engine/reference/kept.js";
import { writeKeptEntries } from "../engine/reference/write-kept.js";
import type { Writer } from "../engine/reference/writer.js";
import { className, describe } from "../errors/describe.js";
import { quote } from "../errors/error.js";
import { callbackFault } from "../errors/fault.js";
import { type Bag, isObject, isPlain, setOwn } from "../json/value.js";
import { findProperty } from "../schema/struct.js";
import { UnknownVariant } from "../schema/unknown-variant.js";
import { TYPE } from "../schema/wire.js";
import type { Member, Name } from "./catalog.js";
import { ARRAY, BARE, type Content, contentOf, ERROR, isBuiltInItself, SPARSE } from "./contents.js";
import { BIGINT, CLASS, CONSTANT, ERROR_PROPERTIES, FIELDS, keyOf, NUMBER, UNDEFINED } from "./keys.js";
import type { Plans } from "./plans.js";
import { Refusals } from "./refusals.js";

/** How one save writes the objects that have one prototype. */
interface Shape {
  readonly label: string;
  readonly member: Member | undefined;
  readonly content: Content | undefined;
  readonly prototype: object | null;
  /** For each property met so far, its key, or null if it is not written. Plain objects need none. */
  readonly keys: Map<string, string | null> | undefined;
}

const PLAIN: Shape = {
  label: "an object",
  member: undefined,
  content: undefined,
  prototype: null,
  keys: undefined,
};

/** The part of one save that an `auto` writes. */
export class AutoWriter {
  readonly #shapes = new Map<object | null, Shape | undefined>([
    [Object.prototype, PLAIN],
    [null, { ...PLAIN, content: BARE }],
  ]);
  readonly #buffers = new Set<unknown>();
  readonly #refusals: Refusals;

  constructor(
    private readonly plans: Plans,
    private readonly writer: Writer,
  ) {
    const { catalog } = plans;
    this.#refusals = new Refusals(catalog, writer);
    for (const { topic, reason } of catalog.warnings) writer.lose(catalog, topic, () => reason);
  }

  /** `holder` names the class whose property this is, for messages. */
  value(value: unknown, neededBy: number, holder?: string): unknown {
    const { plans, writer } = this;
    const { catalog } = plans;
    if (isAsIs(plans.asIs, value)) return value;
    if (typeof value === "number") return this.#describe(NUMBER, Object.is(value, -0) ? "-0" : String(value));
    if (typeof value === "bigint") return this.#describe(BIGINT, writer.write(plans.bigint, value, NOBODY));
    if (value === undefined) return this.#describe(UNDEFINED, true);
    const name = catalog.constantNames.size > 0 ? catalog.constantNames.get(value) : undefined;
    if (name !== undefined) return this.#describe(CONSTANT, name);
    if (isObject(value)) return writer.write(plans.shared, value, neededBy);

    const member = typeof value === "function" && catalog.memberFor(value.prototype);
    if (member) return this.#describe(CLASS, member.tag);
    const what = typeof value === "symbol" ? "a symbol" : describe(value);
    const place = holder
      ? `${holder}.${writer.cursor.frame.key}`
      : writer.cursor.keys().findLast((key) => /^[a-z_]/i.test(`${key}`));
    const subject = place ? `${what} in ${place}` : what;
    return this.#refusals.add(
      "wrong_type",
      subject,
      `${what} cannot be saved; ignore the property that holds it, or list it in constants`,
    );
  }

  /** An object where it is met first. `number` is its own. */
  object(value: Bag, number: number): unknown {
    const { plans, writer } = this;
    const { cursor } = writer;
    const prototype: object | null = Object.getPrototypeOf(value);
    if (!this.#shapes.has(prototype)) this.#shapes.set(prototype, this.#shapeOf(value, prototype));
    const shape = this.#shapes.get(prototype);
    if (!shape) return this.#unregistered(value);
    if (number > 0 && plans.catalog.named.has(value)) this.#loseName(value);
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
    if (member) {
      out[TYPE] = member.tag;
      for (const { key, steps } of member.versions) if (steps.length > 0) out[key] = steps.length + 1;
      const explicit = member.schema && plans.explicit(member);
      if (explicit) {
        frame.key = FIELDS;
        out[FIELDS] = writer.write(explicit, value, number);
        return cursor.leave(out);
      }
    } else if (!shape.keys) {
      // Such as `Math` or a module, which look plain and keep their content out of sight.
      const tag = (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
      if (tag !== undefined)
        this.#refusals.add(
          "wrong_type",
          tag,
          `a built-in ${tag} cannot be saved; ignore the property that holds it, or list it in constants`,
        );
      else this.#checkHidden(value, shape);
    }
    if (content) this.#content(value, content, out);
    // Listing the keys of a typed array lists every index, so that is spent on subclasses only.
    if (member || !content || !typedArrayName(value)) this.#properties(value, shape, content, out);
    return cursor.leave(out);
  }

  #describe(key: string, json: unknown): Bag {
    this.writer.cursor.reach(1);
    return { [key]: json };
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
    if (!ArrayBuffer.isView(value) || this.#buffers.size < this.#buffers.add(value.buffer).size) return;
    frame.key = undefined;
    writer.lose(
      this.plans.catalog,
      "buffer",
      () =>
        "this typed array shares its buffer with another, and would come back with one of its own; save one of them, and make the other in afterLoad",
    );
  }

  #properties(value: Bag, shape: Shape, content: Content | undefined, out: Bag): void {
    const { frame } = this.writer.cursor;
    const { asIs } = this.plans;
    const { keys } = shape;
    const names = Object.keys(value);
    for (let index = 0; index < names.length; index++) {
      const name = names[index];
      if (content?.hides?.(name)) continue;
      let key = keys ? keys.get(name) : keyOf(name);
      if (key === undefined) key = this.#learn(shape, name);
      if (key === null) continue;
      frame.key = key;
      let part: unknown;
      try {
        part = value[name];
      } catch (cause) {
        throw callbackFault(`getting ${quote(name)}`, cause);
      }
      setOwn(out, key, isAsIs(asIs, part) ? part : this.value(part, NOBODY, shape.member?.label));
    }
  }

  /** Loading never covers a method or a getter, so such a property would not load. */
  #learn({ keys, member, prototype, label }: Shape, name: string): string | null {
    let key = member?.ignored.includes(name) ? null : keyOf(name);
    const inherited = findProperty(prototype, name);
    if (key !== null && inherited && (typeof inherited.value === "function" || !("value" in inherited))) {
      this.writer.cursor.frame.key = key;
      const reason = `property ${quote(name)} hides a method or getter of ${label}, which loading never replaces; rename it, ignore it, or give the class a schema`;
      this.#refusals.add("invalid_value", `${label}.${name}`, reason);
      key = null;
    }
    keys?.set(name, key);
    return key;
  }

  #shapeOf(value: Bag, prototype: object | null): Shape | undefined {
    const member = this.plans.catalog.memberFor(prototype);
    if (!member && isPlain(value) && Object.hasOwn(prototype as object, "isPrototypeOf")) return PLAIN;
    const content = member ? member.content : contentOf(value);
    if (!member && !(content && isBuiltInItself(value, content))) return undefined;
    const shape = {
      label: member?.label ?? className(prototype?.constructor),
      member,
      content,
      prototype,
      keys: new Map(),
    };
    if (!member) return shape;

    const { label, ctor } = member;
    for (const { topic, reason } of member.warnings) this.writer.lose(ctor, topic, () => reason);
    if (member.schema || member.create) return shape;
    const hidden = member.hiddenState();
    if (hidden) {
      const reason = `${label} has ${hidden}, which only its constructor can make; register it with a schema that saves that state, or with a create if it may start afresh`;
      this.#refusals.add("invalid_value", `${label} (${hidden})`, reason);
    } else if (!content) this.#checkHidden(value, shape);
    return shape;
  }

  /** Reports what is not an enumerable data property with a string as its key. A class is asked once in a save. */
  #checkHidden(value: Bag, { member, label }: Shape): void {
    for (const name of Reflect.ownKeys(value)) {
      const { enumerable, get } = Object.getOwnPropertyDescriptor(value, name) as PropertyDescriptor;
      const isSymbol = typeof name === "symbol";
      // A hidden property of a plain object, or a hidden symbol, is some library's bookkeeping.
      if (enumerable ? !isSymbol && !get : isSymbol || !member) continue;
      if (member?.ignored.includes(name as string)) continue;
      const fate = isSymbol
        ? "has a symbol as its key, and is not saved"
        : enumerable
          ? "has a getter, and would come back as its present value"
          : "is not enumerable, and is not saved";
      const fix = member
        ? `${isSymbol ? "" : "ignore it, or "}give the class a schema, or a create if it may start afresh`
        : "make it an ordinary property, or use a class";
      this.writer.lose(
        member?.ctor ?? this.plans.catalog,
        String(name),
        () => `property ${quote(name)} of ${label} ${fate}; ${fix}`,
        String(name),
      );
    }
  }

  #loseName(value: object): void {
    const { catalog } = this.plans;
    const { name, holder } = catalog.named.get(value) as Name;
    // Where the table itself is saved, that is the one thing to report.
    if (this.writer.identities.seen.has(holder)) return;
    this.writer.lose(
      catalog,
      `named ${name}`,
      () =>
        `this is ${name}, and would come back as a copy of it; list it in constants${holder ? ", as { ...TABLE } does for each entry of a table" : ""}`,
    );
  }

  #unregistered(value: object): unknown {
    const { writer, plans } = this;
    if (!(value instanceof UnknownVariant) || plans.catalog.variants.unknownTags !== "keep") {
      return this.#refusals.addUnregistered(value);
    }
    const out: Bag = { [TYPE]: value.tag };
    writer.cursor.enter(out);
    writeKeptEntries(writer, keptIn(value, writer));
    return writer.cursor.leave(out);
  }
}

function hasHoles(array: readonly unknown[]): boolean {
  for (let index = 0; index < array.length; index++)
    if (array[index] === undefined && !(index in array)) return true;
  return false;
}
