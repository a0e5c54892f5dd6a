import { RESERVED_KEYS } from "../../schema/wire.js";
import { escapeKey } from "../emit/helpers.js";
import { type Sample, type SampleDocument, SampleObject } from "./sample.js";

/** Higher numbers are dates or builds, not counts of migrations. */
const HIGHEST_VERSION = 200;

/**
 * The samples' roots, with the wire format's keys dealt with. In tagwire's own saves they are followed
 * and removed. Anywhere else, as in JSON Schema, they are data and are escaped.
 */
export function resolveMarkers(documents: readonly SampleDocument[]): {
  roots: Sample[];
  isEscaped: boolean;
} {
  if (documents.every(isSave)) return { roots: documents.map(followMarkers), isEscaped: false };
  for (const object of documents.flatMap(({ objects }) => objects)) {
    object.entries = new Map([...object.entries].map(([key, value]) => [escapeKey(key), value]));
  }
  return { roots: documents.map(({ root }) => root), isEscaped: true };
}

function isEnvelope(root: Sample): root is SampleObject {
  if (!(root instanceof SampleObject)) return false;
  const { entries } = root;
  const table = entries.get("$objects");
  const isEntry = (entry: Sample): boolean => entry instanceof SampleObject && entry.entries.has("$id");
  return (
    entries.size === 2 &&
    entries.has("$root") &&
    Array.isArray(table) &&
    table.length > 0 &&
    table.every(isEntry)
  );
}

/** Whether every reserved key is used just as the writer uses it for instances. */
function isSave({ root, objects }: SampleDocument): boolean {
  const ids = new Set<Sample>();
  const refs = new Set<Sample>();
  const fits = (key: string, value: Sample, { entries }: SampleObject): boolean => {
    if (key === "$ref") return entries.size === 1 && Boolean(refs.add(value));
    if (key === "$id")
      return typeof value === "string" && /^\d+$/.test(value) && !ids.has(value) && !!ids.add(value);
    const isVersion = Number.isInteger(value) && Number(value) > 1 && Number(value) <= HIGHEST_VERSION;
    return (key === "$version" || key === "$baseVersion") && isVersion;
  };
  const markersFit = objects.every(
    (object) =>
      (object === root && isEnvelope(root)) ||
      RESERVED_KEYS.every(
        (key) => !object.entries.has(key) || fits(key, object.entries.get(key) as Sample, object),
      ),
  );
  return markersFit && ids.size === refs.size && [...refs].every((ref) => ids.has(ref));
}

function followMarkers({ root, objects }: SampleDocument): Sample {
  const byId = new Map(objects.map((object) => [object.entries.get("$id"), object]));
  const followed = (value: Sample): Sample => {
    if (Array.isArray(value)) return value.map(followed);
    const ref = value instanceof SampleObject ? value.entries.get("$ref") : undefined;
    return ref === undefined ? value : (byId.get(ref) as SampleObject);
  };
  for (const object of objects) {
    const { entries } = object;
    object.version = Number(entries.get("$version") ?? 1);
    object.baseVersion = Number(entries.get("$baseVersion") ?? 1);
    object.isShared = entries.delete("$id");
    entries.delete("$version");
    entries.delete("$baseVersion");
    for (const [key, value] of entries) entries.set(key, followed(value));
  }
  const inner = root instanceof SampleObject ? root.entries.get("$root") : undefined;
  return inner === undefined ? followed(root) : inner;
}
