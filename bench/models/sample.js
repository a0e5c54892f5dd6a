import { mapFields } from "./types.js";

const SYLLABLES = ["al", "bran", "cor", "dun", "el", "fay", "gor", "hil", "is", "mar", "nor", "wyn"];

/** A random value of the type. */
export function sample(type, random) {
  switch (type.kind) {
    case "int":
      return random.below(1000);
    case "float":
      return random.fraction() * 1000;
    case "boolean":
      return random.fraction() < 0.5;
    case "string":
      return Array.from({ length: 2 + random.below(4) }, () => random.pick(SYLLABLES)).join("");
    case "oneOf":
      return random.pick(type.values);
    case "nullable":
      return random.fraction() < 0.5 ? null : sample(type.inner, random);
    case "array":
      return Array.from({ length: random.below(4) }, () => sample(type.inner, random));
    case "family":
      return sample(random.pick(type.members), random);
    default:
      return type.fromFields(mapFields(type.fields, (field) => sample(field, random)));
  }
}
