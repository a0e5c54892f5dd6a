import { auto, t } from "tagwire";
import { verify } from "tagwire/testing";
import { expect, it } from "vitest";
import { saying } from "../support/exact.js";

const LAST = 2 ** 32 - 2;

/** An array with holes that refuses to be looked at index by index. */
function sparse(items) {
  let looks = 0;
  const counted =
    (trap) =>
    (...args) => {
      if (++looks > 10_000) throw new Error("walked by its length");
      return Reflect[trap](...args);
    };
  return new Proxy(Object.assign([], items), { get: counted("get"), has: counted("has") });
}

class Board {
  cells = sparse({ 0: "a", 7: { hp: 1 }, [LAST]: "z" });
}

it("looks only at the items of an array with holes", () => {
  expect(verify(auto({ Board }), new Board())).toEqual([]);
});

it("finds an item that changed, went or came, beyond a hole", () => {
  const afterLoad = ({ cells }) => {
    cells[7].hp = 2;
    cells[1] = cells[1e8] = "new";
    delete cells[LAST];
  };
  const differences = verify(auto({}).register("Board", Board, { afterLoad }), new Board());
  expect(differences.map(({ path }) => path)).toEqual([
    ["cells", 1],
    ["cells", 1e8],
    ["cells", LAST],
    ["cells", 7, "hp"],
  ]);
});

it("does the same for one that is not saved, or that a getter makes", () => {
  class View extends Board {
    get row() {
      return sparse({ [LAST]: 1 });
    }
  }
  const view = new View();
  view.cells[1e8] = "b";
  expect(verify(t.class(View, { partial: true }), view)).toEqual([
    { path: ["cells"], message: saying(/other content/) },
  ]);
});
