import { parse, stringify, t } from "tagwire";
import { expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { refuses } from "../../support/helpers.js";

const [move, wait] = [t.object({ x: t.int }), t.object({})];

it("t.tagged takes numbers as tags in a list of pairs", () => {
  const orders = t.array(
    t.tagged("op", [
      [0, move],
      [-1.5, wait],
      ["0", wait],
    ]),
  );
  const text = '[{"op":0,"x":2},{"op":-1.5},{"op":"0"}]';
  expect(parse(orders, text)).toStrictEqual(JSON.parse(text));
  expect(stringify(orders, JSON.parse(text))).toBe(text);
  refuses(() => parse(orders, '[{"op":"-1.5"}]'), "unknown_tag", [0, "op"]);
});

it("t.tagged takes a numeric key for the number and for the string, and each comes back as it was", () => {
  allowFallback();
  const orders = t.array(t.tagged("op", { 1: move, 2: wait, "03": wait }));
  const text = '[{"op":1,"x":2},{"op":"1","x":3},{"op":2},{"op":1,"x":4}]';
  expect(parse(orders, text)).toStrictEqual(JSON.parse(text));
  expect(stringify(orders, JSON.parse(text))).toBe(text);
  refuses(() => parse(orders, '[{"op":3}]'), "unknown_tag", [0, "op"]);
});

it("t.tagged refuses a tag that is listed twice, or is no tag", () => {
  for (const tags of [[1, 1], [Number.NaN], [true]])
    refuses(
      () =>
        t.tagged(
          "op",
          tags.map((tag) => [tag, wait]),
        ),
      "invalid_definition",
      [],
    );
});
