import { Ajv2020 } from "ajv/dist/2020.js";
import { createMapper } from "tagwire";
import { toJsonSchema } from "tagwire/json-schema";
import { expect } from "vitest";

// Without ownProperties, Ajv finds a key such as toString on every object.
const ajv = new Ajv2020({ strict: true, ownProperties: true });

/** Goes through text, as a schema file does. */
export function validatorOf(schema, mapper?) {
  return ajv.compile(JSON.parse(JSON.stringify(toJsonSchema(schema, { mapper }))));
}

/** Asserts that the export and the loader both take each good document, and both refuse each bad one. */
export function expectVerdicts(schema, { good = [], bad = [], mapper = createMapper() }) {
  const validate = validatorOf(schema, mapper);
  const verdicts = (json) => {
    const text = JSON.stringify(json);
    return { text, valid: validate(JSON.parse(text)), loads: mapper.safeParse(schema, text).ok };
  };
  for (const json of good)
    expect(verdicts(json)).toEqual({ text: JSON.stringify(json), valid: true, loads: true });
  for (const json of bad)
    expect(verdicts(json)).toEqual({ text: JSON.stringify(json), valid: false, loads: false });
}
