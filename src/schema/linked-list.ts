import { knownToAllCopies } from "../errors/copies.js";
import { TagwireError } from "../errors/error.js";

/** A place in a `LinkedList`. It stays valid until it is removed. */
export interface ListNode<T> {
  value: T;
  readonly next: ListNode<T> | null;
  readonly prev: ListNode<T> | null;
}

class Link<T> implements ListNode<T> {
  #owner: object | null;

  constructor(
    owner: object,
    public value: T,
    public prev: Link<T> | null,
    public next: Link<T> | null,
  ) {
    this.#owner = owner;
  }

  /** A foreign or removed node would corrupt both lists. */
  static of<T>(node: ListNode<T>, list: object): Link<T> {
    if (node instanceof Link && node.#owner === list) return node;
    throw new TagwireError("invalid_argument", "the node is not in this list; use one that it returned");
  }

  detach(): void {
    this.#owner = this.prev = this.next = null;
  }
}

/** A doubly linked list. Every change takes constant time. */
export class LinkedList<T> implements Iterable<T> {
  static {
    knownToAllCopies(LinkedList, "LinkedList");
  }

  // Ordinary properties, so that deep equality in users' tests sees the contents.
  private first: Link<T> | null = null;
  private last: Link<T> | null = null;
  private count = 0;

  constructor(values: Iterable<T> = []) {
    for (const value of values) this.push(value);
  }

  get head(): ListNode<T> | null {
    return this.first;
  }

  get tail(): ListNode<T> | null {
    return this.last;
  }

  get size(): number {
    return this.count;
  }

  push(value: T): ListNode<T> {
    return this.link(value, this.last, null);
  }

  unshift(value: T): ListNode<T> {
    return this.link(value, null, this.first);
  }

  pop(): T | undefined {
    return this.last ? this.remove(this.last) : undefined;
  }

  shift(): T | undefined {
    return this.first ? this.remove(this.first) : undefined;
  }

  insertAfter(node: ListNode<T>, value: T): ListNode<T> {
    const link = Link.of(node, this);
    return this.link(value, link, link.next);
  }

  insertBefore(node: ListNode<T>, value: T): ListNode<T> {
    const link = Link.of(node, this);
    return this.link(value, link.prev, link);
  }

  remove(node: ListNode<T>): T {
    const link = Link.of(node, this);
    this.join(link.prev, link.next);
    link.detach();
    this.count--;
    return link.value;
  }

  /** The nodes from head to tail. The current one may be removed meanwhile. */
  *nodes(): IterableIterator<ListNode<T>> {
    for (let node = this.first; node; ) {
      const following = node.next;
      yield node;
      node = node.next ?? (node === this.last ? null : following);
    }
  }

  *[Symbol.iterator](): IterableIterator<T> {
    for (const node of this.nodes()) yield node.value;
  }

  private link(value: T, prev: Link<T> | null, next: Link<T> | null): Link<T> {
    const link = new Link(this, value, prev, next);
    this.join(prev, link);
    this.join(link, next);
    this.count++;
    return link;
  }

  private join(prev: Link<T> | null, next: Link<T> | null): void {
    if (prev) prev.next = next;
    else this.first = next;
    if (next) next.prev = prev;
    else this.last = prev;
  }
}
