import type { PathKey } from "../../errors/error.js";
import { toBase64 } from "../../json/base64.js";
import { type Bag, isPlain, setOwn } from "../../json/value.js";
import { REF, VALUE, withId } from "../../schema/wire.js";
import { ITEMS, type Layout, lastUpTo, type Output } from "./output.js";

/** An array or object of the tree. Only those that hold a place outlive their writing. */
interface Node {
  readonly json: Bag;
  layout: Layout;
  /** How many values it has been given. */
  count: number;
  readonly up: Node | undefined;
  /** Its index among the values of `up`. */
  readonly index: number;
}

/** Builds a document as plain JSON. */
export class Tree implements Output {
  #node: Node = { json: [] as never, layout: ITEMS, count: 0, up: undefined, index: 0 };
  // Places come in runs within one node. An entry for each would double the garbage of a save.
  readonly #starts: number[] = [];
  readonly #runs: (Node | number)[] = [];
  #runNode: Node | undefined = undefined;
  #runOffset = 0;
  #nextPlace = 0;

  get layout(): Layout {
    return this.#node.layout;
  }

  set layout(layout: Layout) {
    this.#node.layout = layout;
  }

  open(layout: Layout, length = 0): void {
    const { form, head } = layout;
    const json = (form === "array" ? new Array(length) : {}) as Bag;
    for (let at = 0; at < head.length; at++) {
      if (layout.isAssignable) json[head[at][0]] = head[at][1];
      else setOwn(json, head[at][0], head[at][1]);
    }
    const up = this.#node;
    this.#node = { json, layout, count: 0, up, index: up.count };
  }

  add(json: unknown): void {
    const node = this.#node;
    const { layout } = node;
    const index = node.count++;
    if (layout.form === "array") (node.json as unknown as unknown[])[index] = json;
    else if (json === undefined) return;
    else if (layout.isAssignable) node.json[layout.keys[index]] = json;
    else setOwn<unknown>(node.json, layout.keys[index], json);
  }

  addBytes(bytes: Uint8Array): void {
    this.add(toBase64(bytes));
  }

  close(): void {
    const { json, layout, up } = this.#node;
    this.#node = up as Node;
    this.add(layout.form === "single" ? json[VALUE] : json);
  }

  place(): number {
    const node = this.#node;
    if (node !== this.#runNode) {
      this.#runNode = node;
      this.#runOffset = this.#nextPlace - node.count;
      this.#starts.push(this.#nextPlace);
      this.#runs.push(node, this.#runOffset);
    }
    const at = node.count + this.#runOffset;
    this.#nextPlace = at + 1;
    return at;
  }

  read(at: number): unknown {
    const [node, index] = this.#find(at);
    return node.json[keyIn(node, index)];
  }

  peek(at: number): unknown {
    return this.read(at);
  }

  keysAt(at: number): readonly string[] {
    const json = this.read(at);
    return isPlain(json) ? Object.keys(json) : [];
  }

  pathFrom(start: number, target: number): PathKey[] {
    const [top] = this.#find(start);
    const path: PathKey[] = [];
    for (let [node, index] = this.#find(target); node !== top; { index, up: node = top } = node)
      if (!node.layout.isHidden) path.push(keyIn(node, index));
    return path.reverse();
  }

  setId(at: number, id: string): void {
    const [node, index] = this.#find(at);
    const key = keyIn(node, index);
    // The key is there already, so even `__proto__` is assigned as data.
    node.json[key] = withId(node.json[key], id);
  }

  setReference(at: number, id: string): void {
    (this.read(at) as Bag)[REF] = id;
  }

  #find(at: number): [node: Node, index: number] {
    const last = this.#starts.length - 1;
    const run = 2 * (at >= this.#starts[last] ? last : lastUpTo(this.#starts, at));
    return [this.#runs[run] as Node, at - (this.#runs[run + 1] as number)];
  }
}

function keyIn({ layout }: Node, index: number): PathKey {
  return layout.form === "array" ? index : layout.keys[index];
}
