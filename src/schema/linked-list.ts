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

/**
 * A doubly linked list, which `t.linkedList` saves as an array. Every change takes constant time.
 *
 * @example
 * const queue = new LinkedList(["orc"]);
 * const node = queue.push("elf");
 * queue.insertBefore(node, "dwarf");
 */
export class LinkedList<T> implements Iterable<T> {
  // Ordinary properties, so that deep equality in users' tests sees the contents.
  private first: Link<T> | null = null;
  private last: Link<T> | null = null;
  private count = 0;

  constructor(values: Iterable<T> = []) {
    for (const value of values) this.push(value);
  }

  /** The first node, or null if the list is empty. */
  get head(): ListNode<T> | null {
    return this.first;
  }

  /** The last node, or null if the list is empty. */
  get tail(): ListNode<T> | null {
    return this.last;
  }

  /** The number of values. */
  get size(): number {
    return this.count;
  }

  /** Adds a value at the tail, and gives its node. */
  push(value: T): ListNode<T> {
    return this.link(value, this.last, null);
  }

  /** Adds a value at the head, and gives its node. */
  unshift(value: T): ListNode<T> {
    return this.link(value, null, this.first);
  }

  /** Removes the last value, and gives it. */
  pop(): T | undefined {
    return this.last ? this.remove(this.last) : undefined;
  }

  /** Removes the first value, and gives it. */
  shift(): T | undefined {
    return this.first ? this.remove(this.first) : undefined;
  }

  /** Adds a value after a node of this list, and gives the new node. */
  insertAfter(node: ListNode<T>, value: T): ListNode<T> {
    const link = Link.of(node, this);
    return this.link(value, link, link.next);
  }

  /** Adds a value before a node of this list, and gives the new node. */
  insertBefore(node: ListNode<T>, value: T): ListNode<T> {
    const link = Link.of(node, this);
    return this.link(value, link.prev, link);
  }

  /** Removes a node of this list, and gives its value. */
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
knownToAllCopies(LinkedList, "LinkedList");
