import type { SampleObject } from "./sample.js";

/** Files that hold JSON: by that name, GeoJSON, and those of the Tiled, LDtk and Excalidraw editors. */
export const JSON_FILE = /\.(jsonc?|geojson|topojson|tmj|tsj|tj|ldtkl?|excalidraw)(\.gz)?$/i;

/** Whether it holds whatever its owner's author chose to attach, as a GeoJSON feature's `properties` does. */
export function isAttributeBag({ site: { key, nesting } }: SampleObject): boolean {
  return nesting === 0 && /^(properties|attributes|tags)$/.test(key);
}

function isTiledObject({ site: { key, parent }, entries }: SampleObject): boolean {
  return (
    key === "objects" &&
    (parent?.entries.get("type") === "objectgroup" || (entries.has("rotation") && entries.has("visible")))
  );
}

function isTiledTile({ site: { key, parent } }: SampleObject): boolean {
  return key === "tiles" && Boolean(parent?.entries.has("tilewidth") && !parent.entries.has("width"));
}

/** Places where well-known formats let users type what they like, however regular one file looks. */
export function holdsUsersText(object: SampleObject): boolean {
  return isAttributeBag(object) || isTiledObject(object) || isTiledTile(object);
}

/** Tags such as `Array<Point>` or `LocalEnum.Item` are built from users' own names, so samples never show them all. */
export function isOpenEnded(tags: readonly unknown[]): boolean {
  return tags.some((tag) => /^\w+<.+>|^(Local|Extern)Enum\./.test(String(tag)));
}

/** The dictionaries of .NET and Java, whose keys are data whatever they look like. */
export function isDictionaryName(tag: string): boolean {
  return /^[\w.]*Dictionary`2|^System\.[\w.]*(Dictionary|Hashtable|SortedList|ExpandoObject)\b|^java\.util\.[\w.$]*(Map[1N]?|Hashtable|Properties)$/.test(
    tag,
  );
}

/** Whether the format allows a fraction here. Editors write 2.0 as 2, and snap objects to whole pixels. */
export function allowsFraction(object: SampleObject, key: string): boolean {
  const { entries, site } = object;
  const valueKey = /^(_*)value$/.exec(key);
  if (valueKey) {
    const type = entries.get(`${valueKey[1]}type`);
    return typeof type === "string" && /^(Array<)?(float|double)>?$/i.test(type);
  }
  return /^(x|y|width|height)$/.test(key) && (isTiledObject(object) || /^poly(gon|line)$/.test(site.key));
}
