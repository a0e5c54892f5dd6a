import { parse, stringify, t } from "tagwire";
import { beforeEach, expect, it } from "vitest";
import { allowFallback, isCompiledRun } from "../../support/engine.js";
import { errorOf, nestingOf, reorder } from "../../support/helpers.js";

// The compiled engine writes the flat table, and leaves reading it to the reference engine.
beforeEach(allowFallback);

class Link {
  next = null;
  constructor(readonly n) {}
}
class FrozenLink {
  constructor(
    readonly n,
    readonly next,
  ) {
    Object.freeze(this);
  }
}
const chainOf = (Class, args) => {
  const schema = t.class(Class, { args, fields: { n: t.int, next: t.lazy(() => schema).nullable() } });
  return schema;
};

/** Both runs read a table with the same engine, so each takes one order of the keys. */
function savedText(schema, value) {
  const text = stringify(schema, value);
  expect(nestingOf(text)).toBeLessThanOrEqual(256);
  return isCompiledRun ? text : reorder(text);
}

it.each([
  ["assigned", chainOf(Link, ["n"]), (n, next) => Object.assign(new Link(n), { next })],
  [
    "a constructor argument of a frozen class",
    chainOf(FrozenLink, ["n", "next"]),
    (n, next) => new FrozenLink(n, next),
  ],
])("restores a chain of 1,000,000 nodes where next is %s", (_, schema, make) => {
  let head = null;
  for (let n = 1e6 - 1; n >= 0; n--) head = make(n, head);
  const text = savedText(schema, head);
  let count = 0;
  for (
    let node = parse(schema, text);
    node?.n === count && node.constructor === head.constructor;
    node = node.next
  )
    count++;
  expect(count).toBe(1e6);
});

it("restores a 512x512 grid whose tiles point to their neighbours", () => {
  class Cell {}
  const cell = t.class(Cell, { fields: { neighbours: t.array(t.lazy(() => cell)) } });
  const around = (grid, x, y) =>
    [grid[y][x + 1], grid[y + 1]?.[x], grid[y][x - 1], grid[y - 1]?.[x]].filter(Boolean);
  const grid = Array.from({ length: 512 }, () => Array.from({ length: 512 }, () => new Cell()));
  for (const [y, row] of grid.entries())
    for (const [x, each] of row.entries()) each.neighbours = around(grid, x, y);
  const text = savedText(t.grid(cell), grid);
  const copy = parse(t.grid(cell), text);
  const isRight = (each, x, y) =>
    around(copy, x, y).every((other, index) => other === each.neighbours[index]);
  expect(new Set(copy.flatMap((row, y) => row.filter((each, x) => isRight(each, x, y)))).size).toBe(
    512 * 512,
  );
});

it("restores a long doubly linked chain of shared plain objects", () => {
  const other = t.lazy(() => node).nullable();
  const node = t.shared(t.object({ prev: other, next: other }));
  const head = { prev: null, next: null };
  for (let n = 0, last = head; n < 10_000; n++, last = last.next) last.next = { prev: last, next: null };
  const text = savedText(node, head);
  let count = 0;
  for (let at = parse(node, text); at.next?.prev === at; at = at.next) count++;
  expect(count).toBe(10_000);
});

it("gives the real path of a fault far down a chain, shortened in the message", () => {
  let head = new Link("wrong");
  for (let n = 0; n < 5000; n++) head = Object.assign(new Link(n), { next: head });
  const error = errorOf(() => stringify(chainOf(Link, ["n"]), head));
  expect(error.path).toEqual([...Array(5000).fill("next"), "n"]);
  expect(error.message.length).toBeLessThan(200);
});

it("reads a long run of forward references", () => {
  const count = 200_000;
  const items = Array.from({ length: count }, (_, n) => ({
    $id: `${n}`,
    n,
    next: n + 1 < count ? { $ref: `${n + 1}` } : null,
  }));
  const list = parse(t.array(chainOf(FrozenLink, ["n", "next"])), JSON.stringify(items));
  expect(list.filter((node, n) => node.next === (list[n + 1] ?? null))).toHaveLength(count);
});
