import { auto, t } from "tagwire";
import { verify } from "tagwire/testing";
import { expect, it } from "vitest";
import { make, saying } from "../support/exact.js";

class Terrain {
  static LAVA = new Terrain();
  heat = 9;
}
class Ship {
  floor = null;
  sprite = null;
  cargo = new Map([["ore", [1, undefined]]]);
  get width() {
    return this.sprite?.width;
  }
}

it("skips what auto ignores, also inside another schema", () => {
  const game = auto({ Ship }).register("Ship", Ship, { ignore: ["sprite"] });
  const ship = make(Ship, { sprite: { width: 3 } });
  expect(verify(game.of(Ship), ship)).toEqual([]);
  expect(verify(t.array(game), [ship, { ship }])).toEqual([]);
});

it("finds nothing in a constant of auto, and finds what a hook changes", () => {
  const game = auto({ Ship, Terrain }, { constants: { LAVA: Terrain.LAVA } });
  const ship = make(Ship, { floor: Terrain.LAVA });
  expect(verify(game, ship)).toEqual([]);
  game.register("Ship", Ship, { afterLoad: (copy) => copy.cargo.get("ore").pop() });
  expect(verify(game, ship)).toEqual([{ path: ["cargo", "ore"], message: saying(/2 items.*afterLoad/) }]);
});

it("gives the path of what auto refuses", () => {
  const ship = make(Ship, { cargo: new Map([["ore", [new Terrain()]]]) });
  expect(verify(auto({ Ship }), [ship])).toEqual([
    { path: [0, "cargo", "ore", 0], message: saying(/cannot be saved.*Terrain/) },
  ]);
});

it("says how to save what only a getter shows", () => {
  const secrets = new WeakMap();
  class Safe {
    get pin() {
      return secrets.get(this);
    }
  }
  const safe = new Safe();
  secrets.set(safe, 1234);
  expect(verify(auto({ Safe }), safe)).toEqual([{ path: ["pin"], message: saying(/give Safe a schema/) }]);
  expect(verify(auto({ Safe }).register("Safe", Safe, { ignore: ["pin"] }), safe)).toEqual([]);
});

it("compares what keep saves of an ignored part", () => {
  class Body {
    speed = { x: 0 };
    depth = 0;
  }
  class Knight {
    body = new Body();
    get depth() {
      return this.body.depth;
    }
    set depth(depth) {
      this.body.depth = depth;
    }
  }
  const knight = make(Knight, { depth: 2 });
  knight.body.speed.x = 9;
  const options = { ignore: ["body"], keep: ["depth", "body.speed.x"], create: () => new Knight() };
  const game = auto({}).register("Knight", Knight, options);
  expect(verify(game, knight, { strict: true })).toEqual([]);
  game.register("Knight", Knight, { afterLoad: (copy) => Object.assign(copy, { body: new Body() }) });
  expect(verify(game, knight)).toEqual([
    { path: ["body.speed.x"], message: saying(/is 9, but comes back as 0/) },
    { path: ["depth"], message: saying(/is 2, but comes back as 0/) },
  ]);
});

it("compares the bytes of a buffer and of a view", () => {
  class Chunk {
    cells = new ArrayBuffer(2);
    header = new DataView(new ArrayBuffer(2));
  }
  const game = auto({ Chunk });
  expect(verify(game, new Chunk(), { strict: true })).toEqual([]);
  const afterLoad = ({ cells, header }) => {
    new Uint8Array(cells)[1] = 7;
    header.setUint8(0, 9);
  };
  expect(verify(game.register("Chunk", Chunk, { afterLoad }), new Chunk())).toEqual([
    { path: ["cells", 1], message: saying(/is 0, but comes back as 7/) },
    { path: ["header", 0], message: saying(/is 0, but comes back as 9/) },
  ]);
});
