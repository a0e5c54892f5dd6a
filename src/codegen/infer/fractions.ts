import { allowsFraction } from "./known-formats.js";
import { eachLeaf, FRACTIONAL, type SampleObject } from "./sample.js";

/** Measures that are whole in a sample only by chance. */
const MEASURE =
  /(opacity|alpha|rotation|probability|chance|factor|scale|pivot|parallax|latitude|longitude|coordinates|bbox)[xy]?$/i;

/** One name for the keys of one measure, such as offsetX and offsetY, or width and height. */
function axisless(key: string): string {
  return key.replace(/(?<![a-zA-Z])[xyz]$|(?<=[a-z])[XYZ]$/, "*").replace(/(width|height)$/i, "#");
}

const found = new WeakMap<readonly SampleObject[], Map<string, number>>();

/** For each measure that has a fraction, the deepest nesting of arrays at which it does. */
function fractionsIn(objects: readonly SampleObject[]): Map<string, number> {
  const known = found.get(objects);
  if (known) return known;
  const byKey = new Map<string, number>();
  for (const { entries } of objects) {
    for (const [key, value] of entries) {
      eachLeaf(
        value,
        (leaf, nesting) => leaf === FRACTIONAL && byKey.set(key, Math.max(nesting, byKey.get(key) ?? 0)),
      );
    }
  }
  const byMeasure = new Map([...byKey].map(([key, nesting]) => [axisless(key), nesting]));
  found.set(objects, byMeasure);
  return byMeasure;
}

/**
 * Tells which keys of a class hold numbers rather than integers. Other classes of its `family` count
 * only for lists: a single value may well be an integer under one tag and a fraction under the next.
 */
export function fractionalKeys(
  objects: readonly SampleObject[],
  family: readonly SampleObject[],
): (key: string) => boolean {
  const [own, related] = [objects, family].map(fractionsIn);
  return (key) =>
    MEASURE.test(key) ||
    own.has(axisless(key)) ||
    (related.get(axisless(key)) ?? 0) > 0 ||
    objects.some((object) => allowsFraction(object, key));
}
