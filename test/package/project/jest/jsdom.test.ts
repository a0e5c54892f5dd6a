/** @jest-environment jsdom */
import { parse, safeParse, stringify, t, toBytes } from "tagwire";
import { createStore, localStorageBackend } from "tagwire/store";
import { world, worldWith } from "./game";

it("runs where there is no TextEncoder or TextDecoder", () => {
  expect([typeof TextEncoder, typeof TextDecoder]).toEqual(["undefined", "undefined"]);
});

it.each([undefined, true, false])("saves and loads text and bytes (compile: %s)", (compile) => {
  const value = worldWith("Orléans 😀", 20_000);
  const text = stringify(world, value, { compile });
  expect(stringify(world, parse(world, text, { compile }))).toBe(text);
  expect(stringify(world, parse(world, toBytes(world, value, { compile }), { compile }))).toBe(text);
  expect(parse(world, stringify(world, worldWith("Sète")), { compile })).toStrictEqual(worldWith("Sète"));
});

it("measures text in bytes", () => {
  expect(parse(t.string, '"éé"', { limits: { bytes: 6 } })).toBe("éé");
  expect(safeParse(t.string, '"éé"', { limits: { bytes: 5 } })).toMatchObject({
    error: { code: "limit_exceeded" },
  });
  expect(() => stringify(t.string, "éé", { limits: { bytes: 5 } })).toThrow("limits.bytes");
});

it("keeps slots in localStorage", async () => {
  const slots = createStore(world, localStorageBackend("game"));
  await slots.set("first", worldWith("Orléans"));
  expect(await slots.get("first")).toStrictEqual(worldWith("Orléans"));
});
