import { Losses } from "../errors/losses.js";
import { nearest } from "../errors/suggest.js";
import type { ResolvedLimits } from "../json/limits.js";
import { setupOf } from "../mapper/mapper.js";
import type { EngineOptions, Mapper } from "../mapper/options.js";
import { unknownOptions } from "../schema/options.js";

type Options = EngineOptions & { readonly mapper?: Mapper };

const OWN_OPTIONS = ["mapper", "gzip", "backups", "recover", "summary", "readBack"];

/**
 * The limits of a call on a file or a store. A near miss such as `backup: 2` goes to `onLoss` on the way,
 * since the caller believes in a protection that is not there. The mapper checks the names of its own options.
 */
export function readOptions(options: Options): ResolvedLimits {
  const setup = setupOf(options.mapper);
  const { limits, onLoss } = setup.settings({ limits: options.limits, onLoss: options.onLoss });
  const losses = new Losses(onLoss);
  for (const name in options) {
    if (OWN_OPTIONS.includes(name) || nearest(name, OWN_OPTIONS) === undefined) continue;
    const [warning] = unknownOptions("the call", { [name]: true }, OWN_OPTIONS);
    losses.add({ ...warning, about: setup, path: () => [] });
  }
  losses.report();
  return limits;
}

/** Says something once in a process, as the call's `onLoss` directs. It never fails the call. */
export function notice(options: Options, about: object, topic: string, reason: string): void {
  const losses = new Losses(setupOf(options.mapper).settings({ onLoss: options.onLoss }).onLoss);
  losses.add({ about, topic, reason, isNotice: true, path: () => [] });
  losses.report();
}
