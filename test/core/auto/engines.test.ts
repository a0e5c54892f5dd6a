import { auto, clone, parse, stringify } from "tagwire";
import { beforeEach, describe, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { refuses } from "../../support/helpers.js";

beforeEach(allowFallback);

const strict = { onLoss: "error" };

class Vector {
  constructor(
    public x = 0,
    public y = 0,
  ) {}
  clone() {
    return new Vector(this.x, this.y);
  }
}
class WatchedVector extends Vector {
  change = () => {};
}
class Point {
  x = 1;
  observer = () => {};
}
const parts = ["Events", "Graphics", "Body", "Collider", "Pointer", "Actions"].map(
  (name) => ({ [name]: class {} })[name],
);

class Actor {
  #pos = new WatchedVector();
  #size = new Vector(1, 1);
  systems = parts.map((Part) => new Part());
  scale = new Point();
  z = 0;
  get pos() {
    return this.#pos;
  }
  set pos({ x, y }) {
    Object.assign(this.#pos, { x, y });
  }
  get size() {
    return this.#size;
  }
}
class Knight extends Actor {
  hp = 10;
}
class Paladin extends Knight {}

const ignore = Object.keys(new Actor());
const withKeep = (keep) =>
  auto({ Vector }).register("Knight", Knight, { ignore, keep, create: () => new Knight() });

function played(knight = new Knight()) {
  knight.size.x = 2;
  knight.scale.x = 3;
  return Object.assign(knight, { hp: 4, z: 5, pos: new Vector(6, 7) });
}

describe("keep", () => {
  it("saves accessors, ignored properties and paths, and assigns them after create", () => {
    const game = withKeep(["z", "pos", "size", "scale.x"]);
    const text = stringify(game, played(), strict);
    expect(text).toBe(
      '{"$type":"Knight","z":5,"hp":4,"pos":{"$type":"Vector","x":6,"y":7},"size":{"$type":"Vector","x":2,"y":1},"scale.x":3}',
    );
    const { hp, z, pos, size, scale } = parse(game, text, strict);
    expect([hp, z, pos.x, pos.y, size.x, scale.x]).toEqual([4, 5, 6, 7, 2, 3]);
    expect([pos.constructor, scale.constructor]).toEqual([WatchedVector, Point]);
  });

  it("is inherited, and added to", () => {
    const game = withKeep(["pos.x"]).register("Paladin", Paladin, {
      keep: ["z"],
      create: () => new Paladin(),
    });
    const { pos, z } = clone(game, played(new Paladin()), strict);
    expect([pos.x, pos.y, z]).toEqual([6, 0, 5]);
  });

  it("gives a setter a complete value, also in a cycle", () => {
    const text =
      '{"$id":"1","$type":"Vector","owner":{"$type":"Knight","pos":{"$ref":"1"}},"x":{"$ref":"2"},"y":{"$id":"2","at":{"$ref":"1"}}}';
    const loaded = parse(withKeep(["pos"]), text);
    expect(loaded.owner.pos.x).toBe(loaded.y);
  });

  it("advises a path where the value's class is not registered", () => {
    refuses(
      () => stringify(withKeep(["pos", "z"]).register("Knight", Knight, { keep: ["scale"] }), played()),
      "unregistered_class",
      ["scale"],
      /Point/,
    );
    const bare = auto({}).register("Knight", Knight, { ignore, keep: ["pos"], create: () => new Knight() });
    refuses(() => stringify(bare, played()), "unregistered_class", ["pos"], /keep: \["pos\.x"\]/);
  });

  it("reports a name that leads nowhere", () => {
    refuses(() => stringify(withKeep(["poss.x"]), played(), strict), "data_loss", ["poss.x"], /"poss\.x"/);
  });

  it("asks for a create where a path has no place, and replaces no method", () => {
    class Sprite {}
    const game = auto({}).register("Sprite", Sprite, { keep: ["scale.x"] });
    refuses(() => parse(game, '{"$type":"Sprite","scale.x":1}'), "invalid_value", ["scale.x"], /create/);
    refuses(() => parse(withKeep(["pos.clone"]), '{"$type":"Knight","pos.clone":1}'), "invalid_value", [
      "pos.clone",
    ]);
  });
});

describe("a class that extends an engine's", () => {
  it.each([{ Knight }, {}])(
    "is refused with the name of the base class, and advice that works",
    (classes) => {
      const save = () => stringify(auto(classes), [played()]);
      expect(save).toThrow(/^\S+ 7 unregistered classes come from Actor, the base class of Knight/);
      expect(save).toThrow("ignore: Object.keys(new Actor()), create: () => new Knight(), and keep");
      expect(save).not.toThrow(/Not registered either/);

      const game = auto({}).register("Knight", Knight, {
        ignore: Object.keys(new Actor()),
        create: () => new Knight(),
        keep: ["pos.x", "pos.y"],
      });
      const { hp, pos, systems } = clone(game, played(), strict);
      expect([hp, pos.x, pos.y, systems.length]).toEqual([4, 6, 7, 6]);
    },
  );

  it("still hears of its own unregistered classes", () => {
    class Lance {}
    class Lancer extends Actor {
      lance = new Lance();
    }
    expect(() => stringify(auto({ Lancer }), new Lancer())).toThrow(
      /from Actor.*Not registered either: Lance\b/,
    );
  });
});

describe("keep under into", () => {
  const game = withKeep(["z", "pos", "size", "scale.x"]);
  const stateOf = ({ hp, z, pos, size, scale }) => [hp, z, pos.x, pos.y, size.x, scale.x];

  it("moves the live object, and leaves the engine's parts alone", () => {
    const live = new Knight();
    const { pos, scale, systems } = live;
    parse(game, stringify(game, played()), { into: live, ...strict });
    expect(stateOf(live)).toEqual([4, 5, 6, 7, 2, 3]);
    expect([live.pos === pos, live.scale === scale, live.systems === systems]).toEqual([true, true, true]);
  });

  it("is taken back when the save is refused", () => {
    const live = new Knight();
    const failing = withKeep(["z", "pos", "size", "scale.x"]).register("Knight", Knight, {
      afterLoad: () => JSON.parse(""),
    });
    refuses(() => parse(failing, stringify(game, played()), { into: live }), "callback_failed", []);
    expect(stateOf(live)).toEqual(stateOf(new Knight()));
  });
});
