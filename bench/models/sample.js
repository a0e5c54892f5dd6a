const SYLLABLES = ["al", "bran", "cor", "dun", "el", "fay", "gor", "hil", "is", "mar", "nor", "wyn"];

function times(count, make) {
  const items = [];
  while (items.length < count) items.push(make());
  return items;
}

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
      return times(2 + random.below(4), () => random.pick(SYLLABLES)).join("");
    case "oneOf":
      return random.pick(type.values);
    case "nullable":
      return random.fraction() < 0.5 ? null : sample(type.inner, random);
    case "array":
      return times(random.below(4), () => sample(type.inner, random));
    case "family":
      return sample(random.pick(type.members), random);
    default:
      return type.fromValues(Object.values(type.fields).map((field) => sample(field, random)));
  }
}
