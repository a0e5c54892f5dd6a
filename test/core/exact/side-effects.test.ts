import { reactive } from "@vue/reactivity";
import { clone, createMapper, decode, encode, parse, registry, stringify, t } from "tagwire";
import { expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { errorOf, refuses } from "../../support/helpers.js";

it("puts back a plain field that another field's setter has replaced", () => {
  class Walker {
    path = {};
    #target = 0;
    get target() {
      return this.#target;
    }
    set target(target) {
      this.#target = target;
      this.path = {};
    }
  }
  const schema = t.class(Walker, { fields: { path: t.record(t.int), target: t.int } });
  expect(parse(schema, '{"path":{"x":1},"target":2}', { onLoss: "error" }).path).toEqual({ x: 1 });
});

it("stops filling a default once it proves to be shared, also in a later load", () => {
  const fist = { damage: 1 };
  class Hero {
    #weapon = fist;
    get weapon() {
      return this.#weapon;
    }
  }
  const schema = t.class(Hero, { fields: { weapon: t.object({ damage: t.int }) } });
  parse(schema, '{"weapon":{"damage":1}}');
  refuses(() => parse(schema, '{"weapon":{"damage":9}}'), "callback_failed", ["weapon"], /read-only/);
  expect(fist).toEqual({ damage: 1 });
});

const strict = { onLoss: "error" };

class Point {
  static made = 0;
  id = ++Point.made;
  x = 0;
}
const point = t.class(Point, { fields: { x: t.int, id: t.ignore } });

it("leaves a proxy that the constructor put around a shared argument", () => {
  class View {
    constructor(at) {
      this.at = reactive(at);
    }
  }
  const schema = t.tuple([point, t.class(View, { args: ["at"], fields: { at: point } })]);
  const [at, view] = parse(schema, '[{"$id":"1","x":1},{"at":{"$ref":"1"}}]', strict);
  expect(view.at).toBe(reactive(at));
  expect(Reflect.ownKeys(at)).toEqual(["id", "x"]);
});

it("leaves a constructor's copy that differs only in what is not saved", () => {
  class Body {
    constructor(at) {
      this.at = Object.assign(new Point(), { x: at.x });
      this.shape = { at: this.at };
    }
  }
  const body = parse(
    t.class(Body, { args: ["at"], fields: { at: point, shape: t.ignore } }),
    '{"at":{"x":1}}',
    strict,
  );
  expect(body.shape.at).toBe(body.at);
});

it("fills what a getter gives only after the fields that it depends on", () => {
  class Party {
    points = [];
    index = 0;
    get leader() {
      return this.points[this.index];
    }
  }
  const schema = t.class(Party, { fields: { points: t.array(point), leader: point, index: t.int } });
  const party = parse(
    schema,
    '{"points":[{"x":1},{"$id":"1","x":2}],"leader":{"$ref":"1"},"index":1}',
    strict,
  );
  expect(party.points.map(({ x }) => x)).toEqual([1, 2]);
});

it("waits for afterLoad before it reports a getter", () => {
  class Archer {
    get targetId() {
      return this.target?.id ?? null;
    }
    set targetId(id) {
      this.wanted = id;
    }
  }
  const fields = { targetId: t.int.nullable() };
  const afterLoad = (archer) => Object.assign(archer, { target: { id: archer.wanted } });
  expect(parse(t.class(Archer, { fields, afterLoad }), '{"targetId":3}', strict).targetId).toBe(3);
  refuses(() => parse(t.class(Archer, { fields }), '{"targetId":3}', strict), "data_loss", ["targetId"]);
});

it("refuses a long integer that an earlier option of a union would take", () => {
  const id = 10n ** 18n;
  expect(errorOf(() => stringify(t.union([t.json, t.int64]), id)).code).toBe("ambiguous_union");
  expect(errorOf(() => encode(t.union([t.string, t.int64]), id)).code).toBe("ambiguous_union");
  const schema = t.union([t.boolean, t.int64]);
  expect([decode(schema, encode(schema, id)), clone(t.union([t.string, t.int64]), id)]).toEqual([id, id]);
});

it.each([
  ["adds an item", t.array(t.int), "[1]", (list) => list.push(2)],
  ["reorders items", t.array(t.int), "[1,2]", (list) => list.reverse()],
  ["counts on an instance", point, '{"x":1}', (at) => at.x++],
  ["adds to a list inside", t.object({ all: t.set(t.int) }), '{"all":[]}', ({ all }) => all.add(1)],
])("reports a constructor that %s in its argument", (_, held, json, change) => {
  class Holder {
    constructor(readonly held) {
      change(held);
    }
  }
  const schema = t.class(Holder, { args: ["held"], fields: { held } });
  for (const _ of [1, 2])
    refuses(() => parse(schema, `{"held":${json}}`, strict), "data_loss", ["held"], /construct: false/);
});

it("reports a descendant of a branch that is registered outside it", () => {
  allowFallback();
  class Entity {}
  class Actor extends Entity {}
  class Boss extends Actor {}
  class Imp extends Actor {}
  const entities = registry(Entity).register("boss", Boss);
  entities.branch(Actor, { afterLoad() {} }).register("imp", Imp);
  expect(stringify(entities, new Imp(), strict)).toBe('{"type":"imp"}');
  refuses(() => stringify(entities, new Boss(), strict), "data_loss", [], /register it in that branch/);
});

it('gives no identity to what a converter writes under shared: "all"', () => {
  allowFallback();
  const scratch = [];
  const packed = t.convert(t.array(t.int), {
    encode: ({ x }) => Object.assign(scratch, [x]),
    decode: ([x]) => ({ x }),
  });
  expect(createMapper({ shared: "all" }).clone(t.array(packed), [{ x: 1 }, { x: 2 }])).toEqual([
    { x: 1 },
    { x: 2 },
  ]);
});
