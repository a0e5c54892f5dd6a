import { sValidator } from "@hono/standard-validator";
import { Hono } from "hono";
import { encode, parse, stringify, t } from "tagwire";
import * as v from "valibot";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { refuses, roundTrip } from "../support/helpers.js";
import { GrassTile, SMALL_WORLD, smallWorld, tiles, world } from "../support/tiles.js";

describe("as a Standard Schema", () => {
  it("gives the restored value, or an issue with its path", () => {
    const { version, vendor, validate } = tiles["~standard"];
    expect([version, vendor]).toEqual([1, "tagwire"]);
    expect(validate({ type: "GRASS", x: 1, y: 2 })).toStrictEqual({ value: new GrassTile(1, 2) });
    expect(validate({ type: "GRASS", x: true, y: 2 })).toEqual({
      issues: [{ message: "expected an integer, got true", path: ["x"] }],
    });
  });

  it.each([[undefined], [Symbol("a")], [() => 1], [new Map()], ['{"type":"GRASS"}']])(
    "reports %s as an issue",
    (input) => {
      expect(tiles["~standard"].validate(input).issues).toHaveLength(1);
    },
  );
});

describe("in Hono's validator", () => {
  const received = [];
  const app = new Hono()
    .post("/worlds", sValidator("json", world), (context) => {
      received.push(context.req.valid("json"));
      return context.json(encode(world, context.req.valid("json")));
    })
    .get("/days", sValidator("query", t.object({ since: t.date })), (context) =>
      context.text(String(context.req.valid("query").since.getUTCFullYear())),
    );
  const post = (body) =>
    app.request("/worlds", { method: "POST", body, headers: { "content-type": "application/json" } });

  it("hands the handler instances, with their sharing", async () => {
    expect(await (await post(SMALL_WORLD)).text()).toBe(SMALL_WORLD);
    expect(received).toStrictEqual([smallWorld()]);
    expect(received[0].river.head.value).toBe(received[0].tiles[0][1]);
  });

  it("answers a wrong body with 400, the place and the fix", async () => {
    const response = await post(SMALL_WORLD.replace("RIVER", "RIVR"));
    expect(response.status).toBe(400);
    expect((await response.json()).error).toEqual([
      { message: 'unknown tag "RIVR"; did you mean "RIVER"?', path: ["tiles", 0, 1, "type"] },
    ]);
  });

  it("reads a query", async () => {
    expect(await (await app.request("/days?since=2024-02-29")).text()).toBe("2024");
    expect((await app.request("/days?since=soon")).status).toBe(400);
  });
});

describe.each([
  {
    library: "zod",
    email: z.email("not an address"),
    scores: z.object({ scores: z.array(z.number().max(9, "too high")) }),
    recent: z.date().min(new Date(0), "too early"),
    trimmed: z.string().trim(),
    slow: z.string().refine(async () => true),
  },
  {
    library: "valibot",
    email: v.pipe(v.string(), v.email("not an address")),
    scores: v.object({ scores: v.array(v.pipe(v.number(), v.maxValue(9, "too high"))) }),
    recent: v.pipe(v.date(), v.minValue(new Date(0), "too early")),
    trimmed: v.pipe(v.string(), v.trim()),
    slow: v.pipeAsync(
      v.string(),
      v.checkAsync(async () => true),
    ),
  },
])("a $library schema", ({ email, scores, recent, trimmed, slow }) => {
  it("checks a field when saving and when loading", () => {
    const user = t.object({ email: t.string.check(email) });
    expect(roundTrip(user, { email: "a@example.com" })).toEqual({ email: "a@example.com" });
    refuses(() => stringify(user, { email: "a" }), "invalid_value", ["email"], "email: not an address");
    refuses(() => parse(user, '{"email":"a"}'), "invalid_value", ["email"], "email: not an address");
  });

  it("sees the value rather than its JSON", () => {
    expect(parse(t.date.check(recent), '"1970-01-01"')).toEqual(new Date(0));
    refuses(() => parse(t.date.check(recent), '"1969-01-01"'), "invalid_value", [], "too early");
  });

  it("describes JSON through t.standard, and its path goes on from the field's", () => {
    const game = t.object({ stats: t.standard(scores) });
    expect(roundTrip(game, { stats: { scores: [1] } })).toEqual({ stats: { scores: [1] } });
    refuses(
      () => parse(game, '{"stats":{"scores":[1,10]}}'),
      "invalid_value",
      ["stats", "scores", 1],
      "too high",
    );
  });

  it("never changes the value", () => {
    expect(roundTrip(t.standard(trimmed), " a ")).toBe(" a ");
  });

  it("is refused if it is asynchronous", () => {
    refuses(() => parse(t.string.check(slow), '"a"'), "callback_failed", [], /asynchronous/);
  });
});
