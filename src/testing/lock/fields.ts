import type { Settings } from "../../engine/leaves/leaf.js";
import type { Field, StructPlan } from "../../engine/plan/plan.js";
import { defaultOf } from "../../engine/reference/defaults.js";
import { encode } from "../../engine/reference/encode.js";
import { decode } from "../../engine/reference/engine.js";
import { stringifyExactly } from "../../engine/reference/text.js";
import { faultOf } from "../../engine/reference/union.js";
import { formatPath, quote, shorten } from "../../errors/error.js";
import { nearest } from "../../errors/suggest.js";
import { parseDocument } from "../../json/parse.js";
import { describeField } from "../../schema/def.js";
import type { Comparison } from "./compare.js";
import { forbidsCycles } from "./cycles.js";
import { MIGRATE, type Place, TRY_A_SAVE } from "./place.js";
import { type FieldShape, type Fields, fieldsOf, type ObjectShape } from "./shape.js";
import { compareVersions } from "./versions.js";

/** An object of an old release. */
export interface Saved {
  readonly shape: ObjectShape;
  readonly id: string;
  /** For a member: its registry, and the fields that all members had. */
  readonly registry?: {
    readonly id: string;
    readonly label: string;
    readonly fields: Fields | undefined;
    readonly isClass: boolean;
  };
}

export function compareFields(comparison: Comparison, saved: Saved, plan: StructPlan, outer: Place): void {
  const { shape, registry } = saved;
  const { def, fields, indexByKey } = plan;
  const label =
    def.label === "the object" && outer.path.length > 0
      ? `the object at ${formatPath(outer.path)}`
      : def.label;
  // An instance may be shared, so it is for its own migrations to change it.
  const isClass = Boolean(def.ctor && (shape.class || registry?.isClass));
  const place = { ...outer, id: saved.id, subject: label, isMigrated: outer.isMigrated && !isClass };
  const migrated = compareVersions(comparison, shape.versions ?? {}, def, place, registry?.id);
  const migratedIn = migrated < 0 ? place.migratedIn : def.versions[migrated].label;
  comparison.migrates ||= migrated >= 0;

  /** The migrations of a level answer for the fields of that level and those above it. */
  const placeOf = (key: string, field: Field | undefined): Place => {
    const declaredIn = field && def.fields[fields.indexOf(field)].declaredIn;
    const isCommon = Object.hasOwn(registry?.fields ?? {}, key);
    const level = def.versions.findIndex(
      (each) => each.label === declaredIn || each.label === `the registry of ${declaredIn}`,
    );
    const owner = declaredIn && def.ctor ? declaredIn : registry && isCommon ? registry.label : label;
    return {
      path: [...place.path, key],
      id: `${registry && (isCommon || (level === 0 && def.ctor && !Object.hasOwn(shape.fields, key))) ? registry.id : saved.id}.${key}`,
      subject: describeField({ name: field?.name ?? key, declaredIn: owner }),
      isMigrated: place.isMigrated || (migrated >= 0 && migrated >= level),
      migratedIn,
      depth: place.depth,
    };
  };
  const whole = { ...place, isMigrated: place.isMigrated || migrated >= 0 };
  if (shape.handWritten || def.methods) {
    if (shape.handWritten && def.methods) return;
    const change = def.methods ? "from fields to toJSON" : "from toJSON to fields";
    comparison.report(whole, "toJSON", `${label} went ${change}, ${TRY_A_SAVE}`);
    return;
  }
  if (shape.unknownFields === "keep" && plan.unknownFields === "error") {
    comparison.report(
      place,
      "kept fields",
      `${label} kept unknown fields, so old saves can have any; keep unknownFields: "keep"`,
    );
  }

  const written = [...fieldsOf(registry?.fields), ...fieldsOf(shape.fields)];
  const keyOf = new Map<Field, string>();
  const gone: typeof written = [];
  for (const [key, old] of written) {
    const field = fields[indexByKey.get(key) ?? -1];
    if (!field) {
      gone.push([key, old]);
      continue;
    }
    const at = placeOf(key, field);
    const other = keyOf.get(field);
    const property = old.property ?? key;
    if (other !== undefined) {
      comparison.report(
        at,
        "merged",
        `old saves have both ${quote(other)} and ${quote(key)}, which are now one ${at.subject}; ${MIGRATE}`,
      );
    } else if (field.name !== property && fields.some(({ name }) => name === property)) {
      const reason = `the key ${quote(key)} held ${quote(property)}, and would load into ${at.subject}`;
      comparison.report(at, "moved", `${reason}; give ${quote(property)} .key(${JSON.stringify(key)})`);
    }
    if (isClass && !old.acyclic && forbidsCycles(plan, field)) {
      const reason = `${at.subject} is now needed to construct ${label}, so an old save with a cycle through it cannot be built`;
      comparison.report(
        at,
        "cycle",
        `${reason}; leave it out of args, or accept this if it never leads back`,
      );
    }
    keyOf.set(field, key);
    compareAbsence(comparison, old, field, at);
    comparison.later(old.type, field.plan, at, field.optional || field.fallback ? "value" : undefined);
  }

  const added = fields.filter((field) => !keyOf.has(field));
  compareRest(comparison, gone, added, plan.unknownFields !== "error", placeOf);
}

/** The old keys that no field reads, and the fields that no old key fills. */
function compareRest(
  comparison: Comparison,
  gone: readonly [key: string, old: FieldShape][],
  added: readonly Field[],
  isDropped: boolean,
  placeOf: (key: string, field: Field | undefined) => Place,
): void {
  const fate = isDropped ? "dropped" : "gone";
  const removal = isDropped ? "accept this" : `${MIGRATE} that drops it`;
  const unclaimed = new Set(added);
  for (const [key, old] of gone) {
    const at = placeOf(key, undefined);
    const aliases = `.aliases(${JSON.stringify(key)})`;
    const heir = heirOf(comparison, old.property ?? key, old, [...unclaimed]);
    if (!heir) {
      const fix = `if it was renamed, give the new field ${aliases}, and otherwise ${removal}`;
      // Beside a new field, its value was more likely meant to move than to go.
      comparison.report(
        at,
        fate,
        `${at.subject} is gone, but old saves have it; ${fix}`,
        isDropped && added.length === 0,
      );
      continue;
    }
    unclaimed.delete(heir);
    const now = placeOf(key, heir);
    const message =
      heir.name === (old.property ?? key)
        ? `${now.subject} was saved as ${quote(key)}, and its key is now ${quote(heir.key)}; give it ${aliases}, or restore the key or naming`
        : `${quote(key)} is gone, and ${now.subject} is new; if it was renamed, give it ${aliases}, and otherwise ${removal}`;
    // If the guess is wrong, a required heir is a second break.
    const what = heir.optional || heir.fallback ? fate : `${fate}, and ${heir.key} is required`;
    comparison.report({ ...now, id: at.id }, what, message);
  }
  for (const field of unclaimed) {
    const at = placeOf(field.key, field);
    if (field.optional || field.fallback) comparison.changes++;
    else
      comparison.report(
        at,
        "required",
        `${at.subject} is required, but old saves lack it; give it .default(…) or .optional()`,
      );
  }
}

/** The new field that an old one was probably renamed to. */
function heirOf(
  comparison: Comparison,
  property: string,
  old: FieldShape,
  added: readonly Field[],
): Field | undefined {
  const fitting = added.filter((field) => comparison.fits(old.type, field.plan));
  const isSimilar = ({ name }: Field): boolean =>
    name.toLowerCase().includes(property.toLowerCase()) || nearest(property, [name]) !== undefined;
  return (
    added.find(({ name }) => name === property) ??
    fitting.find(isSimilar) ??
    (fitting.length === 1 ? fitting[0] : undefined)
  );
}

/** A key that old saves can lack must still mean the same. */
function compareAbsence(
  comparison: Comparison,
  { missing, omitted }: FieldShape,
  field: Field,
  place: Place,
): void {
  const { subject } = place;
  if (missing === "optional" && !field.optional && !field.fallback) {
    comparison.report(
      place,
      "required",
      `${subject} was optional, so old saves can lack it; give it .default(…) or .optional()`,
    );
  }
  if (omitted === undefined || place.isMigrated || isDefault(omitted, field, comparison.current.settings))
    return;
  const fix = omitted === "null" ? "give it .default(null)" : "restore that default";
  const outcome = field.fallback || field.optional ? "load as something else" : "be missing";
  const reason = `old saves leave out ${subject} when it is ${shorten(omitted, 60)}, and it would now ${outcome}`;
  comparison.report(place, "default", `${reason}; ${fix}, or ${MIGRATE} that fills it in`);
}

/** The old default is loaded first, since its type may have become wider. */
function isDefault(text: string, field: Field, settings: Settings): boolean {
  if (!field.fallback) return false;
  const textOf = (value: unknown): string => stringifyExactly(encode(field.plan, value, settings).json);
  let isSame = false;
  faultOf(() => {
    const now = textOf(defaultOf(field, settings));
    isSame =
      now === text ||
      now === textOf(decode(field.plan, parseDocument(text, settings.limits.depth), settings));
  });
  return isSame;
}
