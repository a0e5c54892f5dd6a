/** A project that uses everything `generate` understands. Its `sample` has a value for each of them. */
export const game: Record<string, string> = {
  "src/tiles.ts": `
export type Direction = "UP" | "DOWN" | "LEFT" | "RIGHT";

/** @serializable */
export abstract class Tile {
  abstract readonly type: string;
  abstract readonly solid: boolean;
  constructor(/** @int */ readonly x: number, /** @int */ readonly y: number) {}
  get label(): string { return this.type + this.x; }
}
export class Grass extends Tile { readonly type = "GRASS"; readonly solid = false; }
export abstract class Water extends Tile { readonly solid = true; depth = 1; }
`,
  "src/more/river.ts": `
import { type Direction, Water } from "../tiles.js";
/** @alias STREAM */
export default class River extends Water { readonly type = "RIVER"; flow: Direction | null = null; }
`,
  "src/units.ts": `
export enum Kind { Soldier = "soldier", Hero = "hero" }
export enum Rank { Low, High = 5 }
export const enum Side { Left, Right }

export class Unit {
  protected morale = 1;
  constructor(readonly kind: Kind, public name: string) {}
}
/** @serializable */
export class Soldier extends Unit {
  constructor(name: string) { super(Kind.Soldier, name); }
  rank = Rank.Low;
}
export class Hero extends Soldier { override readonly kind = Kind.Hero; side = Side.Right; }

/** @discriminator $t */
export abstract class Spell {}
/** @tag fire */
export class Fire extends Spell { heat = 1; }
/** @tag "ice bolt" */
export class Ice extends Spell {
  constructor(readonly shards: number) { super(); }
  toJSON() { return { n: this.shards }; }
  static fromJSON(json: { n: number }) { return new Ice(json.n); }
}

export interface Pet { speak(): string }
export class Cat implements Pet { readonly species = "cat"; speak() { return "meow"; } }
export class Dog implements Pet { readonly species = "dog"; speak() { return "woof"; } }
`,
  "src/built.ts": `
export class Named {
  readonly title: string;
  size: number;
  note?: string;
  constructor({ title, count = 1, note }: { title: string; count?: number; note?: string }) {
    this.title = title;
    this.size = count;
    if (note) this.note = note;
  }
}
class Titled {
  title: string;
  constructor(options: { title: string }) { this.title = options.title; }
}
export class Extended extends Titled {
  extra: boolean;
  constructor({ extra, ...rest }: { title: string; extra: boolean }, times = 1) {
    super(rest);
    this.extra = extra && times > 0;
  }
}
export class Assigned {
  a!: string;
  b = 0;
  constructor(fields: { a: string; b?: number }) { Object.assign(this, fields); }
}
export class Doubled {
  value: number;
  constructor(value: number) { this.value = value * 2; }
}
export class Secretive {
  readonly #items: string[];
  /** @ignore */
  #cache = 0;
  constructor(items: readonly string[]) { this.#items = [...items]; }
  get items(): readonly string[] { return this.#items; }
  touch() { return ++this.#cache; }
}
/** @create of */
export class Made {
  private constructor(readonly n: number, /** @ignore */ readonly clock: string) {}
  static of(fields: { n: number }, clock: string) { return new Made(fields.n, clock); }
}
export class Money {
  constructor(readonly cents: number, readonly format: Intl.NumberFormat | null = null) {}
  toJson() { return this.cents; }
  static fromJson(cents: number) { return new Money(cents); }
}
export class Link {
  constructor(public label: string, public next?: Link) {}
}
export const steps = { 1: (old: object) => ({ ...old, added: 1 }) };
/**
 * @version 2
 * @migrations steps
 */
export class Versioned { added = 0; }
export class Emitter extends EventTarget { volume = 1; onChange = () => {}; }
`,
  "src/data.ts": `
export type UserId = string & { readonly brand: "user" };
export interface Circle { shape: "circle"; radius: number }
export interface Group { shape: "group"; parts: Figure[]; title?: string }
export type Figure = Circle | Group;
export type Nested = number | Nested[];
export interface Page<T> { items: T[]; next: Page<T> | null }

export class Reply<T extends { label: string }> {
  constructor(readonly data: T | null, readonly code: number) {}
}
export class Tree<T> {
  children: Tree<T>[] = [];
  constructor(public value: T) {}
}
export abstract class Maybe<T> { abstract readonly type: string; abstract get(): T | undefined; }
export class Some<T> extends Maybe<T> {
  readonly type = "some";
  constructor(readonly value: T) { super(); }
  get() { return this.value; }
}
export class None extends Maybe<never> { readonly type = "none"; get() { return undefined; } }
export abstract class Signal<P> {
  abstract readonly type: string;
  constructor(readonly payload: P, readonly at: Date) {}
}
export class Ping extends Signal<number> { readonly type = "ping"; }
export class Say extends Signal<string> { readonly type = "say"; }

/** @entity */
export interface IPost { title: string; tags?: string[]; author: UserId }
/** @concrete Note */
export abstract class Draft {
  abstract text: string;
  pinned = false;
  protected constructor(readonly owner: string) {}
}
`,
  "src/converters.ts": `
import { t } from "tagwire";
export const url = t.convert(t.string, { encode: (value: URL) => value.href, decode: (text) => new URL(text) });
`,
  "src/world.ts": `
import { type Json, LinkedList } from "tagwire";
import type * as built from "./built.js";
import type { Draft, Figure, IPost, Maybe, Nested, Page, Reply, Signal, Tree, UserId } from "./data.js";
import type { Direction, Tile, Water } from "./tiles.js";
import { type Hero, type Pet, Rank, type Soldier, type Spell } from "./units.js";

interface Hidden { on: boolean }
export const SEASONS = ["wet", "dry"] as const;
export type Season = (typeof SEASONS)[number];

/** @serializable */
export class World {
  tiles: Tile[][] = [];
  river = new LinkedList<Water>();
  /**
   * Doc text, with a \`@key\` that is only mentioned.
   * @key "world name" @alias title, label
   */
  name = "";
  /** @default 3 @int */
  lives = 3;
  /** @default */
  rank = Rank.High;
  /** @default "UP" */
  facing: Direction = "UP";
  /** @default {} */
  scores = new Map<string, bigint>();
  /** @default { on: true } */
  hidden: Hidden = { on: false };
  /** @converter url */
  home: URL | null = null;
  /** @ignore */
  sprite: HTMLElement | null = null;
  /** @default */
  season: Season | null = SEASONS[1];
  saved?: Date;
  seen: ReadonlySet<UserId> = new Set();
  counts: Record<string, number> = {};
  exits: Partial<Record<Direction, boolean>> = {};
  /** @int */
  spawn: readonly [x: number, y: number, label: string] = [0, 0, ""];
  heights = new Float32Array(1);
  mixed: number | string | boolean | "auto"[] = 0;
  extra?: Json;
  anything: unknown = null;
  army: Soldier[] = [];
  leader: Hero | undefined;
  spells: Spell[] = [];
  pets: Pet[] = [];
  figure: Figure | null = null;
  nested: Nested = 0;
  page: Page<Date> = { items: [], next: null };
  reply: Readonly<Reply<built.Link>> | null = null;
  tree: Tree<string> | null = null;
  maybes: Maybe<number>[] = [];
  signals: Signal<unknown>[] = [];
  post: IPost | null = null;
  draft: Draft | null = null;
  built?: {
    named: built.Named; extended: built.Extended; assigned: built.Assigned; doubled: built.Doubled;
    secretive: built.Secretive; made: built.Made; money: built.Money; link: built.Link;
    versioned: built.Versioned; emitter: built.Emitter;
  };
}
`,
};

export const sample = `
import * as built from "./src/built.js";
import { None, Ping, Reply, Say, Some, Tree, type UserId } from "./src/data.js";
import River from "./src/more/river.js";
import { Note, Post, schemaOf } from "./src/tagwire.gen.js";
import { Grass } from "./src/tiles.js";
import { Cat, Dog, Fire, Hero, Ice, Soldier } from "./src/units.js";
import { World } from "./src/world.js";
import type { Schema } from "tagwire";

const river = Object.assign(new River(1, 0), { flow: "LEFT" as const, depth: 2.5 });
const hero = new Hero("Ann");
const link = new built.Link("a", new built.Link("b"));
link.next!.next = link;
const tree = new Tree("trunk");
tree.children.push(new Tree("twig"));

export const world = Object.assign(new World(), {
  tiles: [[new Grass(0, 0), river]], name: "Isle", scores: new Map([["a", 2n]]), saved: new Date(5),
  home: new URL("tagwire:home"), seen: new Set(["u" as UserId]), counts: { a: 1.5 }, exits: { UP: true },
  mixed: "NaN", extra: { a: [null] }, army: [new Soldier("Bo"), hero], leader: hero,
  spells: [new Fire(), new Ice(3)], pets: [new Dog(), new Cat()], nested: [1, [2]],
  figure: { shape: "group", parts: [{ shape: "circle", radius: 1 }] },
  page: { items: [new Date(1)], next: { items: [], next: null } },
  reply: new Reply(link, 200), tree, maybes: [new Some(1), new None()],
  signals: [new Ping(1, new Date(2)), new Say("hi", new Date(3))],
  post: new Post({ title: "Hello", author: "u" as UserId }),
  draft: Object.assign(new Note({ owner: "Ann", text: "x" }), { pinned: true }),
  built: {
    named: new built.Named({ title: "t", count: 4, note: "n" }),
    extended: new built.Extended({ title: "t", extra: true }),
    assigned: new built.Assigned({ a: "a", b: 2 }), doubled: new built.Doubled(2),
    secretive: new built.Secretive(["key"]), made: built.Made.of({ n: 1 }, "noon"),
    money: new built.Money(250), link, versioned: new built.Versioned(), emitter: new built.Emitter(),
  },
} satisfies Partial<World>);
world.river.push(river);

export const schema: Schema<World> = schemaOf(World);
export const riverSchema: Schema<River> = schemaOf(River);
// @ts-expect-error: the lookup is typed
export const wrong: Schema<River> = schemaOf(Grass);
`;

/** The little that these projects use of the DOM's library, which takes long to load. */
export const web = `
interface URL { href: string }
declare var URL: new (text: string) => URL;
interface HTMLElement { id: string }
interface EventTarget { dispatchEvent(event: object): boolean }
declare var EventTarget: new () => EventTarget;
`;

/** The first release saved these with `Fighter` at version 2, and with no `@subclassesFrom`. */
export const versioned = `
export const steps = { 1: (old: any) => ({ ...old, hp: old.hp * 10 }), 2: (old: any) => ({ ...old, hp: old.hp * 100 }) };
export const oneStep = { 1: steps[1] };
export const ownSteps = { 1: (old: object) => ({ ...old, oaths: 0 }) };
/** @serializable */ export abstract class Folk { hp = 10; }
/** @tag fighter @version 3 @migrations steps @subclassesFrom 2 */ export class Fighter extends Folk {}
/** @tag knight */ export class Knight extends Fighter {}
/** @tag paladin @version 2 @migrations ownSteps */ export class Paladin extends Knight { oaths = 1; }
/** @tag smith @version 2 @migrations oneStep */ export class Smith extends Folk {}
/** @tag armourer */ export class Armourer extends Smith {}
/** @version 2 @migrations oneStep */ export class Relic { hp = 1; }
/** @serializable */ export class Crown extends Relic {}
`;
