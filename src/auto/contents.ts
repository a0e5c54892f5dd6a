import { isNative, isOfSubclass, typedArrayName } from "../engine/leaves/built-in.js";
import { CONTAINERS, type Container, type ContainerKind } from "../engine/leaves/containers.js";
import { date } from "../engine/leaves/date.js";
import type { Leaf, Settings } from "../engine/leaves/leaf.js";
import { typedArrayLeaf } from "../engine/leaves/typed-array.js";
import { className, describe } from "../errors/describe.js";
import { fail, isError, wrongType } from "../errors/fault.js";
import { fromBase64 } from "../json/base64.js";
import type { Ctor, TypedArrayCtor } from "../schema/def.js";
import { LinkedList } from "../schema/linked-list.js";

/** What an object holds apart from its properties, and the key under which that is written. */
export interface Content {
  readonly key: string;
  /** The built-in class. Its constructor makes the instances of subclasses too. */
  readonly base: Ctor;
  is(value: object): boolean;
  /** Content of other values, which `fill` puts in. Otherwise it is JSON that `toArguments` reads. */
  readonly holds?: "items" | "pairs";
  /** The own properties that are the content, or its workings. */
  hides?(name: string): boolean;
  bytesOf?(value: never): Uint8Array;
  get(value: never, settings: Settings): unknown;
  /** What `get` gives, before it is made base64. */
  readonly toBytes?: Leaf["toBytes"];
  toArguments?(json: unknown, settings: Settings): unknown[];
  fill?(target: never, content: never): void;
}

const asCtor = (ctor: unknown): Ctor => ctor as Ctor;

function text(json: unknown): string {
  return typeof json === "string" ? json : wrongType("a string", json);
}

/** The form of a container of other values. */
function holding(key: string, base: unknown, container: Container): Content {
  return {
    key,
    base: asCtor(base),
    is: container.is,
    holds: container.holds as "items" | "pairs",
    hides: container.hides,
    get: container.contentOf,
    fill(target, content) {
      if (!container.refill(target, content))
        fail("invalid_value", `a key is in the ${className(base)} twice; remove one`);
    },
  };
}

export const ARRAY: Content = {
  ...holding("$array", Array, CONTAINERS.array),
  get: (array: unknown[]) => Array.from({ length: array.length }, (_, index) => array[index]),
};

/** An array with holes: its length, and then its items as properties. */
export const SPARSE: Content = {
  key: "$sparse",
  base: asCtor(Array),
  is: () => false,
  get: (array: unknown[]) => array.length,
  toArguments: (length) =>
    length === Number(length) >>> 0 ? [length] : wrongType("an array's length", length),
};

export const BARE: Content = { key: "$noPrototype", base: asCtor(Object), is: () => false, get: () => true };

const ERRORS = [
  "TypeError",
  "RangeError",
  "SyntaxError",
  "ReferenceError",
  "EvalError",
  "URIError",
  "AggregateError",
];

/** The name of the nearest built-in error class. */
function errorName(prototype: object | null): string {
  const name = className(prototype?.constructor);
  return !prototype || name === "Error"
    ? "Error"
    : ERRORS.includes(name)
      ? name
      : errorName(Object.getPrototypeOf(prototype));
}

export const ERROR: Content = {
  key: "$error",
  base: asCtor(Error),
  is: isError,
  get: (error: Error) => errorName(Object.getPrototypeOf(error)),
};

export function errorClass(name: unknown): Ctor {
  if (name === "Error" || ERRORS.includes(name as string))
    return Reflect.get(globalThis, name as string) ?? Error;
  return fail("invalid_value", `${describe(name)} is not a built-in class of errors`, ERROR.key);
}

function bytes(ctor: TypedArrayCtor, { hides, bytesOf }: Container): Content {
  const leaf = typedArrayLeaf(ctor);
  return {
    key: `$${className(ctor)}`,
    base: asCtor(ctor),
    is: leaf.mayFit,
    hides,
    bytesOf,
    get: leaf.encode,
    toBytes: leaf.toBytes,
    toArguments: (json, settings) => [(leaf.decode(json, settings) as ArrayBufferView).buffer],
  };
}

/** Its constructor takes a length alone, so the bytes go in afterwards. */
function arrayBuffer(): Content {
  const { refill } = CONTAINERS.arrayBuffer;
  const decode = (json: unknown): Uint8Array =>
    fromBase64(text(json)) ?? fail("invalid_value", "the text is not base64");
  return {
    ...bytes(ArrayBuffer as never, CONTAINERS.arrayBuffer),
    toArguments: (json) => [decode(json).length],
    fill: (buffer, json) => void refill(buffer, decode(json) as never),
  };
}

const TYPED_ARRAYS = [
  "Int8",
  "Uint8",
  "Uint8Clamped",
  "Int16",
  "Uint16",
  "Int32",
  "Uint32",
  "Float16",
  "Float32",
  "Float64",
  "BigInt64",
  "BigUint64",
];

function allContents(): Content[] {
  const tagOf = (value: object): string => Object.prototype.toString.call(value);
  const urls: Content[] =
    typeof URL === "undefined"
      ? []
      : [
          {
            key: "$url",
            base: asCtor(URL),
            is: (value) => tagOf(value) === "[object URL]",
            get: (url: URL) => url.href,
            toArguments: (json) => [text(json)],
          },
        ];
  const containers: Record<ContainerKind, Content[]> = {
    array: [ARRAY, SPARSE],
    map: [holding("$map", Map, CONTAINERS.map)],
    set: [holding("$set", Set, CONTAINERS.set)],
    linkedList: [holding("$linkedList", LinkedList, CONTAINERS.linkedList)],
    date: [
      {
        key: "$date",
        base: asCtor(Date),
        is: CONTAINERS.date.is,
        get: (value: Date) => (Number.isNaN(value.getTime()) ? null : Date.prototype.toISOString.call(value)),
        toArguments: (json, settings) => [json === null ? Number.NaN : date.decode(json, settings)],
      },
    ],
    typedArray: TYPED_ARRAYS.flatMap((name) => Reflect.get(globalThis, `${name}Array`) ?? []).map((ctor) =>
      bytes(ctor, CONTAINERS.typedArray),
    ),
    arrayBuffer: [arrayBuffer()],
    dataView: [bytes(DataView as never, CONTAINERS.dataView)],
  };
  return [
    ...Object.values(containers).flat(),
    BARE,
    ERROR,
    {
      key: "$regexp",
      base: asCtor(RegExp),
      is: (value) => tagOf(value) === "[object RegExp]",
      get: ({ source, flags, lastIndex }: RegExp) => `/${source}/${flags}${lastIndex ? ` ${lastIndex}` : ""}`,
      toArguments: (json) =>
        /^\/(.*)\/([a-z]*)(?: \d+)?$/s.exec(text(json))?.slice(1) ?? wrongType("/pattern/flags", json),
      fill(pattern: RegExp, json: string) {
        pattern.lastIndex = Number(/ (\d+)$/.exec(json)?.[1] ?? 0);
      },
    },
    ...urls,
  ];
}

export const CONTENTS: ReadonlyMap<string, Content> = new Map(
  allContents().map((content) => [content.key, content]),
);

export function contentOf(value: object): Content | undefined {
  return [...CONTENTS.values()].find((content) => content.is(value));
}

/** The content that instances of this class have. */
export function contentOfClass({ prototype }: Ctor): Content | undefined {
  return [...CONTENTS.values()].find(({ base }) => base !== asCtor(Object) && prototype instanceof base);
}

/** Whether the value is an instance of the built-in class itself, in any realm. */
export function isBuiltInItself(value: object, content: Content): boolean {
  const prototype: object = Object.getPrototypeOf(value);
  if (content === ERROR)
    return className(prototype.constructor) === errorName(prototype) && isNative(prototype.constructor);
  if (typedArrayName(value)) return Object.hasOwn(prototype, "BYTES_PER_ELEMENT");
  return !isOfSubclass(value, content.base);
}
