import fc from "fast-check";
import { LinkedList } from "tagwire";
import { expect, it } from "vitest";
import { refuses } from "../../support/helpers.js";

it("behaves as an array does under any operations", () => {
  const operation = fc.constantFrom(
    "push",
    "unshift",
    "pop",
    "shift",
    "insertAfter",
    "insertBefore",
    "remove",
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(operation, fc.nat())), (steps) => {
      const [list, model] = [new LinkedList(), []];
      for (const [name, n] of steps) {
        const index = n % model.length;
        const node = [...list.nodes()][index];
        if (name === "push" || name === "unshift") {
          list[name](n);
          model[name](n);
        } else if (name === "pop" || name === "shift") expect(list[name]()).toBe(model[name]());
        else if (node && name === "remove") expect(list.remove(node)).toBe(model.splice(index, 1)[0]);
        else if (node) model.splice(index + Number(name === "insertAfter"), 0, list[name](node, n).value);
      }
      const backwards = [];
      for (let node = list.tail; node; node = node.prev) backwards.unshift(node.value);
      expect([[...list], backwards, list.size, list.head?.value]).toEqual([
        model,
        model,
        model.length,
        model[0],
      ]);
    }),
  );
});

it("lets the current node be removed while iterating", () => {
  const list = new LinkedList([1, 2, 3, 4]);
  for (const node of list.nodes()) if (node.value !== 3) list.remove(node);
  expect([...list]).toEqual([3]);
});

it("refuses a node of another list, or a removed one", () => {
  const [list, other] = [new LinkedList([1]), new LinkedList([2])];
  refuses(() => list.remove(other.head), "invalid_argument", []);
  const node = list.head;
  list.remove(node);
  refuses(() => list.insertAfter(node, 3), "invalid_argument", []);
});
