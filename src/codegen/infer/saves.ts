import {
  BASE_VERSION,
  ID,
  OBJECTS,
  REF,
  RESERVED_KEYS,
  ROOT,
  TYPE,
  VALUE,
  VERSION,
} from "../../schema/wire.js";
import { escapeKey } from "../emit/helpers.js";
import { replaceValues, type Sample, type SampleDocument, SampleObject } from "./sample.js";
import { qualifiedName } from "./tag-names.js";

/** Higher numbers are dates or builds, not counts of migrations. */
const HIGHEST_VERSION = 200;

/** Treats the wire format's keys as data, as they are in JSON Schema. Gives the root. */
export function escapeMarkers({ root, objects }: SampleDocument): Sample {
  for (const object of objects) {
    object.entries = new Map([...object.entries].map(([key, value]) => [escapeKey(key), value]));
  }
  return root;
}

function isEnvelope(root: Sample): root is SampleObject {
  if (!(root instanceof SampleObject)) return false;
  const { entries } = root;
  const table = entries.get(OBJECTS);
  const isEntry = (entry: Sample): boolean => entry instanceof SampleObject && entry.entries.has(ID);
  return (
    entries.size === 2 &&
    entries.has(ROOT) &&
    Array.isArray(table) &&
    table.length > 0 &&
    table.every(isEntry)
  );
}

/** Whether each reserved key means what it does in a save, and each reference has a target. */
export function hasOwnMarkers({ root, objects }: SampleDocument): boolean {
  const ids = new Set<Sample>();
  const refs = new Set<Sample>();
  const fits = (key: string, value: Sample, { entries }: SampleObject): boolean => {
    if (key === REF) return entries.size === 1 && Boolean(refs.add(value));
    if (key === ID) return typeof value === "string" && !ids.has(value) && Boolean(ids.add(value));
    // Json.NET writes bytes so. They can be a record, where escaping would cost the file its references.
    if (key === VALUE) return !entries.has(ID) && qualifiedName(entries.get(TYPE)) !== undefined;
    const isVersion = Number.isInteger(value) && Number(value) > 1 && Number(value) <= HIGHEST_VERSION;
    return (key === VERSION || key === BASE_VERSION) && isVersion;
  };
  const markersFit = objects.every(
    (object) =>
      (object === root && isEnvelope(root)) ||
      RESERVED_KEYS.every(
        (key) => !object.entries.has(key) || fits(key, object.entries.get(key) as Sample, object),
      ),
  );
  // Saving numbers the ids afresh, so one that may mean something outside the file has to stay data.
  const isLocal = (id: Sample): boolean =>
    /^\d+$/.test(String(id)) ||
    (refs.size > 0 && /^[\da-f]{8}(-?[\da-f]{4}){3}-?[\da-f]{12}$/i.test(String(id)));
  return markersFit && [...ids].every(isLocal) && [...refs].every((ref) => ids.has(ref));
}

/** Replaces each reference with its target, and takes the markers out. Gives the root. */
export function followMarkers({ root, objects }: SampleDocument): Sample {
  const byId = new Map(objects.map((object) => [object.entries.get(ID), object]));
  const roots = [
    root instanceof SampleObject && root.entries.has(ROOT) ? (root.entries.get(ROOT) as Sample) : root,
  ];
  replaceValues(roots, objects, (value) => {
    const ref = value instanceof SampleObject ? value.entries.get(REF) : undefined;
    return ref === undefined ? value : Object.assign(byId.get(ref) as SampleObject, { isReferredTo: true });
  });
  for (const object of objects) {
    const { entries } = object;
    object.version = Number(entries.get(VERSION) ?? 1);
    object.baseVersion = Number(entries.get(BASE_VERSION) ?? 1);
    object.isShared = entries.delete(ID);
    entries.delete(VERSION);
    entries.delete(BASE_VERSION);
  }
  return roots[0];
}
