import { below, fail } from "../../errors/fault.js";
import { isPlain } from "../../json/value.js";
import { refOf } from "../../schema/wire.js";
import { takesRefs } from "../plan/compatible.js";
import { chooseOption } from "./read-kinds.js";
import { Reader } from "./reader.js";
import type { Writer } from "./writer.js";

/** Refuses a value that would load as an earlier option of its union. */
export function checkChoices(writer: Writer): void {
  const reader = new Reader({ ...writer.settings, lenient: false }, "trial");
  reader.hasLongNumbers = writer.hasLongNumbers;
  for (const [union, written, place] of writer.choices) {
    const at = place < 0 ? writer.identities.placeOf(~place) : place;
    const json = writer.output.read(at);
    try {
      const read = chooseOption(reader, union, json);
      const isRef = isPlain(json) && refOf(json) !== undefined;
      if (read === written || (isRef && takesRefs(union.options[read]) && takesRefs(union.options[written])))
        continue;
      const reason = `the value fits option ${written + 1} of the union, but would load as option ${read + 1}`;
      fail("ambiguous_union", `${reason}; reorder them, or use t.tagged or a registry`);
    } catch (thrown) {
      throw below(writer.pathTo(at), thrown);
    }
  }
}
