import fc from "fast-check";
import { encode, safeParse } from "tagwire";
import { toJsonSchema } from "tagwire/json-schema";
import { expect, it } from "vitest";
import { anySchemaAndValue } from "../support/arbitraries.js";
import { anyGraph, vertexSchema } from "../support/graphs.js";
import { validatorOf } from "./ajv.js";

/** Refusals that the shape of a document decides, as against its ids, versions or refinements. */
const SHAPE_CODES = ["wrong_type", "missing_field", "unknown_field", "missing_tag", "unknown_tag"];

/** A copy in which one value is replaced, or left out if the replacement is undefined. */
function damaged(json, pick, replacement) {
  let count = 0;
  JSON.stringify(json, (_, value) => {
    count++;
    return value;
  });
  let countdown = pick % count;
  return JSON.stringify(json, (_, value) => (countdown-- === 0 ? replacement : value)) ?? "null";
}

/** Ajv throws on a key with half a surrogate pair, and does not miss a required key that is empty. */
function ajvTakesKeys(json) {
  return Object.entries(json).every(
    ([key, part]) => key !== "" && key.isWellFormed() && (Object(part) !== part || ajvTakesKeys(part)),
  );
}

const anyDamage = fc.tuple(
  fc.noBias(fc.nat(1000)),
  fc.constantFrom(undefined, null, true, 1.5, 3, "#", [], [[]], {}, { extra: 1 }),
);

it("accepts all that is written, and refuses a wrong shape as the loader does", () => {
  let refused = 0;
  fc.assert(
    fc.property(anySchemaAndValue, fc.array(anyDamage, { minLength: 8 }), ({ schema, value }, damages) => {
      fc.pre(ajvTakesKeys(toJsonSchema(schema)));
      const validate = validatorOf(schema);
      const json = encode(schema, value);
      expect(validate(json), JSON.stringify([json, validate.errors])).toBe(true);
      for (const text of damages.map((damage) => damaged(json, ...damage))) {
        const { ok, error } = safeParse(schema, text, { compile: false });
        const valid = validate(JSON.parse(text));
        if (ok) expect(valid || isOlder(validate.errors), text).toBe(true);
        else if (SHAPE_CODES.includes(error.code)) {
          expect(valid, `${text}: ${error.message}`).toBe(false);
          refused++;
        }
      }
    }),
    { numRuns: Number(process.env.TAGWIRE_RUNS ?? 150) },
  );
  expect(refused).toBeGreaterThan(100);
});

/** Without its marker, or the content that holds it, an object is of version 1, which loads and is not described. */
function isOlder(errors) {
  return errors.some(({ params }) => ["$version", "$version.1", "data"].includes(params.missingProperty));
}

it.each([{}, { content: "data" }, { layout: "external" }, { layout: "array" }])(
  "accepts any graph in the layout %j",
  (layout) => {
    const schema = vertexSchema(layout);
    const validate = validatorOf(schema);
    fc.assert(
      fc.property(anyGraph(), (all) => {
        expect(validate(encode(schema, all.at(-1))), JSON.stringify(validate.errors)).toBe(true);
      }),
      { numRuns: 30 },
    );
  },
);
