import { isEnvelope } from "../engine/plan/envelope.js";
import { decode, decodePart } from "../engine/reference/engine.js";
import { UnreadObjects } from "../engine/reference/kept.js";
import { describe } from "../errors/describe.js";
import { type PathKey, quote } from "../errors/error.js";
import { Fault, toError } from "../errors/fault.js";
import { suggest } from "../errors/suggest.js";
import { admit, type Input, toText } from "../json/encoding.js";
import { inFile } from "../json/locate.js";
import { LongNumber } from "../json/long-number.js";
import { parseDocument } from "../json/parse.js";
import { type Bag, isPlain } from "../json/value.js";
import type { Schema } from "../schema/schema.js";
import { ROOT } from "../schema/wire.js";
import { withInto } from "./into.js";
import { setupOf } from "./mapper.js";
import type { IntoOptions, Mapper, ReadOptions } from "./options.js";

/** One value in a JSON document. */
export interface JsonNode {
  /** Its key or index in its parent; undefined for the root. */
  readonly key: string | number | undefined;
  /** The keys and indexes from the root to this node. */
  readonly path: readonly (string | number)[];
  /** The JSON type of its value. */
  readonly kind: "object" | "array" | "string" | "number" | "boolean" | "null";
  /** The members of an object or the items of an array; empty for any other value. */
  readonly children: JsonNode[];
  /** Whether it has a child with this key or index. */
  has(key: string | number): boolean;
  /** The node at a key, an index or a whole path below this one. Throws if there is none. */
  get(...path: (string | number)[]): JsonNode;
  /** This node as a checked, typed value. References may lead anywhere in the document. */
  read<T>(schema: Schema<T>, options?: IntoOptions<NoInfer<T>>): T;
}

interface Document {
  read(schema: unknown, json: unknown, isRoot: boolean, into: IntoOptions<unknown> | undefined): unknown;
  /** `isWhole` says that the fault came from reading the root, and so knows of any envelope. */
  refuse(thrown: unknown, path: readonly PathKey[], isWhole?: boolean): never;
}

class Node implements JsonNode {
  readonly #document: Document;
  readonly #json: unknown;

  constructor(
    document: Document,
    json: unknown,
    readonly path: readonly PathKey[],
  ) {
    this.#document = document;
    this.#json = json;
  }

  get key(): PathKey | undefined {
    return this.path[this.path.length - 1];
  }

  get kind(): JsonNode["kind"] {
    const json = this.#json;
    if (json instanceof LongNumber) return "number";
    return json === null ? "null" : Array.isArray(json) ? "array" : (typeof json as JsonNode["kind"]);
  }

  get children(): JsonNode[] {
    return this.#keys().map((key) => this.#child(key));
  }

  has(key: PathKey): boolean {
    const json = this.#json;
    return (typeof key === "number" ? Array.isArray(json) : isPlain(json)) && Object.hasOwn(json as Bag, key);
  }

  get(...path: PathKey[]): JsonNode {
    return path.reduce((node: Node, key) => node.#child(key), this);
  }

  read<T>(schema: Schema<T>, options?: IntoOptions<T>): T {
    const isRoot = this.path.length === 0;
    try {
      return this.#document.read(schema, this.#json, isRoot, options) as T;
    } catch (thrown) {
      return this.#document.refuse(thrown, this.path, isRoot);
    }
  }

  #keys(): PathKey[] {
    const json = this.#json;
    return Array.isArray(json) ? [...json.keys()] : isPlain(json) ? Object.keys(json) : [];
  }

  #child(key: PathKey): Node {
    const path = [...this.path, key];
    if (this.has(key)) return new Node(this.#document, (this.#json as Bag)[key], path);
    const wanted = typeof key === "number" ? "array" : "object";
    if (this.kind !== wanted) {
      this.#document.refuse(
        new Fault("wrong_type", `expected an ${wanted}, got ${describe(this.#json)}`),
        this.path,
      );
    }
    const keys = this.#keys();
    const reason =
      wanted === "array"
        ? `no such index; the array has ${keys.length} items`
        : `missing key ${quote(key)}${suggest(key, keys)}`;
    return this.#document.refuse(new Fault("missing_field", reason), path);
  }
}

/**
 * Parses JSON once, to read parts of it with schemas.
 *
 * @example
 * const names = openDocument(text).get("level", "names").read(t.array(t.string));
 */
export function openDocument(
  input: Input,
  options: Omit<ReadOptions, "compile"> & { readonly mapper?: Mapper } = {},
): JsonNode {
  const { file } = options;
  const setup = setupOf(options.mapper);
  const settings = setup.settings(options);
  try {
    const text = toText(admit(input, settings.limits.bytes));
    const parsed = parseDocument(text, settings.limits.depth);
    const whole = parsed.json;
    const objects = new UnreadObjects();
    objects.add(whole);
    const isWrapped = isEnvelope(whole);
    const document: Document = {
      read(schema, json, isRoot, target) {
        const plan = setup.plan(schema);
        return withInto(plan, target, (into) =>
          isRoot
            ? decode(plan, parsed, settings, "load", into)
            : decodePart(plan, { ...parsed, json }, objects, settings, into),
        );
      },
      refuse(thrown, path, isWhole) {
        throw inFile(toError(thrown, isWrapped && !isWhole ? [ROOT, ...path] : path), file, text);
      },
    };
    return new Node(document, isWrapped ? whole[ROOT] : whole, []);
  } catch (thrown) {
    throw inFile(toError(thrown), file);
  }
}
