import { sharedTable } from "../errors/copies.js";
import { describe } from "../errors/describe.js";
import { TagwireError } from "../errors/error.js";
import type { Bytes, Mapper, MapperOptions } from "./options.js";
import { readInput, readJson } from "./read.js";
import { Setup } from "./setup.js";
import { cloneValue, writeDocument, writeJson } from "./write.js";

const setups = new WeakMap<Mapper, Setup>();
/** Another copy of the library makes a setup of its own from these. */
const optionsOf = sharedTable<MapperOptions>("mapperOptions");

/**
 * The operations with settings of their own. Mappers never affect each other.
 *
 * @example
 * const mapper = createMapper({ onLoss: "error", shared: "all" });
 * const text = mapper.stringify(world, map);
 */
export function createMapper(mapperOptions: MapperOptions = {}): Mapper {
  const setup = new Setup(mapperOptions);
  const mapper: Mapper = {
    stringify: (schema, value, options) => writeDocument(setup, schema, value, options, false) as string,
    toBytes: (schema, value, options) => writeDocument(setup, schema, value, options, true) as Bytes,
    parse: (schema, input, options) => readInput(setup, schema, input, options) as never,
    safeParse(schema, input, options) {
      try {
        return { ok: true, value: mapper.parse(schema, input, options) };
      } catch (error) {
        return { ok: false, error: error as TagwireError };
      }
    },
    encode: (schema, value, options) => writeJson(setup, schema, value, options),
    decode: (schema, json, options) => readJson(setup, schema, json, options) as never,
    clone: (schema, value, options) => cloneValue(setup, schema, value, options) as never,
  };
  setups.set(mapper, setup);
  optionsOf.set(mapper, { ...mapperOptions });
  return mapper;
}

/** The mapper behind the top-level operations. */
export const defaultMapper: Mapper = createMapper();

/** For the features that take a `mapper` option and need more than its operations. */
export function setupOf(mapper: Mapper = defaultMapper): Setup {
  const options = optionsOf.get(mapper);
  if (options && !setups.has(mapper)) setups.set(mapper, new Setup(options));
  const setup = setups.get(mapper);
  if (setup) return setup;
  throw new TagwireError("invalid_argument", `expected a mapper from createMapper, got ${describe(mapper)}`);
}
