import { upToDate } from "../../auto/registered.js";
import type { Settings } from "../../engine/leaves/leaf.js";
import type { StructPlan } from "../../engine/plan/plan.js";
import { checkMarker } from "../../engine/reference/migrate.js";
import { Reader } from "../../engine/reference/reader.js";
import { faultOf } from "../../engine/reference/union.js";
import { quote } from "../../errors/error.js";
import type { Fault } from "../../errors/fault.js";
import type { Bag } from "../../json/value.js";
import type { StructDef, VersionDef } from "../../schema/def.js";
import { BASE_VERSION, VERSION } from "../../schema/wire.js";
import type { Comparison } from "./compare.js";
import type { Place } from "./place.js";
import type { ObjectShape, Table } from "./shape.js";

const isBranch = ({ key }: VersionDef): boolean => key !== VERSION && key !== BASE_VERSION;

/** The version from which each level migrates an object with these markers, or why it is refused. */
function migrateMarkers(
  saved: Table<number>,
  def: StructDef,
  settings: Settings,
): { starts: number[]; fault: Fault | undefined } {
  const markers = Object.fromEntries(Object.entries(saved).filter(([, version]) => version > 1));
  // The engine itself migrates the markers, with steps that only note where each level starts.
  const starts = def.versions.map(({ steps }) => steps.length + 1);
  const versions = def.versions.map((level, at) => ({
    ...level,
    steps: level.steps.map((_, step) => (old: Bag) => {
      starts[at] = Math.min(starts[at], step + 1);
      return old;
    }),
  }));
  const fault = faultOf(() =>
    upToDate(new Reader(settings), { ...def, versions }, markers, (json) => {
      for (const key of Object.keys(json)) checkMarker(def, key, json[key]);
    }),
  );
  return { starts, fault };
}

/**
 * Judges the version markers of an old object. Gives the last level whose migrations run for it, or -1.
 * `ownerId` names the registry, whose version is one matter for all its members.
 */
export function compareVersions(
  comparison: Comparison,
  saved: Table<number>,
  def: StructDef,
  place: Place,
  ownerId: string = place.id,
): number {
  const { starts, fault } = migrateMarkers(saved, def, comparison.current.settings);
  if (fault) {
    const key = String(fault.trail[0]);
    const owner = def.versions.find((level) => level.key === key)?.label ?? place.subject;
    const moved = key.startsWith(`${VERSION}.`)
      ? `, or give the branch that has them name: ${quote(key.slice(VERSION.length + 1))}`
      : "";
    comparison.report(
      key === BASE_VERSION ? { ...place, id: ownerId } : place,
      `${key} is lower`,
      `old saves have ${quote(key)}: ${saved[key] ?? "a later one"}, but ${owner} is now at a lower version; restore that version and its migrations${moved}`,
    );
  } else checkHeir(comparison, saved, def, starts, place);
  return def.versions.findLastIndex(({ steps }, at) => starts[at] <= steps.length);
}

/** After a class and its migrations move to a branch, the `$version` of its old saves must go on counting for that branch. */
function checkHeir(
  comparison: Comparison,
  saved: Table<number>,
  def: StructDef,
  starts: number[],
  place: Place,
): void {
  const { heirs } = comparison;
  const own = saved[VERSION] ?? 1;
  if (own === 1) {
    const heir = def.versions.findLast((level) => isBranch(level) && saved[level.key] > 1);
    if (heir) heirs.set(def, heir.key);
    return;
  }
  const hasOwn = def.versions.some(({ key, steps }) => key === VERSION && steps.length > 0);
  const renamed = (def as { renamedKeys?: [string, string][] }).renamedKeys ?? [];
  const wasThere = (key: string): boolean =>
    key in saved || renamed.some(([earlier, now]) => now === key && earlier in saved);
  const at = def.versions.findIndex((level) =>
    heirs.has(def)
      ? level.key === heirs.get(def) && !(saved[level.key] > 1)
      : hasOwn && isBranch(level) && level.steps.length >= own - 1 && !wasThere(level.key),
  );
  if (at < 0 || starts[at] === own) return;
  const { label } = def.versions[at];
  const reason = `old saves of ${place.subject} have "${VERSION}": ${own} from before the branch ${label} had migrations`;
  const harm = "if those came from this class, they would run again, and newer ones would be skipped";
  comparison.report(
    place,
    `${VERSION} moved`,
    `${reason}; ${harm}; put new migrations on that branch, not below it`,
  );
}

/** An old member of a registry, and what loads it now. */
export type Pairing = readonly [saved: ObjectShape, plan: StructPlan, place: Place];

/** A class that joins a branch has no marker for it, so all the branch's past migrations run on its saves. */
export function checkNewcomers(comparison: Comparison, members: readonly Pairing[]): void {
  const { settings } = comparison.current;
  const starts = members.map(
    ([saved, { def }]) => migrateMarkers(saved.versions ?? {}, def, settings).starts,
  );
  const withPast = new Set(
    members.flatMap(([, { def }], at) => def.versions.filter((_, level) => starts[at][level] > 1)),
  );
  members.forEach(([saved, { def, fields }, place], at) => {
    const branch = def.versions.find(
      (each, level) => isBranch(each) && withPast.has(each) && starts[at][level] === 1,
    );
    if (!branch) return;
    const ofBranch = fields.filter((_, index) => def.fields[index].declaredIn === branch.label);
    if (!ofBranch.every(({ key }) => Object.hasOwn(saved.fields, key))) return;
    const reason = `${def.label} joined the branch ${branch.label}, whose earlier migrations would run on saves that do not need them`;
    comparison.report(
      place,
      `joined ${branch.key}`,
      `${reason}; make those steps pass over the tag ${quote(def.tag)}, then accept this`,
    );
  });
}
