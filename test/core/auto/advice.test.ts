// Each test reads a message, does what it says, and plays on.
import { auto, clone, parse, stringify } from "tagwire";
import { beforeEach, describe, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { refuses } from "../../support/helpers.js";

beforeEach(allowFallback);

const strict = { onLoss: "error" };

class Unit {
  x = 1;
}

it("offers into for a module's map, and says that a constant's content is not saved", () => {
  const units = new Map([["a", new Unit()]]);
  const state = { units };
  const { message } = refuses(() => stringify(auto({ Unit, units }), state, strict), "data_loss", ["units"]);
  expect(message).toMatch(/into.*restored: \["units"\].*constant's content is not saved/);

  const game = auto({ Unit, units }, { restored: ["units"] });
  const text = stringify(game, state, strict);
  units.clear();
  parse(game, text, { into: state, ...strict });
  expect(units).toStrictEqual(new Map([["a", new Unit()]]));
});

it("offers into for a variable behind a getter and a setter", () => {
  let gold = 5;
  const state = {
    get gold() {
      return gold;
    },
    set gold(amount) {
      gold = amount;
    },
  };
  refuses(
    () => stringify(auto({}), state, strict),
    "data_loss",
    ["gold"],
    /; load with into and add restored: \["gold"\]/,
  );
  const game = auto({}, { restored: ["gold"] });
  const text = stringify(game, state, strict);
  gold = 0;
  parse(game, text, { into: state });
  expect(gold).toBe(5);
});

describe("an arrow function that the constructor makes", () => {
  class Archer {
    x = 1;
    reach = () => this.x + 7;
  }
  const archer = Object.assign(new Archer(), { x: 3 });
  const ignoring = (more) => auto({}).register("Archer", Archer, { ignore: ["reach"], ...more });

  it("is refused with create, into and the plugin as the fixes", () => {
    refuses(
      () => stringify(auto({ Archer }), archer),
      "wrong_type",
      ["reach"],
      /ignore.*create.*into.*plugin/,
    );
  });

  it("works with create, and with into", () => {
    expect(clone(ignoring({ create: () => new Archer() }), archer, strict).reach()).toBe(10);
    expect(parse(ignoring(), stringify(ignoring(), archer), { into: new Archer() }).reach()).toBe(10);
  });
});

it("does not ask to ignore a plain object's method, but to list its table", () => {
  const state = {
    isOn: false,
    actions: {
      toggle(of) {
        of.isOn = !of.isOn;
      },
    },
  };
  const { message } = refuses(
    () => stringify(auto({}), state),
    "wrong_type",
    ["actions", "toggle"],
    /a table that holds it/,
  );
  expect(message).not.toContain("ignore");
  const copy = clone(auto({}, { constants: { actions: state.actions } }), state, strict);
  copy.actions.toggle(copy);
  expect([copy.isOn, state.isOn]).toEqual([true, false]);
});

it("shows how to register the template of Object.create", () => {
  const template = { hp: 5, speak: () => "grr" };
  const goblin = Object.assign(Object.create(template), { x: 2 });
  const advice = 'register("Tag", Object.assign(() => {}, { prototype: template }))';
  expect(refuses(() => stringify(auto({}), [goblin]), "unregistered_class", [0]).message).toContain(advice);

  const game = auto({}).register(
    "Goblin",
    Object.assign(() => {}, { prototype: template }),
  );
  expect(stringify(game, goblin, strict)).toBe('{"$type":"Goblin","x":2}');
  const copy = clone(game, goblin);
  expect([Object.getPrototypeOf(copy) === template, copy.x, copy.hp, copy.speak()]).toEqual([
    true,
    2,
    5,
    "grr",
  ]);
});

it("says that spreading modules lost a default export", () => {
  class Wolf {}
  const [a, b] = [{ default: Unit }, { default: Wolf }];
  const pack = [new Unit(), new Wolf()];
  refuses(
    () => stringify(auto({ ...a, ...b }), pack),
    "unregistered_class",
    [0],
    /last default export.*auto\(\{ Unit,/,
  );
  expect(clone(auto({ Unit: a.default, Wolf: b.default }), pack)).toStrictEqual(pack);
});

it("calls a class with no name by its tag", () => {
  const [Nameless] = [
    class {
      #id = 1;
      id() {
        return this.#id;
      }
    },
  ];
  const game = auto({ Door: Nameless });
  refuses(() => stringify(game, new Nameless()), "invalid_value", [], /Door has #private/);
  refuses(() => parse(game.of(Nameless), "1"), "wrong_type", [], /an instance of Door/);
  const { message } = refuses(() => stringify(auto({}), new Nameless()), "unregistered_class", []);
  expect(message).toMatch(/(?<!class )an anonymous class is not registered/);
});
