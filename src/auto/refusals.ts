import { isNative } from "../engine/leaves/built-in.js";
import type { Settings } from "../engine/leaves/leaf.js";
import { className } from "../errors/describe.js";
import type { ErrorCode, PathKey } from "../errors/error.js";
import { below, Fault } from "../errors/fault.js";
import { isObject, isPlain } from "../json/value.js";
import { UnknownVariant } from "../schema/unknown-variant.js";
import type { Catalog } from "./catalog.js";
import { contentOf, isBuiltInItself } from "./contents.js";

/** What the rules ask of the walk, and only when they have something to refuse or report. */
export interface Site {
  readonly settings: Settings;
  /** Run once all is walked. */
  readonly lastChecks: (() => void)[];
  /** The path of the value or object that the rules were just given. */
  pathHere(): () => PathKey[];
  lose(about: object, topic: string, reason: () => string, key?: PathKey): void;
  hasMet(object: unknown): boolean;
}

const OTHERS_SHOWN = 20;

/** What one save cannot write. The save goes on to its end, so that one error names all of it. */
export class Refusals {
  #first: [fault: Fault, subject: string, path: () => PathKey[]] | undefined;
  readonly #classes = new Set<string>();
  readonly #others = new Set<string>();
  readonly #searched = new Set<unknown>();

  constructor(
    private readonly catalog: Catalog,
    private readonly site: Site,
  ) {}

  /** `subject` names the thing in a list of others. */
  add(code: ErrorCode, subject: string, reason: string, key?: PathKey): void {
    if (!this.#classes.has(subject)) this.#others.add(subject);
    if (!this.#first) {
      const path = this.site.pathHere();
      this.#first = [new Fault(code, reason), subject, () => path().concat(key ?? [])];
      this.site.lastChecks.push(() => this.#refuse());
    }
  }

  addUnregistered(value: object): void {
    const name = nameOfClass(value);
    if (isNative(Object.getPrototypeOf(value)?.constructor) && name !== "Object") {
      const fix =
        "ignore the property that holds it, list the object in constants, or register its class with a schema";
      this.add("unregistered_class", name, `a built-in ${name} cannot be saved as it is; ${fix}`);
      return;
    }
    this.#search(value);
    const fix = "register it, ignore the property that holds it, or list the object in constants";
    this.add("unregistered_class", name, `class ${name} is not registered; ${fix}`);
  }

  /** Looks through what will not be written, by data properties alone: it may be anything, a window too. */
  #search(start: object): void {
    const { catalog } = this;
    const stack: unknown[] = [start];
    while (stack.length > 0) {
      const value = stack.pop();
      if (!isObject(value) || this.#searched.has(value) || catalog.constantNames.has(value)) continue;
      this.#searched.add(value);
      const member = catalog.memberFor(Object.getPrototypeOf(value));
      const content = contentOf(value);
      if (member?.schema || value instanceof UnknownVariant || (ArrayBuffer.isView(value) && value !== start))
        continue;
      if (!member && !isPlain(value) && !(content && isBuiltInItself(value, content)))
        this.#classes.add(nameOfClass(value));
      if (content?.holds) stack.push({ ...(content.get(value as never, this.site.settings) as object) });
      for (const name of ArrayBuffer.isView(value) ? [] : Object.keys(value).reverse()) {
        if (!member?.ignored.includes(name) && !content?.hides?.(name))
          stack.push(Object.getOwnPropertyDescriptor(value, name)?.value);
      }
    }
  }

  #refuse(): never {
    const [{ code, reason }, subject, path] = this.#first as [Fault, string, () => PathKey[]];
    const classes = [...this.#classes].filter((name) => name !== subject);
    const others = [...this.#others].filter((name) => name !== subject);
    const shown = others.length > OTHERS_SHOWN ? [...others.slice(0, OTHERS_SHOWN), "…"] : others;
    const parts = [
      reason,
      classes.length > 0 && `Not registered either: ${classes.join(", ")}`,
      others.length > 0 && `Cannot be saved either: ${shown.join(", ")}`,
    ];
    throw below(path(), new Fault(code, parts.filter(Boolean).join(". ")));
  }
}

function nameOfClass(value: object): string {
  return className(Object.getPrototypeOf(value)?.constructor);
}
