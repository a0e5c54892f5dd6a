import { sValidator } from "@hono/standard-validator";
import type { StandardSchemaV1 } from "@standard-schema/spec";
import { Hono } from "hono";
import { createMapper, type JsonObject, type Schema, t } from "tagwire";
import { toJsonSchema } from "tagwire/json-schema";
import { expectAssignable, expectError, expectType } from "tsd";
import * as v from "valibot";
import { z } from "zod";
import { type MapTile, tiles, type WorldMap, world } from "./model.js";

expectAssignable<StandardSchemaV1<unknown, WorldMap>>(world);
expectAssignable<StandardSchemaV1<unknown, MapTile>>(tiles);
declare const output: StandardSchemaV1.InferOutput<typeof world>;
expectType<WorldMap>(output);

new Hono().post("/", sValidator("json", world), (context) => {
  expectType<WorldMap>(context.req.valid("json"));
  return context.text("");
});

// The value is kept as it is, so its type is the checker's input.
declare const foreign: StandardSchemaV1<string, number>;
expectType<Schema<string>>(t.standard(foreign));
expectType<Schema<{ a: number }>>(t.standard(z.object({ a: z.number() })));
expectType<Schema<string[]>>(t.standard(v.array(v.string())));
expectType<Schema<string>>(t.string.check(z.email()));
expectType<Schema<Date>>(t.date.check(v.date()));
expectError(t.string.check(() => true));

expectType<JsonObject>(toJsonSchema(world));
expectType<JsonObject>(toJsonSchema(tiles, { mapper: createMapper() }));
expectError(toJsonSchema(z.string()));
