import type { Plan, StructPlan } from "../engine/plan/plan.js";
import type { Planner } from "../engine/plan/planner.js";
import type { CustomWalk } from "../engine/reference/custom.js";
import type { Reader } from "../engine/reference/reader.js";
import type { Writer } from "../engine/reference/writer.js";
import { className } from "../errors/describe.js";
import { quote } from "../errors/error.js";
import { fail, wrongType } from "../errors/fault.js";
import { type Bag, isPlain } from "../json/value.js";
import type { Ctor, Def, Tag, Variants } from "../schema/def.js";
import { UnknownVariant } from "../schema/unknown-variant.js";
import { descendsFrom, membersOf } from "../schema/variants.js";
import { TYPE } from "../schema/wire.js";
import type { Catalog, Member } from "./catalog.js";
import { Plans } from "./plans.js";
import { readObject, readValue } from "./read.js";
import { readIntoStruct } from "./tighten.js";
import { AutoWriter } from "./write.js";

/** The plan of an `auto`: of any value or, given `only`, of that class and its descendants. */
export class AutoWalk implements CustomWalk {
  readonly kind = "custom";
  readonly retires: boolean;
  readonly #plans: Plans;

  constructor(
    readonly catalog: Catalog,
    planner: Planner,
    def: Def,
    readonly only?: Ctor,
  ) {
    this.retires = catalog.retired !== undefined;
    const any = only && (planner.plan(def) as AutoWalk);
    const object: CustomWalk = {
      kind: "custom",
      expected: "an object",
      accepts: () => true,
      write: (writer, value, number) => this.#writerFor(writer).object(value as Bag, number),
      flatForm: (writer, value) => this.#writerFor(writer).flatForm(value),
      read: (reader, json) => readObject(this.#plans, reader, json as Bag),
    };
    this.#plans = any ? any.#plans : new Plans(catalog, planner, def, this, object);
  }

  get expected(): string {
    const { only } = this;
    return only
      ? `an instance of ${this.catalog.memberFor(only.prototype)?.label ?? className(only)}`
      : "any value";
  }

  get variants(): Variants {
    this.catalog.discover();
    return this.catalog.variants;
  }

  get constants(): ReadonlyMap<string, unknown> {
    return this.catalog.constants.values;
  }

  schemas(): Plan[] {
    return membersOf(this.variants).flatMap((member) => this.#plans.explicit(member as Member) ?? []);
  }

  accepts(value: unknown): boolean {
    const { only } = this;
    if (!only || value instanceof only || value instanceof UnknownVariant) return true;
    this.catalog.discover();
    // An instance from before a hot reload stands for its successor.
    return Boolean(value) && descendsFrom(this.catalog.memberFor(Object.getPrototypeOf(value))?.ctor, only);
  }

  write(writer: Writer, value: unknown, neededBy: number): void {
    if (!this.accepts(value)) wrongType(this.expected, value);
    this.#writerFor(writer).value(value, neededBy);
  }

  read(reader: Reader, json: unknown): unknown {
    this.catalog.discover();
    return this.only ? this.#readInstance(reader, json, this.only) : readValue(this.#plans, reader, json);
  }

  #readInstance(reader: Reader, json: unknown, only: Ctor): unknown {
    const tag = isPlain(json) ? (json[TYPE] as Tag) : undefined;
    const member = this.variants.byTag.get(tag as Tag);
    if (member && !descendsFrom(member.ctor, only)) {
      fail("wrong_type", `expected ${this.expected}, but ${quote(tag)} is the tag of ${member.label}`, TYPE);
    }
    // A game cannot go on with a placeholder as its whole state.
    const isRoot = json === reader.root;
    const make = ([value]: unknown[]): unknown => {
      if (isRoot && value instanceof UnknownVariant)
        fail("unknown_tag", `unknown tag ${quote(value.tag)}; register it`, TYPE);
      return this.accepts(value) ? value : wrongType(this.expected, value);
    };
    const value = readValue(this.#plans, reader, json);
    return member ? value : reader.load.build({ passesOn: true, make }, [value]);
  }

  readInto(reader: Reader, struct: StructPlan, json: Bag): unknown {
    const member = this.variants.byTag.get(json[TYPE] as Tag) as Member | undefined;
    return member && member.ctor === struct.def.ctor
      ? readIntoStruct(this.#plans, reader, member, struct, json)
      : undefined;
  }

  #writerFor(writer: Writer): AutoWriter {
    let known = writer.customState.get(this.#plans) as AutoWriter | undefined;
    if (!known) {
      known = new AutoWriter(this.#plans, writer);
      writer.customState.set(this.#plans, known);
    }
    return known;
  }
}
