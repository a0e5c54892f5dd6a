/** The objects of `wanted`, each with its place in the order of `seen`. */
export function numbersOf(
  seen: ReadonlySet<unknown>,
  wanted: ReadonlyMap<unknown, unknown>,
): [object: unknown, number: number][] {
  const found: [unknown, number][] = [];
  let number = 0;
  // This runs once in a save, so it is never warm, and a cold `for of` allocates for each item.
  seen.forEach((object) => {
    if (wanted.has(object)) found.push([object, number]);
    number++;
  });
  return found;
}
