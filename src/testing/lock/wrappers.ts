// What stands around a value: refinements, converters and identity.
import type { Comparison } from "./compare.js";
import type { Form, Option } from "./forms.js";
import { MIGRATE, type Place } from "./place.js";
import { unwrap } from "./shape.js";

export function compareWrappers(comparison: Comparison, form: Form, option: Option, place: Place): void {
  const { subject } = place;
  if (option.refinements > form.refinements) {
    comparison.report(
      place,
      "refined",
      `${subject} has a new refinement, which old saves may fail; remove it, or ${MIGRATE}`,
    );
  }
  // Between a converter's object and a class or a collection, the schema itself says how to build the value.
  const isScalar = option.plan.kind === "leaf" && form.literal?.wire !== null;
  if (isScalar && (form.isConverted ? !option.isConverted : option.isConverted && option.isReplaced)) {
    const change = form.isConverted
      ? "was saved through a converter that is gone"
      : "was saved without the mapper's converter";
    comparison.report(
      place,
      "converter",
      `${subject} ${change}, so it would load as another value; undo that, or ${MIGRATE}`,
    );
  }
  if (!form.literal) compareIdentity(comparison, form, option, place);
}

function compareIdentity(
  comparison: Comparison,
  { shape, shares }: Form,
  { plan, shares: now }: Option,
  place: Place,
): void {
  const { subject } = place;
  const isClass = typeof shape === "object" && "class" in shape;
  const layers = shares.length + Number(isClass);
  if (now.length < layers) {
    const reason = `${subject} had identity, so old saves can hold "$id" and "$ref" there`;
    comparison.report(
      place,
      "identity",
      `${reason}; wrap it in t.shared, or keep the mapper's shared: "all"`,
    );
    return;
  }
  if (layers === 0 && now.length > 0 && (shape === "json" || unwrap(shape)[0] === "record")) {
    const reason = `${subject} now has identity, so a key "$id", "$ref" or "$value" in its old data would be taken for a link`;
    comparison.report(place, "new identity", `${reason}; accept this if its keys are never these`);
  }
  for (let at = 0; at < Math.max(layers, 1) && at < now.length; at++) {
    const [before, after] = [shares[at]?.shape.values, now[at].values];
    // A bare array still loads where `$values` is expected.
    const isBare = layers === 0 && (plan.kind === "list" || plan.kind === "tuple");
    if (before ? !after || (before.type ?? after.type) !== after.type : after && !isBare) {
      comparison.report(
        place,
        "values",
        `${subject} changed its t.values or the type given to it; restore that, or ${MIGRATE}`,
      );
    }
  }
  shares.forEach(({ shape: type, name }, at) => {
    const { inner, isClass } = now[at];
    comparison.keepsIdentity(
      type,
      isClass && inner.kind === "struct" ? (inner.def.ctor as object) : now[at],
      place,
    );
    if (name !== undefined && !comparison.names.has(now[at])) comparison.names.set(now[at], name);
  });
  if (isClass && !("members" in shape) && plan.kind === "struct")
    comparison.keepsIdentity(shape, plan.def.ctor ?? now[0], place);
}
