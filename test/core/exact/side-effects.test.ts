import { parse, t } from "tagwire";
import { expect, it } from "vitest";
import { refuses } from "../../support/helpers.js";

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
