import { createMapper, type JsonObject } from "tagwire";
import { type BreakingChange, breakingChanges, checkLock, lockOf } from "tagwire/testing";
import { expectError, expectType } from "tsd";
import { tiles, world } from "./model.js";

const lock = lockOf(world, { mapper: createMapper() });
expectType<JsonObject>(lock);
expectType<BreakingChange[]>(breakingChanges(lock, tiles));
expectType<readonly (string | number)[]>(breakingChanges(JSON.parse("{}"), world)[0].path);
expectType<void>(checkLock(new URL("file:///saves.lock.json"), world));
expectError(checkLock(world, "saves.lock.json"));
expectError(lockOf(world, { naming: "snake_case" }));
