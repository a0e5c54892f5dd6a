import { typeName } from "../text/names.js";
import { singular, wordsOf } from "../text/words.js";
import { groupedBy, type SampleObject, type Site, valuesAt } from "./sample.js";

const WELL_KNOWN_SHAPES = new Map([
  ["x y", "Point"],
  ["x y z", "Point3"],
  ["height width", "Size"],
  ["h w", "Size"],
  ["height width x y", "Rect"],
  ["h w x y", "Rect"],
]);

function nameAt({ key, nesting }: Site, rootName: string): string {
  if (key === "") {
    const one = singular(rootName);
    return nesting === 0 ? "Item" : one === rootName ? `${rootName}Item` : one;
  }
  const name = typeName(key.replace(/(?<=[a-z])(By[A-Z]\w*|_by_\w+)$/, ""));
  return nesting > 0 ? typeName(singular(name.replace(/(?<=.)(List|Array)$/, ""))) : name;
}

/** What to call the class of these objects, going by the fields that hold them. */
export function className(objects: readonly SampleObject[], rootName: string): string {
  const held = objects.filter(({ site }) => site.parent);
  const places = groupedBy(
    held.length > 0 ? held : objects,
    ({ site }) => `${Math.sign(site.nesting)}${site.key}`,
  );
  const names = [...new Set([...places.values()].map(([{ site }]) => nameAt(site, rootName)))];
  if (names.length === 1) return names[0];
  const [first, ...rest] = names.map(wordsOf);
  const ending = first.filter((_, index) =>
    rest.every((words) => words.slice(index - first.length).join() === first.slice(index).join()),
  );
  if (ending.length > 0) return typeName(ending.join(" "));
  // A list is named for what its items are, and a single field for a role: `actors` beside `player`.
  const listed = [...places.values()]
    .flatMap(([{ site }]) => (site.nesting > 0 ? nameAt(site, rootName) : []))
    .find((name) => name !== "Child");
  return WELL_KNOWN_SHAPES.get([...objects[0].entries.keys()].sort().join(" ")) ?? listed ?? names[0];
}

/** The tag that a field is named after, if its objects have no other: "Feature" for `features`. */
export function soleTagUnder(
  key: string,
  objects: readonly SampleObject[],
  tagKey: string,
): string | undefined {
  const held = objects.filter(({ site }) => site.parent && site.key === key);
  const [tag, ...others] = new Set(valuesAt(held, tagKey));
  const isNamedSo = typeof tag === "string" && typeName(tag) === typeName(singular(key));
  return isNamedSo && others.length === 0 ? tag : undefined;
}

/** "GRASS" in Tile is GrassTile, and "tilelayer" in Layer is TileLayer. */
export function subclassNames(tag: string | number, base: string): string[] {
  // .NET and Java write a namespace before the class, and .NET an assembly after it.
  const bare = String(tag).replace(/^(?:\w+\.){2,}(\w+)$|^(?:\w+\.)+(\w+), .*$/, "$1$2");
  const own = typeName(bare.slice(0, 60), "Other");
  if (own === base) return [`Plain${base}`];
  if (own.startsWith("_")) return [base + own.slice(1)];
  const [suffix = base] = wordsOf(base).slice(-1);
  if (own.toLowerCase().endsWith(suffix.toLowerCase()))
    return [typeName(`${own.slice(0, -suffix.length)} ${suffix}`), own + base];
  if (wordsOf(own).includes(suffix)) return [own, own + base];
  const [start = base] = wordsOf(base);
  if (own.endsWith(start)) return [own + base.slice(start.length), own + base];
  // "PointRootItem" would say nothing more than "Point".
  return /^Root|Item$/.test(base) && base !== "Item" ? [own, own + base] : [own + base];
}
