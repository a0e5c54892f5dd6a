import type { Tag } from "../../schema/def.js";
import { typeName } from "../text/names.js";
import { singular, wordsOf } from "../text/words.js";
import { groupedBy, type SampleObject, type Site, valuesAt } from "./sample.js";
import { isCapitalised, qualifiedName } from "./tag-names.js";

const WELL_KNOWN_SHAPES = new Map([
  ["x y", "Point"],
  ["x y z", "Point3"],
  ["height width", "Size"],
  ["h w", "Size"],
  ["column line", "Position"],
  ["height width x y", "Rect"],
  ["h w x y", "Rect"],
]);

/** This many tags such as `IfStatement` show that all of them are names of classes. */
const FEWEST_COMPOUNDS = 6;

function nameAt({ key, nesting }: Site, rootName: string): string {
  if (key === "") {
    const one = singular(rootName);
    return nesting === 0 ? "Item" : one === rootName ? `${rootName}Item` : one;
  }
  const name = typeName(key.replace(/^m_|(?<=[a-z])(By[A-Z]\w*|_by_\w+)$/g, ""));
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
  const stated = names.find((name) => objects[0].entries.get("type") === name);
  if (stated && objects.every(({ entries }) => entries.size === objects[0].entries.size)) return stated;
  // A list is named for what its items are, and a single field for a role: `actors` beside `player`.
  const listed = [...places.values()]
    .flatMap(([{ site }]) => (site.nesting > 0 ? nameAt(site, rootName) : []))
    .find((name) => name !== "Child");
  const isEverywhere = names.length > 3 && names[0].length < 3;
  const shape = WELL_KNOWN_SHAPES.get([...objects[0].entries.keys()].sort().join(" "));
  return shape ?? listed ?? (isEverywhere ? "Value" : names[0]);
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

/** For each tag that is a class's whole name, the choices for that class: "G.Orc, G" is Orc, or else GOrc. */
export function ownNames(tags: readonly Tag[], namesClasses: boolean): Map<Tag, string[]> {
  const compounds = tags.filter((tag) => isCapitalised(tag) && wordsOf(String(tag)).length > 1);
  const areWhole = namesClasses || compounds.length >= FEWEST_COMPOUNDS;
  return new Map(
    tags.flatMap((tag): [Tag, string[]][] => {
      const parts = qualifiedName(tag);
      if (parts) return [[tag, [typeName(parts.name), typeName(`${parts.owner} ${parts.name}`)]]];
      const name = typeName(String(tag));
      return areWhole && isCapitalised(tag) ? [[tag, [name, `${name}Object`]]] : [];
    }),
  );
}

/** The last word of most of these names: Effect for BurnEffect and StunEffect. */
export function commonEnding(names: readonly string[]): string | undefined {
  const endings = groupedBy(names, (name) => wordsOf(name).slice(1).at(-1));
  return [...endings].find(([, some]) => some.length > 1 && some.length >= names.length * 0.75)?.[0];
}

/** "GRASS" in Tile is GrassTile, and "tilelayer" in Layer is TileLayer. */
export function subclassNames(tag: Tag, base: string): string[] {
  const own = typeName(String(tag).slice(0, 60), "Other");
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
