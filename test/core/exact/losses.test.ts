import {
  clone,
  createMapper,
  decode,
  encode,
  parse,
  registry,
  safeParse,
  stringify,
  t,
  toBytes,
} from "tagwire";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { lossesOf, make, restored, saying } from "../../support/exact.js";
import { refuses } from "../../support/helpers.js";

const savingLoses = (schema, value) => lossesOf((options) => stringify(schema, value, options));

afterEach(() => vi.restoreAllMocks());

describe("a property that is neither listed nor ignored", () => {
  beforeEach(allowFallback);

  class Pawn {
    moved = true;
  }

  it.each([{ fields: {} }, undefined])("is reported with the options %o", (options) => {
    expect(savingLoses(t.class(Pawn, options), new Pawn())).toEqual([
      [
        ["moved"],
        saying(/"moved" of Pawn is not saved; list it in fields or privateFields, or mark it t.ignore/),
      ],
    ]);
  });

  it("is found on whichever instance has it, in any order of properties and on every save", () => {
    const pawns = t.array(registry(Pawn).register("pawn", Pawn, { fields: { moved: t.boolean } }));
    const all = Array.from({ length: 3000 }, () => new Pawn());
    expect(savingLoses(pawns, all)).toEqual([]);
    all[2998].cursed = 1;
    all[2999] = Object.assign(Object.create(Pawn.prototype), { blessed: 1, moved: true });
    for (const _ of [1, 2]) {
      expect(savingLoses(pawns, all).map(([path]) => path)).toEqual([
        [2998, "cursed"],
        [2999, "blessed"],
      ]);
    }
  });

  it("is found where an earlier instance had a function", () => {
    const pawns = t.array(t.class(Pawn, { fields: { moved: t.boolean } }));
    const all = [make(Pawn, { goal: () => 1 }), make(Pawn, { goal: 1 })];
    expect(savingLoses(pawns, all).map(([path]) => path)).toEqual([[1, "goal"]]);
  });

  it("is found deep in a chain, and inside a cycle", () => {
    class Link {
      next = this;
    }
    const link = t.class(Link, { fields: { next: t.lazy(() => link) } });
    const last = make(Link, { mark: 1 });
    const first = Array.from({ length: 500 }).reduce((next) => make(Link, { next }), last);
    expect(savingLoses(link, first)).toEqual([[[...Array(500).fill("next"), "mark"], saying(/"mark"/)]]);
  });

  it("is found when it is hidden, or has a symbol as its key", () => {
    class Vault {
      [Symbol("pin")] = 1;
      constructor() {
        Object.defineProperty(this, "gold", { value: 1, writable: true });
      }
    }
    expect(savingLoses(t.class(Vault), new Vault()).map(([path]) => path)).toEqual([
      ["gold"],
      ["Symbol(pin)"],
    ]);
  });

  it.each([stringify, toBytes, encode, clone])("is reported by every way to save (%#)", (save) => {
    refuses(() => save(t.class(Pawn), new Pawn(), { onLoss: "error" }), "data_loss", ["moved"]);
  });
});

it("says nothing of functions, ignored properties and partial classes", () => {
  class Button {
    label = "ok";
    onClick = () => this.label;
  }
  expect(restored(t.class(Button, { fields: { label: t.ignore } }), new Button()).onClick()).toBe("ok");
  expect(restored(t.class(Button, { partial: true }), make(Button, { label: "no" })).label).toBe("ok");
});

/** Each makes classes of its own, as the console hears of a class only once. */
const LOSSES = {
  saving() {
    class Pawn {
      moved = true;
    }
    const schema = t.array(t.class(Pawn));
    return (options, mapper = createMapper()) => mapper.stringify(schema, [new Pawn(), new Pawn()], options);
  },
  loading() {
    class Pawn {
      constructor(moved) {
        Object.defineProperty(this, "moved", { value: !moved });
      }
    }
    const schema = t.array(t.class(Pawn, { fields: { moved: t.boolean }, args: ["moved"] }));
    return (options, mapper = createMapper()) =>
      mapper.parse(schema, '[{"moved":true},{"moved":true}]', options);
  },
};

describe.each(Object.entries(LOSSES))("onLoss, when %s", (_, newLoss) => {
  beforeEach(allowFallback);

  it("warns once for a class and property, across calls and mappers", () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const lose = newLoss();
    lose();
    lose({ onLoss: "warn" });
    expect(warn.mock.calls).toEqual([[saying(/^tagwire: \[0\]\.moved: .*"moved" of Pawn/)]]);
    newLoss()();
    expect(warn).toHaveBeenCalledTimes(2);
  });

  it("throws, or calls a function, every time and also after a warning", () => {
    vi.spyOn(console, "warn").mockImplementation(() => {});
    const lose = newLoss();
    lose();
    for (const _ of [1, 2]) {
      refuses(() => lose({ onLoss: "error" }), "data_loss", [0, "moved"]);
      expect(lossesOf(lose)).toEqual([[[0, "moved"], saying(/Pawn/)]]);
    }
  });

  it("can be ignored without using up the warning", () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const lose = newLoss();
    lose({ onLoss: "ignore" });
    expect(warn).not.toHaveBeenCalled();
    lose();
    expect(warn).toHaveBeenCalledOnce();
  });

  it("is the mapper's unless the call has its own", () => {
    const [lose, strict] = [newLoss(), createMapper({ onLoss: "error" })];
    refuses(() => lose(undefined, strict), "data_loss", [0, "moved"]);
    expect(lose({ onLoss: "ignore" }, strict)).toBeTruthy();
  });

  it("lets a function throw the loss", () => {
    const onLoss = (loss) => {
      throw loss;
    };
    refuses(() => newLoss()({ onLoss }), "data_loss", [0, "moved"]);
  });
});

it("refuses an onLoss that does not exist", () => {
  refuses(() => stringify(t.int, 1, { onLoss: "eror" }), "invalid_argument", [], /"error"/);
});

describe("a misspelt option", () => {
  beforeEach(allowFallback);

  class Rock {}
  const typo = { feilds: {} };
  it.each([
    ["a class", t.class(Rock, typo)],
    ["a registry", registry(Rock, typo).register("rock", Rock)],
    ["a branch", registry(Rock).branch(Rock, typo).register("rock", Rock)],
    ["a member", registry(Rock).register("rock", Rock, typo)],
  ])("of %s is reported with a suggestion, by saves and by loads", (_, schema) => {
    const expected = [[[], saying(/"feilds".*"fields"/)]];
    const json = encode(schema, new Rock(), { onLoss: "ignore" });
    expect(savingLoses(schema, new Rock())).toEqual(expected);
    expect(lossesOf((options) => parse(schema, JSON.stringify(json), options))).toEqual(expected);
    expect(lossesOf((options) => decode(schema, json, options))).toEqual(expected);
  });

  it("of an object, a mapper or a call is reported too", () => {
    expect(savingLoses(t.object({}, { omitNul: true }), {})).toEqual([[[], saying(/"omitNull"/)]]);
    refuses(() => createMapper({ onLoss: "error", shard: "all" }), "data_loss", [], /"shared"/);
    expect(safeParse(t.int, "1", { onLoss: "error", lenint: true }).error.message).toMatch(/"lenient"/);
  });
});
