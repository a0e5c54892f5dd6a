import { CONTENDERS } from "../contenders/index.js";
import { loadSubject } from "../measure/subject.js";
import { verify } from "../measure/verify.js";

const SIDE = 8;
const MARKED_DAY = 987654;

function throws(action) {
  try {
    action();
    return false;
  } catch {
    return true;
  }
}

/** Found by trial: whether shared tiles come back shared, and whether a string for a number is refused. */
export async function probeTraits(contender) {
  const { model, write, read } = await loadSubject(contender, "world");
  const map = Object.assign(model.createValue(SIDE), { day: MARKED_DAY });
  const written = Buffer.from(write(map));
  const restored = read(written);
  verify(restored, map);
  // Text is edited after the write, which a validating writer would refuse.
  const damaged =
    CONTENDERS[contender].format === "binary"
      ? write(Object.assign(map, { day: "soon" }))
      : Buffer.from(written.toString().replace(MARKED_DAY, '"soon"'));
  return { keepsIdentity: model.keepsIdentity(restored), validates: throws(() => read(damaged)) };
}
