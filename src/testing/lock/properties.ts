// No constructor runs under `auto`, so an old save gives a class the properties that it had then.
import type { Member } from "../../auto/catalog.js";
import type { StructPlan } from "../../engine/plan/plan.js";
import { quote } from "../../errors/error.js";
import { nearest } from "../../errors/suggest.js";
import { branchVersionKey, VERSION } from "../../schema/wire.js";
import type { Comparison } from "./compare.js";
import { compareFields } from "./fields.js";
import { table } from "./parts.js";
import { MIGRATE, type Place } from "./place.js";
import type { FieldShape, Properties, Shape, Table } from "./shape.js";

/** A class that the samples of an old release held, and that today's hold too. */
export interface Sampled {
  readonly member: Member;
  readonly was: Properties;
  readonly now: Properties;
  /** The last level whose migrations run for its old saves, or -1. */
  readonly migrated: number;
  readonly place: Place;
}

const namesIn = ({ always, sometimes = [] }: Properties): string[] => [...always, ...sometimes];

function goneFrom({ was, now }: Sampled): string[] {
  return namesIn(was).filter((name) => !namesIn(now).includes(name));
}

/** The game copes without a property that some of its instances lack. */
function addedTo({ was, now }: Sampled): string[] {
  return now.always.filter((name) => !was.always.includes(name));
}

export function compareProperties(comparison: Comparison, classes: readonly Sampled[]): void {
  for (const sampled of classes) {
    const { member, was, now, migrated, place } = sampled;
    const { label, ignored, create } = member;
    const level = member.versions[migrated];
    if (level?.key === VERSION) continue;
    // The migration of a base class answers for a change to all the classes below it.
    const family = level ? classes.filter((other) => isAtOrBelow(other.member, level.key)) : [];
    const unmigrated = (changes: (each: Sampled) => string[]): string[] =>
      changes(sampled).filter((name) => !level || !family.every((other) => changes(other).includes(name)));
    const at = (name: string): Place => ({
      ...place,
      path: [...place.path, name],
      id: `${place.id}.${name}`,
      migratedIn: level?.label,
    });

    const gone = unmigrated(goneFrom).filter(
      (name) => !ignored.includes(name.replace(/^(#.*):\d+$/, "$1")) && !mentions(create, name),
    );
    const added = new Set(create ? [] : unmigrated(addedTo));
    const fresh = new Set(namesIn(now).filter((name) => !namesIn(was).includes(name)));
    for (const name of gone) {
      const heir =
        nearest(name, [...fresh]) ?? (gone.length === 1 && fresh.size === 1 ? [...fresh][0] : undefined);
      const candidates = (heir === undefined ? [...fresh] : [heir]).map(quote).join(" or ");
      const fixes = [
        candidates && `if it was renamed to ${candidates}, ${MIGRATE} that moves it`,
        "if it was removed, name it in ignore",
        !was.always.includes(name) && "if it is still in use, add a sample that has it",
      ];
      const reason = `property ${quote(name)} of ${label} is gone, but old saves have it`;
      comparison.report(at(name), "gone", [reason, ...fixes.filter(Boolean)].join("; "));
    }
    for (const name of added) {
      const change = fresh.has(name)
        ? "is new, so old saves load"
        : "is now always set, but old saves can load";
      const reason = `property ${quote(name)} of ${label} ${change} without it`;
      comparison.report(at(name), "new", `${reason}; ${MIGRATE} that sets it, or give ${label} a create`);
    }
  }
}

/** Samples show no types, and a union of nothing fits every one. */
const ANY_TYPE: Shape = { union: [] };

/** For a class that got a schema, which reads its earlier saves by the names of their properties. */
export function compareWithFields(
  comparison: Comparison,
  was: Properties,
  versions: Table<number>,
  member: Member,
  struct: StructPlan,
  place: Place,
): void {
  if (struct.def.methods) return;
  const passedOver = [...member.ignored, ...struct.def.ignored, struct.def.tagKey];
  const fields = namesIn(was).flatMap((property): [string, FieldShape][] => {
    const field = struct.fields.find(({ name }) => name === property);
    if (!field && passedOver.includes(property)) return [];
    const missing = was.always.includes(property) ? undefined : "optional";
    return [[field?.key ?? property, { type: ANY_TYPE, property, missing }]];
  });
  compareFields(comparison, { shape: { versions, fields: table(fields) }, id: place.id }, struct, place);
}

function isAtOrBelow({ tag, versions }: Member, branchKey: string): boolean {
  return branchVersionKey(String(tag)) === branchKey || versions.some(({ key }) => key === branchKey);
}

/** A `create` can move an old property only if it reads it. */
function mentions(create: unknown, name: string): boolean {
  return (
    typeof create === "function" &&
    create.length > 0 &&
    String(create)
      .split(/[^\p{L}\d_$#]+/u)
      .includes(name)
  );
}
