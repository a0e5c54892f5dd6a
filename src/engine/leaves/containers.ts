// The one list of built-in containers. Whatever compares, fills or searches values by reflection asks here,
// and each table that needs an entry for every container is typed by `ContainerKind`.
import { isIndex, isObject, isPlain } from "../../json/value.js";
import { LinkedList } from "../../schema/linked-list.js";
import { isBuiltIn, isOfSubclass, typedArrayName } from "./built-in.js";

/** An object whose content is in no ordinary property. */
export interface Container {
  is(value: object): boolean;
  /** Other values, a Map's `[key, value]` pairs, or mere numbers. */
  readonly holds: "items" | "pairs" | "numbers";
  /** It may be the container itself, or a view of it. An array may have holes. */
  contentOf(container: never): readonly unknown[];
  /** Replaces the content, and tells whether that fitted. */
  refill(container: never, content: never): boolean;
  /** The memory that it is, or is a view of. */
  bytesOf?(container: never): Uint8Array;
  /** Whether an own property is the content, or its workings. */
  hides?(name: string): boolean;
}

/** A subclass may override `set` or its iterator, whereas a proxy such as Vue's answers to its own methods alone. */
function methodsOf<T extends object>(value: T, ctor: { prototype: T } & (new () => T)): T {
  return isOfSubclass(value, ctor) ? ctor.prototype : value;
}

function bytesIn({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** A container of a fixed size, whose numbers show through `view`. */
function binary(is: Container["is"], view: (container: never) => ArrayBufferView): Container {
  return {
    bytesOf: (container) => bytesIn(view(container)),
    is,
    holds: "numbers",
    hides: isIndex,
    contentOf: view as never,
    refill(container, content: Uint8Array) {
      const target = view(container) as Uint8Array;
      if (target.length === content.length) target.set(content);
      return target.length === content.length;
    },
  };
}

/** In any realm. */
function hasTag(name: string): Container["is"] {
  const tag = `[object ${name}]`;
  return (value) => Object.prototype.toString.call(value) === tag;
}

const ALL = {
  array: {
    is: Array.isArray,
    holds: "items",
    hides: isIndex,
    contentOf: (array: unknown[]) => array,
    refill(array: unknown[], items: unknown[]) {
      array.length = 0;
      for (let index = 0; index in items; index++) array[index] = items[index];
      if (array.length === items.length) return true;
      // Counting through the holes could take minutes. The greatest length keeps V8 from giving each a slot.
      array.length = 2 ** 32 - 1;
      Object.assign(array, items).length = items.length;
      return true;
    },
  },
  map: {
    is: (value) => isBuiltIn(value, Map),
    holds: "pairs",
    contentOf: (map: Map<unknown, unknown>) => [...methodsOf(map, Map).entries.call(map)],
    refill(map: Map<unknown, unknown>, pairs: [unknown, unknown][]) {
      const { clear, set } = methodsOf(map, Map);
      clear.call(map);
      for (const [key, value] of pairs) set.call(map, key, value);
      return Reflect.get(methodsOf(map, Map), "size", map) === pairs.length;
    },
  },
  set: {
    is: (value) => isBuiltIn(value, Set),
    holds: "items",
    contentOf: (set: Set<unknown>) => [...methodsOf(set, Set).values.call(set)],
    refill(set: Set<unknown>, items: unknown[]) {
      const { clear, add } = methodsOf(set, Set);
      clear.call(set);
      for (const item of items) add.call(set, item);
      return Reflect.get(methodsOf(set, Set), "size", set) === items.length;
    },
  },
  linkedList: {
    is: (value) => value instanceof LinkedList,
    holds: "items",
    hides: (name) => Object.hasOwn(new LinkedList(), name),
    contentOf: (list: LinkedList<unknown>) => Array.from(list.nodes(), (node) => node.value),
    refill(list: LinkedList<unknown>, items: unknown[]) {
      while (list.size > 0) list.pop();
      for (const item of items) LinkedList.prototype.push.call(list, item);
      return true;
    },
  },
  date: {
    is: (value) => isBuiltIn(value, Date),
    holds: "numbers",
    contentOf: (date: Date) => [date.getTime()],
    refill: (date: Date, [time]: number[]) => Object.is(date.setTime(time), time),
  },
  typedArray: binary(
    (value) => typedArrayName(value) !== undefined,
    (array) => array,
  ),
  arrayBuffer: binary(hasTag("ArrayBuffer"), (buffer) => new Uint8Array(buffer)),
  dataView: binary(hasTag("DataView"), bytesIn),
} satisfies Record<string, Container>;

export type ContainerKind = keyof typeof ALL;

export const CONTAINERS: Readonly<Record<ContainerKind, Container>> = ALL;

export function containerOf(value: unknown): Container | undefined {
  return isObject(value) && !isPlain(value)
    ? Object.values(CONTAINERS).find(({ is }) => is(value))
    : undefined;
}

/** The names of an object's own enumerable properties, apart from a container's content. */
export function propertyNames(object: object): string[] {
  // Listing the keys of a typed array lists every index.
  if (ArrayBuffer.isView(object)) return [];
  const hides = containerOf(object)?.hides;
  return hides ? Object.keys(object).filter((name) => !hides(name)) : Object.keys(object);
}
