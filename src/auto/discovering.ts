// What `discovered` adds to an `auto`. A program without the plugin bundles none of it.
import type { LoadState } from "../engine/graph/pending.js";
import { heldIn } from "../engine/plan/undo.js";
import { quote } from "../errors/error.js";
import { fail } from "../errors/fault.js";
import type { Bag } from "../json/value.js";
import type { Ctor } from "../schema/def.js";
import {
  type Discovery,
  type PrivateField,
  type SourceFacts,
  sourceFactsOf,
} from "../schema/source-facts.js";
import { Catalog, type CatalogOptions } from "./catalog.js";
import { nameOf } from "./keys.js";
import type { Entry, Member, Source, SourceSteps } from "./member.js";
import type { Name, Named } from "./named.js";
import type { Site } from "./refusals.js";
import { OMITTED, type Property } from "./shapes.js";

export class DiscoveringCatalog extends Catalog {
  /** The class that each discovered name stood for last. */
  readonly #classes = new Map<string, Ctor>();
  #count = 0;

  constructor(options: CatalogOptions, discovery: Discovery) {
    super({}, options);
    this.discovery = discovery;
  }

  /** What `register` said of a class stands, also after a hot reload. */
  override discover(): void {
    const all = (this.discovery as Discovery).classes();
    const start = this.#count;
    this.#count = all.length;
    for (let at = start; at < all.length; at++) {
      const [name, ctor, aliases] = all[at];
      const entry = this.entries.get(ctor) ?? this.entries.get(this.#classes.get(name) as Ctor);
      this.#classes.set(name, ctor);
      const free = [name, ...aliases].filter((tag) => !this.byTag.has(tag));
      const tag = entry?.tag ?? free[0];
      const options = { ...entry?.options, aliases: [...(entry?.aliases ?? []), ...free] };
      if (tag !== undefined) this.add(tag, ctor, options, true);
    }
  }

  override namedNow(root: object): Named {
    const named = super.namedNow(root);
    const weak: [string, WeakSet<object>][] = [];
    for (const [key, value] of (this.discovery as Discovery).variables()) {
      // The entries of a large table are spared where they could not be reported.
      named.note(value, { key }, value === root || this.restored.includes(key) ? 0 : undefined);
      if ((value instanceof WeakMap || value instanceof WeakSet) && !this.restored.includes(key))
        weak.push([key, value as WeakSet<object>]);
    }
    const get = named.get.bind(named);
    if (weak.length > 0) named.get = (value) => this.#asKeyOf(weak, value as object) ?? get(value);
    return named;
  }

  /** A class with a `create` or a schema has its constructor run, which makes such entries. */
  #asKeyOf(tables: readonly [string, WeakSet<object>][], value: object): Name | undefined {
    const key = tables.find(([, table]) => table.has(value))?.[0];
    const member = key === undefined ? undefined : this.memberFor(Object.getPrototypeOf(value));
    if (key === undefined || member?.create || member?.schema) return undefined;
    const reason = `${key} has an entry for this object, which no save holds; move it into a property or a #private field or, if the game makes it again, add restored: [${quote(key)}]`;
    return { key, reason };
  }

  override sourceOf(prototype: object | null): Source | undefined {
    const facts = sourceFactsOf(prototype);
    return facts && new ClassSource(facts);
  }

  /** A subclass that a hot reload has not reached still extends the earlier class. */
  protected override entryOf(ctor: Ctor): Entry | undefined {
    return super.entryOf(ctor) ?? [...this.entries.values()].find(({ earlier }) => earlier.includes(ctor));
  }
}

class ClassSource implements Source {
  #arrows: (string | PrivateField)[] | undefined;

  constructor(readonly facts: SourceFacts) {}

  /** An arrow function that the class made for an instance is not written, since loading makes it again. */
  complete(properties: Property[], { ctor, label, ignored }: Member, site: Site): Property[] {
    const { facts } = this;
    if (!facts.blank) return properties;
    const lose = (name: string, change: string): void =>
      site.lose(ctor, `changed ${name}`, () => `the function ${quote(name)} of ${label} ${change}`);
    for (const name of this.arrows) {
      if (
        typeof name === "string" &&
        !ignored.includes(name) &&
        !properties.some((each) => each.name === name)
      )
        lose(name, "is missing here, and loading would make it; assign undefined instead of deleting it");
    }
    const unlessArrow = (object: Bag, field: string | PrivateField, value: unknown): unknown => {
      if (typeof value !== "function" || !facts.isOwnArrow(object, field, value)) return value;
      for (const key in value)
        lose(nameOfField(field), `would come back without its ${quote(key)}; keep that in the instance`);
      return OMITTED;
    };
    return [
      ...properties.map((property): Property => {
        const { name, key, get } = property;
        if (!this.arrows.includes(name)) return property;
        return { name, key, get: (object) => unlessArrow(object, name, get ? get(object) : object[name]) };
      }),
      ...facts.privateFields
        .filter(({ name }) => !ignored.includes(name))
        .map(
          (field): Property => ({
            name: field.name,
            key: field.key,
            get: (object) => unlessArrow(object, field, field.get(object)),
          }),
        ),
    ];
  }

  /** The fields that a blank instance has a function in. */
  get arrows(): (string | PrivateField)[] {
    if (!this.#arrows) {
      const blank = (this.facts.blank?.([]) ?? {}) as Bag;
      const fields = [...Object.keys(blank), ...this.facts.privateFields];
      this.#arrows = fields.filter((field) => typeof heldIn(blank, field) === "function");
    }
    return this.#arrows;
  }

  stepsFor(member: Member, keys: readonly string[]): SourceSteps {
    const { facts } = this;
    const { ctor, label, ignored, keep } = member;
    const names = keys.flatMap((key) => nameOf(key) ?? []);
    const own = names.filter(
      (name) => !(name in ctor.prototype || (name.includes(".") && keep.includes(name))),
    );
    const isLacking = (field: string | PrivateField): boolean =>
      !ignored.includes(nameOfField(field)) &&
      !(typeof field === "string" ? names.includes(field) : keys.includes(field.key));
    const initialised = [...facts.initialised, ...facts.privateFields.filter((field) => field.isInitialised)];
    const missing = member.create ? [] : initialised.filter(isLacking);

    const report = (object: Bag, load: LoadState): void => {
      for (const field of missing) {
        if (load.into?.merges && heldIn(object, field) !== undefined) continue;
        const name = nameOfField(field);
        const reason = `the save has no ${quote(name)} for ${label}, whose initialisers do not run; add it in a migration, or give the class a create`;
        load.lose(ctor, `missing ${name}`, reason, object);
      }
      for (const field of load.into && !load.into.merges && !member.create
        ? this.arrows.filter(isLacking)
        : []) {
        if (facts.isOwnArrow(object, field, heldIn(object, field))) continue;
        const name = nameOfField(field);
        const reason = `${quote(name)} of this ${label} was reassigned since the save, and its first function cannot be made again for the live object; make that a method or a module-level function`;
        load.lose(ctor, `arrow ${name}`, reason, object);
      }
    };
    return {
      privateFields: keys.map((key) => {
        if (!key.startsWith("$#")) return undefined;
        const fix = `rename or drop the key in a migration, or ignore ${quote(key.slice(1).split(":")[0])}`;
        return (
          facts.privateFields.find((field) => field.key === key) ??
          fail("unknown_field", `${label} has no such field; ${fix}`, key)
        );
      }),
      blank: (start) => facts.blank?.(own, start) as Bag | undefined,
      finish(object, load) {
        if (missing.length > 0 || load.into) report(object, load);
      },
    };
  }
}

function nameOfField(field: string | PrivateField): string {
  return typeof field === "string" ? field : field.name;
}
