// Most instances need no more than their keys assigned, and have the same keys as the last of their class.
import type { BuildSteps, LoadState } from "../engine/graph/pending.js";
import { ANY_SCALAR, isAsIs } from "../engine/plan/as-is.js";
import type { Reader } from "../engine/reference/reader.js";
import { isRetired } from "../engine/reference/retired.js";
import { within } from "../errors/fault.js";
import { type Bag, isIndex } from "../json/value.js";
import { ID, TYPE } from "../schema/wire.js";
import { ObjectSteps } from "./build.js";
import type { Catalog } from "./catalog.js";
import { isIgnored, type Member } from "./member.js";
import type { Plans } from "./plans.js";

/** The instances of one class that have these keys. */
export interface PlainForm {
  readonly written: readonly string[];
  /** Those of them that are no version. */
  readonly keys: readonly string[];
  readonly steps: ObjectSteps;
  /** For the last one that had to wait. */
  rest: RestSteps | undefined;
}

const NO_PARTS: unknown[] = [];

/** Optional properties give a class a few forms. The newest are kept. */
const FORMS_KEPT = 16;

/** Gives nothing for an instance that needs more than assigning. */
export function plainFormOf(catalog: Catalog, member: Member, json: Bag): PlainForm | undefined {
  const { versions, keep } = member;
  const forms = member.forms as PlainForm[];
  for (let at = 0; at < versions.length; at++) {
    const { key, steps } = versions[at];
    if (steps.length > 0 && json[key] !== steps.length + 1) return undefined;
  }
  for (let at = 0; at < forms.length; at++) if (hasKeys(json, forms[at].written)) return forms[at];
  const isPlain = !(
    member.schema ||
    member.create ||
    member.content ||
    keep.length > 0 ||
    member.hiddenState()
  );
  return isPlain ? learnForm(catalog, member, json, forms) : undefined;
}

function learnForm(catalog: Catalog, member: Member, json: Bag, forms: PlainForm[]): PlainForm | undefined {
  const written = Object.keys(json).filter((key) => key !== TYPE && key !== ID);
  const keys = written.filter(
    (key) => !member.versions.some((each) => each.key === key && each.steps.length > 0),
  );
  const isOdd = (key: string): boolean =>
    isIgnored(member, key) ||
    (key[0] === "$" ? !member.source || key[1] !== "#" : key in member.ctor.prototype);
  if (keys.some(isOdd) || (keys.length > 0 && isIndex(keys[0]))) return undefined;
  const form = { written, keys, steps: new ObjectSteps(catalog, member, undefined, keys), rest: undefined };
  if (forms.unshift(form) > FORMS_KEPT) forms.pop();
  return form;
}

function hasKeys(json: Bag, keys: readonly string[]): boolean {
  let at = 0;
  for (const key in json) if (key !== TYPE && key !== ID && key !== keys[at++]) return false;
  return at === keys.length;
}

/** Only the values that have to wait go through the linker. `read` reads a property's value. */
export function readPlainInstance(
  plans: Plans,
  reader: Reader,
  json: Bag,
  form: PlainForm,
  read: (plans: Plans, reader: Reader, json: unknown) => unknown,
): unknown {
  const { load } = reader;
  const { keys, steps } = form;
  const privateFields = steps.source?.privateFields;
  const instance = steps.make(NO_PARTS, load);
  let waiting: [indexes: number[], parts: unknown[]] | undefined;
  let index = 0;
  for (const key in json) {
    if (key !== keys[index]) continue;
    let part = json[key];
    if (!isAsIs(ANY_SCALAR, part)) {
      try {
        part = read(plans, reader, part);
      } catch (thrown) {
        if (!isRetired(thrown)) throw within(thrown, key);
        part = null;
      }
      if (load.isPending(part)) {
        if (waiting) {
          waiting[0].push(index);
          waiting[1].push(part);
        } else waiting = [[index], [part]];
        part = undefined;
      }
    }
    const field = privateFields?.[index];
    if (field) field.set(instance, part);
    else instance[key] = part;
    index++;
  }
  if (!waiting && load.purpose === "load") {
    steps.finish(instance, NO_PARTS, load);
    return instance;
  }
  const [indexes, parts] = waiting ?? [[], NO_PARTS];
  if (!form.rest?.isFor(indexes)) form.rest = new RestSteps(form, indexes);
  // `concat` gives an array of the exact size, and a large world holds one for each tile.
  return load.build(form.rest, parts.concat([instance]));
}

/** Completes an instance. The parts are the values that it lacks, and last the instance itself. */
class RestSteps implements BuildSteps {
  readonly late = "all";
  readonly runsUserCode = true;

  constructor(
    private readonly form: PlainForm,
    private readonly indexes: readonly number[],
  ) {}

  isFor(indexes: readonly number[]): boolean {
    let at = 0;
    while (at < indexes.length && indexes[at] === this.indexes[at]) at++;
    return at === indexes.length && at === this.indexes.length;
  }

  keyOf(index: number): string {
    return this.form.keys[this.indexes[index]];
  }

  make(parts: unknown[]): unknown {
    return parts[this.indexes.length];
  }

  put(instance: unknown, index: number, part: unknown): void {
    if (index === this.indexes.length) return;
    const field = this.form.steps.source?.privateFields[this.indexes[index]];
    if (field) field.set(instance as Bag, part);
    else (instance as Bag)[this.keyOf(index)] = part;
  }

  finish(instance: unknown, _: unknown[], load: LoadState): void {
    this.form.steps.finish(instance, NO_PARTS, load);
  }
}
