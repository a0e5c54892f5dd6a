import type { Member } from "../../auto/catalog.js";
import type { AutoWalk } from "../../auto/walk.js";
import type { Settings } from "../../engine/leaves/leaf.js";
import { mayReferTo } from "../../engine/plan/compatible.js";
import { admits } from "../../engine/plan/members.js";
import type { Field, Plan, SharedPlan, StructPlan, VariantsPlan } from "../../engine/plan/plan.js";
import { invalidDefinition } from "../../errors/error.js";
import type { Def, Tag, Variants } from "../../schema/def.js";
import { membersOf } from "../../schema/variants.js";
import { forbidsCycles } from "./cycles.js";
import {
  aliasesOf,
  commonFields,
  hasConstant,
  isRefusedByAuto,
  leafShape,
  omittedText,
  planOfKeys,
  retiredOf,
  sortedMembers,
  sparse,
  table,
  unknownTagsOf,
  versionsOf,
} from "./parts.js";
import type { Samples } from "./samples.js";
import {
  type AutoMemberShape,
  type AutoShape,
  type Fields,
  keyOfTag,
  type ObjectShape,
  type Release,
  type Shape,
  type VariantsShape,
} from "./shape.js";

/** The present schema's mapper, as far as a lock needs it. */
export interface Current {
  readonly settings: Settings;
  readonly samples: Samples | undefined;
  /** Gathers the classes whose properties go unchecked, since no sample holds them. */
  readonly unsampled: Set<Member>;
  plan(def: Def): Plan;
}

/** The bounds within which a recursive schema has to come back to itself. */
const MAX_NESTING = 200;
const MAX_TYPES = 10_000;

/** The kinds that get a name under `types`, and what makes two of them the same type. */
export function identityOf(plan: Plan): object {
  return plan.kind === "variants" || plan.kind === "custom" ? (plan as VariantsPlan).variants : plan;
}

/** `names` holds the names that types had before, so that a change leaves the rest of the lock alone. */
export function describe(
  plan: Plan,
  current: Current,
  names: ReadonlyMap<object, string> = new Map(),
): Release {
  return new Describer(current, names).release(plan);
}

interface Site {
  /** The wire key that leads here, and the type that has it. A new type is named after them. */
  readonly key: string;
  readonly owner: string;
  /** The plans of `t.lazy` on the way. */
  readonly lazies: readonly Plan[];
}

class Describer {
  readonly #names = new Map<object, string>();
  readonly #taken = new Set<string>();
  readonly #reserved: Set<string>;
  readonly #shared: SharedPlan[] = [];
  readonly #queue: [name: string, describe: () => Shape][] = [];

  constructor(
    private readonly current: Current,
    private readonly earlierNames: ReadonlyMap<object, string>,
  ) {
    this.#reserved = new Set(earlierNames.values());
  }

  /** Breadth first and in sorted order, so that names do not depend on the order of definition. */
  release(plan: Plan): Release {
    const root = this.#shape(plan, { key: "root", owner: "", lazies: [] });
    const types: [string, Shape][] = [];
    for (const [name, describe] of this.#queue) types.push([name, describe()]);
    return { root, types: table(types) };
  }

  #shape(plan: Plan, site: Site): Shape {
    const inner = (each: Plan): Shape => this.#shape(each, site);
    switch (plan.kind) {
      case "json":
        return "json";
      case "leaf":
        return leafShape(plan.def);
      case "nullable":
        return plan.empty === null ? { nullable: inner(plan.inner) } : { optional: inner(plan.inner) };
      case "list":
        return { [plan.collection]: inner(plan.inner) } as Shape;
      case "record":
        return { record: inner(plan.inner) };
      case "tuple":
        return { tuple: plan.items.map(inner) };
      case "union":
        return { union: plan.options.map(inner) };
      case "convert":
        return plan.keys
          ? ({ ...(inner(plan.inner) as object), keys: inner(planOfKeys(plan.keys)) } as Shape)
          : { converted: inner(plan.inner) };
      case "refine":
        return { refined: inner(plan.inner) };
      case "lazy":
        return this.#lazy(plan.resolve(), site);
      case "shared":
        return plan.isClass ? inner(plan.inner) : this.#sharedType(plan, site);
      case "struct":
      case "variants":
      case "custom": {
        const ref = this.#name(identityOf(plan), site, (within) => this.#body(plan, within));
        const { only, variants } = plan as VariantsPlan;
        const held = only && membersOf(variants).filter((member) => admits({ only, variants }, member));
        return sparse({ ref, only: held?.map(({ tag }) => keyOfTag(tag as Tag)).sort() }, "only");
      }
    }
  }

  #lazy(target: Plan, site: Site): Shape {
    if (site.lazies.length > MAX_NESTING || this.#queue.length > MAX_TYPES) {
      invalidDefinition(
        "a t.lazy makes a new schema each time, so a lock would never end; let it return a constant",
      );
    }
    const within = { ...site, lazies: [...site.lazies, target] };
    const isNamed = ["struct", "variants", "custom", "shared"].includes(target.kind);
    return isNamed || !site.lazies.includes(target)
      ? this.#shape(target, within)
      : { ref: this.#name(target, site, (named) => this.#shape(target, named)) };
  }

  /** Places whose schemas are alike can hold the same object, so they are one type. */
  #sharedType(plan: SharedPlan, site: Site): Shape {
    const isAlike = (other: SharedPlan): boolean =>
      JSON.stringify(other.values) === JSON.stringify(plan.values) && mayReferTo(other, plan, undefined);
    const first = this.#shared.find(isAlike) ?? plan;
    if (!this.#names.has(first)) this.#shared.push(first);
    const values = first.values && sparse({ type: first.values.type });
    return {
      ref: this.#name(first, site, (within) => ({
        shared: this.#body(first.inner, within),
        ...(values && { values }),
      })),
    };
  }

  #name(identity: object, { key, owner, lazies }: Site, describe: (site: Site) => Shape): string {
    let name = this.#names.get(identity);
    if (name !== undefined) return name;
    name = this.earlierNames.get(identity);
    if (name === undefined || this.#taken.has(name)) {
      const isFree = (each: string): boolean => !this.#taken.has(each) && !this.#reserved.has(each);
      name = [key, `${owner}.${key}`].find(isFree);
      for (let count = 2; name === undefined; count++) name = [`${key} ${count}`].find(isFree);
    }
    const site = { key, owner: name, lazies };
    this.#names.set(identity, name);
    this.#taken.add(name);
    this.#queue.push([name, () => describe(site)]);
    return name;
  }

  #body(plan: Plan, site: Site): Shape {
    if (plan.kind === "struct") return this.#object(plan, site, []);
    if (plan.kind === "custom") return this.#auto(plan as AutoWalk, site);
    return plan.kind === "variants" ? this.#variants(plan, site) : this.#shape(plan, site);
  }

  #object(plan: StructPlan, site: Site, common: readonly string[], variants?: Variants): ObjectShape {
    const { def, unknownFields } = plan;
    return sparse(
      {
        class: def.ctor && !variants ? true : undefined,
        handWritten: def.methods && true,
        aliases: variants && aliasesOf(variants, def),
        versions: versionsOf(def),
        unknownFields: unknownFields === "error" ? undefined : unknownFields,
        fields: this.#fields(
          plan,
          plan.fields.filter(({ key }) => !common.includes(key)),
          site,
        ),
      },
      "fields",
    );
  }

  #fields(owner: StructPlan, fields: readonly Field[], site: Site): Fields {
    const byKey = Object.entries(table(fields.map((field) => [field.key, field])));
    return table(
      byKey.map(([key, field]) => {
        const type = this.#shape(field.plan, { ...site, key });
        const more = sparse({
          property: field.name === key ? undefined : field.name,
          aliases: [...field.aliases].sort(),
          missing: field.optional ? ("optional" as const) : field.fallback && ("default" as const),
          omitted: omittedText(field, this.current.settings),
          acyclic: forbidsCycles(owner, field) || undefined,
        });
        return [key, Object.keys(more).length > 0 ? { type, ...more } : type];
      }),
    );
  }

  #variants(plan: VariantsPlan, site: Site): VariantsShape {
    const { variants } = plan;
    const { layout, tagKey, contentKey, base, defaultTag } = variants;
    const members = sortedMembers(variants).map(([key, def]) => [key, plan.member(def)] as const);
    const common = commonFields(members.map(([, member]) => member));
    const keys = common.map(({ key }) => key);
    return sparse(
      {
        class: base && true,
        layout,
        tag: layout === "internal" || layout === "adjacent" ? tagKey : undefined,
        content: contentKey,
        unknownTags: unknownTagsOf(variants),
        defaultTag: defaultTag === undefined ? undefined : keyOfTag(defaultTag),
        retired: retiredOf(variants),
        fields: this.#fields(members[0]?.[1], common, site),
        members: table(
          members.map(([owner, member]) => [owner, this.#object(member, { ...site, owner }, keys, variants)]),
        ),
      },
      "members",
    );
  }

  #auto({ variants, catalog }: AutoWalk, site: Site): AutoShape {
    const { samples } = this.current;
    const saved = (sortedMembers(variants) as [string, Member][]).filter(([, def]) => !isRefusedByAuto(def));
    const members = saved.map(([key, member]): [string, AutoMemberShape] => {
      const { schema, content } = member;
      if (schema) return [key, { schema: this.#shape(this.current.plan(schema), { ...site, key }) }];
      const held = samples?.propertiesOf(member);
      const properties = held && sparse(held, "always");
      const [keep, overrides] = [[...member.keep].sort(), [...member.overrides].sort()];
      return [
        key,
        sparse({ versions: versionsOf(member), content: content?.key, keep, overrides, properties }),
      ];
    });
    const { values, paths } = catalog.constants;
    // Only a sample shows which of the functions that the plugin found are ever saved.
    const held = [...(samples?.constants ?? [])].filter(
      (name) => !values.has(name) && hasConstant(catalog, name),
    );
    const unsampled = saved.filter(([, member]) => samples?.lack(member, variants));
    for (const [, member] of unsampled) this.current.unsampled.add(member);
    return sparse(
      {
        auto: true,
        constants: [...values.keys()].sort(),
        paths: [...new Set([...paths.values(), ...held])].sort(),
        retired: retiredOf(variants),
        unknownTags: unknownTagsOf(variants),
        members: table(members),
        unsampled: unsampled.map(([key]) => key),
      },
      "members",
    );
  }
}
