/**
 * Ways in which games write their classes, each a module whose `sample` gives a value to save. Where it
 * has `facts`, every one of them must be true of the loaded copy. `copied` are the paths that lose their identity.
 */
export const habits: Record<string, string> = {
  "constructors that need each other": `
/** @serializable */ export class Room { constructor(public mobs: Mob[]) {} }
export class Mob { constructor(public room: Room) {} }
export function sample() { const room = new Room([]); room.mobs.push(new Mob(room)); return room; }`,

  "a constructor that changes its argument": `
export class Team { size = 0; enrol() { this.size++; } }
export class Scout { constructor(readonly team: Team) { team.enrol(); } }
export class Porter { constructor(readonly load: string[]) { this.load.push("rope"); } }
/** @serializable */ export class Party { team = new Team(); scout = new Scout(this.team); porter = new Porter([]); }
export const sample = () => new Party();`,

  "a constructor that reads an unfinished owner": `
export class Shield { strength: number; constructor(readonly ship: Ship) { this.strength = ship.hull.plates; } }
export class Hull { plates = 3; ship: Ship | null = null; }
/** @serializable */ export class Ship { shield: Shield; hull = new Hull(); constructor() { this.hull.ship = this; this.shield = new Shield(this); } }
export const sample = () => new Ship().shield;`,

  "constructors that cannot be followed": `
export abstract class Trap { abstract readonly type: string; readonly solid = true; private readonly size = 2; area() { return this.size; } }
export class Pit extends Trap {
  readonly type = "pit";
  depth: number;
  /** @ignore */ seen = new Set<string>();
  constructor(dice: () => number) { super(); this.depth = dice(); }
}
export class Net extends Trap { readonly type = "net"; }
export abstract class Lock { abstract readonly kind: string; }
export class Bolt extends Lock { readonly kind = "bolt"; constructor(_key: symbol) { super(); } }
export class Seal { private constructor(readonly rune: string) {} static cut(rune: string) { return new Seal(rune + "!"); } }
/** @serializable */ export class Crypt { traps: Trap[] = [new Pit(() => 4), new Net()]; lock: Lock = new Bolt(Symbol()); seal = Seal.cut("k"); }
export const sample = () => new Crypt();`,

  "classes without tags, and a type that is data": `
/** @serializable */ export class Thing { constructor(public type: string) {} }
export class Being extends Thing { protected xp = 1; }
export abstract class Beast extends Being { legs = 4; }
export class Wolf extends Beast { pack: Being[] = []; }
export function sample() { const wolf = new Wolf("grey"); wolf.pack.push(new Being("x"), wolf); return wolf; }`,

  "two classes with one type": `
export enum Camp { Friend, Foe }
export abstract class Piece { abstract readonly type: Camp; }
export class Pawn extends Piece { readonly type = Camp.Foe; }
export class Rook extends Piece { readonly type = Camp.Foe; }
/** @serializable */ export class Board { pieces: Piece[] = [new Pawn(), new Rook()]; }
export const sample = () => new Board();`,

  "static instances and tables": `
export class Terrain {
  /** @alias Terrain.MAGMA */
  static readonly LAVA = new Terrain("lava");
  static GRASS = new Terrain("grass");
  constructor(public name: string) {}
}
export interface Recipe { id: string; cook(): number }
export const RECIPES: Record<string, Recipe> = { "hot soup": { id: "s", cook: () => 1 } };
export interface Breed { name: string; hp: number }
export const BREEDS: Breed[] = [{ name: "rat", hp: 1 }, { name: "bat", hp: 2 }];
export enum Metal { Tin, Gold }
export const ORES = { [Metal.Gold]: { worth: 9 } };
/** @serializable */ export class Land {
  cells = [Terrain.LAVA, new Terrain("mud"), Terrain.GRASS];
  dinner: Recipe | undefined = RECIPES["hot soup"];
  breeds = new Map([[BREEDS[1]!, 2], [{ name: "own", hp: 3 }, 1]]);
  ore: { worth: number } = ORES[Metal.Gold];
}
export const sample = () => new Land();
export const facts = (land: Land) => [
  land.cells[0] === Terrain.LAVA, land.cells[2] === Terrain.GRASS, land.dinner === RECIPES["hot soup"],
  land.breeds.has(BREEDS[1]!), land.ore === ORES[Metal.Gold],
];`,

  "named objects that the game changes": `
export class Purse { readonly coins: number[] = []; }
export class Wizard { static readonly MERLIN = new Wizard(); readonly purse = new Purse(); }
export class Clock { ticks = 0; }
export const clock = new Clock();
function pay(coins: number[]) { coins.push(1); }
/** @serializable */ export class Tower { owner = Wizard.MERLIN; clock = clock; }
export function sample() { const { purse } = Wizard.MERLIN; pay(purse.coins); return new Tower(); }
export const facts = (tower: Tower) => [tower.owner !== Wizard.MERLIN, tower.clock !== clock];
export const copied = ["owner"];`,

  "interfaces that hold instances": `
export interface Spot { x: number; y: number }
export class Vector { constructor(public x: number, public y: number) {} }
export interface Brain { think(): void }
export class Idle implements Brain { think() {} }
export class Flee implements Brain { think() {} }
export interface Effect { wear(): void }
export class Burn { turns = 1; wear() {} }
export class Chill { turns = 2; wear() {} }
export interface Size { w: number }
export class Box implements Size { w = 1; }
/** @serializable */ export class Goblin {
  path: Spot[] = [{ x: 0, y: 0 }];
  route: Spot[] = this.path;
  brains: Brain[] = [new Flee(), new Idle()];
  effects: Effect[] = [];
  sizes: Size[] = [new Box(), { w: 2 }];
  goTo(spot: Spot) { this.path.push(spot); }
}
export function sample() {
  const goblin = new Goblin(), vector = new Vector(1, 2);
  goblin.goTo(vector); goblin.goTo(vector); goblin.effects.push(new Chill(), new Burn());
  return goblin;
}`,

  "components under their classes, and under any": `
export abstract class Part {}
export class Wheel extends Part { spin = 1; }
export class Motor extends Part { owner!: Cart; spare!: Cart; }
export class Paint { colour = "red"; }
/** @serializable */ export class Cart {
  parts = new Map<Function, Part>();
  wanted = new Set<new () => Part>([Wheel]);
  extras = new Map<string, any>();
  add(part: Part) { this.parts.set(part.constructor, part); }
  attach(name: string, extra: any) { this.extras.set(name, extra); }
}
export function sample() {
  const cart = new Cart(), motor = new Motor();
  motor.owner = cart; cart.add(new Wheel()); cart.add(motor); cart.attach("paint", new Paint()); cart.attach("n", { n: 1 });
  return cart;
}`,

  "recursive interfaces that are not exported": `
interface Line { from: Ply | null; first?: Ply }
interface Ply { move: string; line: Line; next?: Ply; sidelines: Line[] }
function follow(line: Line, move: string): Ply { const ply = { move, line, sidelines: [] }; line.first = ply; return ply; }
/** @serializable */ export class Opening {
  private main: Line = { from: null };
  play() { const ply = follow(this.main, "e4"), side: Line = { from: ply }; ply.sidelines.push(side); follow(side, "d4"); return this; }
}
export const sample = () => new Opening().play();`,

  "members on both sides of an intermediate class": `
/** @serializable */ export abstract class Craft { abstract readonly type: string; }
export class Raft extends Craft { readonly type = "raft"; }
export abstract class Flier extends Craft { height = 1; }
export class Kite extends Flier { readonly type = "kite"; }
export class Cart extends Craft { readonly type = "cart"; }
export abstract class Jet extends Flier { fuel = 2; }
export class Rocket extends Jet { readonly type = "rocket"; }
export class Glider extends Flier { readonly type = "glider"; }
export const sample = () => new Rocket();`,

  "arrays with holes": `
export interface Token { side: string }
/** @serializable */ export class Table {
  private squares = new Array<Token>(4);
  rows: number[][] = [Array(2)];
  seats = ["north", "south"];
  play() { this.squares[1] = { side: "red" }; delete this.seats[0]; return this; }
}
export const sample = () => new Table().play();`,

  "clones that copy an array but not its items": `
export interface Stone { worth: number }
export type Pits = (Stone | undefined)[];
export class Layout {
  spare: Stone[] = [];
  constructor(public pits: Pits) {}
  clone() { const copy = new Layout(this.pits.slice()); copy.spare = [...this.spare]; return copy; }
}
/** @serializable */ export class Match { now = new Layout([{ worth: 1 }, undefined]); past: Layout[] = []; }
export function sample() { const match = new Match(); match.now.spare.push({ worth: 2 }); match.past.push(match.now.clone()); return match; }`,

  "plain data in two places": `
interface Gem { carats: number; keeper?: Miner }
/** @shared */ export interface Vein { ore: number }
export class Crew { constructor(readonly names: string[]) {} }
/** @serializable */ export class Miner {
  bag: Gem[] = [];
  held: Gem | null = null;
  names = ["Ann"];
  crew = new Crew(this.names);
  veins: Vein[] = [];
  /** @shared */ maps: number[][] = [];
  hold(index: number) { this.held = this.bag[index] ?? null; }
}
export function sample() {
  const miner = new Miner(), vein = { ore: 1 }, map = [1];
  miner.bag.push({ carats: 1, keeper: miner }); miner.hold(0); miner.veins.push(vein, vein); miner.maps.push(map, map);
  return miner;
}
export const facts = (miner: Miner) =>
  [miner.held === miner.bag[0], miner.names === miner.crew.names, miner.veins[0] === miner.veins[1], miner.maps[0] === miner.maps[1]];`,

  "functions as state": `
export function patrol() { return 1; }
export const chase = () => 2;
export class Turret { constructor(readonly aim: () => number) {} }
export interface Button { label: string; /** @ignore */ press?: () => void }
/** @serializable */ export class Guard {
  /** @constants patrol, chase */ think = patrol;
  turret = new Turret(chase);
  button: Button = { label: "go" };
  /** @ignore */ private onDeath: (() => void) | null = null;
  die() { this.onDeath?.(); }
}
export function sample() { const guard = new Guard(); guard.think = chase; return guard; }
export const facts = (guard: Guard) => [guard.think === chase, guard.turret.aim === chase];`,

  "services from the context": `
export class Speaker { #volume = 1; up() { return ++this.#volume; } }
export class Sprite { #frame = 0; next() { return ++this.#frame; } }
export const context = { speaker: new Speaker(), other: new Speaker(), url: new URL("tagwire:x") };
/** @serializable */ export class Bard {
  sprites: Sprite[] = [];
  /** @context */ home = context.url;
  constructor(private speaker: Speaker, readonly spare: Speaker | null) {}
  get loud() { return this.speaker; }
}
export const sample = () => new Bard(context.speaker, context.other);
export const facts = (bard: Bard) => [bard.loud === context.speaker, bard.spare === context.other, bard.home === context.url];`,

  "hooks, factories and toJSON": `
/** @create of */
export class Coin {
  minted = 0;
  protected constructor(readonly worth: number) {}
  static of(fields: { worth: number }) { return new this(fields.worth); }
}
export class Token extends Coin { owner: Vault | null = null; }
/** @fields */
export class Ledger { lines = ["a"]; toJSON() { return {}; } static fromJSON() { return new Ledger(); } }
export class Store { /** @ignore */ calls: string[] = []; /** @afterLoad */ protected open() { this.calls.push("open"); } }
/** @serializable @afterLoad count */
export class Vault extends Store {
  coins = [Coin.of({ worth: 1 }), Token.of({ worth: 2 })];
  ledger = new Ledger();
  count(context: unknown) { this.calls.push(typeof context); }
}
export function sample() {
  const vault = new Vault();
  Object.assign(vault.coins[1]!, { minted: 7, owner: vault }); vault.ledger.lines.push("b"); vault.calls = ["open", "object"];
  return vault;
}
export const context = {};`,

  "optional defaults and open tuples": `
export namespace Dice { export enum Sides { Four = 4 } export class Die { sides = Sides.Four; } }
/** @serializable */ export class Hand {
  /** @default 5 */ bet?: number | undefined = undefined;
  /** @default "a" */ note: string | null | undefined = undefined;
  /** @default "a" */ memo: string | null | undefined = null;
  spots: [number, number?][] = [[1], [1, 2]];
  roll: [string, ...number[]] = ["d", 1, 2];
  log: [Date, ...Dice.Die[], boolean][] = [[new Date(1), true], [new Date(2), new Dice.Die(), new Dice.Die(), false]];
}
export const sample = () => new Hand();`,

  "generic subclasses": `
export abstract class Order {}
export class Cargo { tons = 1; }
export class Carry<T> extends Order { constructor(public load: T) { super(); } }
export class Keep<T extends Cargo> extends Order { kept: T[] = []; }
export abstract class Slot<T> { constructor(public first: T) {} }
export class One<T> extends Slot<T> {}
export class Two<T, U> extends Slot<T> { constructor(first: T, public second: U) { super(first); } }
/** @serializable */ export class Port {
  orders: Order[] = [new Carry(new Date(1)), new Carry(new Cargo()), new Keep<Cargo>()];
  slots: Slot<Date>[] = [new One(new Date(2))];
  two = new Two(new Date(3), 4n);
}
export const sample = () => new Port();`,

  "a state machine with a generic interface": `
export interface State<T> { enter(owner: T): void }
export class Resting implements State<Knight> { enter(knight: Knight) { knight.hp++; } }
export class Waiting<T> implements State<T> { constructor(readonly on: T) {} enter() {} }
/** @serializable */ export class Knight { hp = 1; states: State<Knight>[] = [new Resting()]; }
export function sample() { const knight = new Knight(); knight.states.push(new Waiting(knight)); return knight; }`,

  "copies of definitions that have methods": `
export interface Scroll { charges: number; look: { colour: string }; read(): number }
export const SCROLLS: Record<"fire" | "ice", Scroll> = {
  fire: { charges: 3, look: { colour: "red" }, read() { return this.charges--; } },
  ice: { charges: 1, look: { colour: "blue" }, read: () => 0 },
};
export class Rune { constructor(readonly cast: () => string) {} }
const carve = (word: string) => new Rune(() => word);
export const UR = carve("ur");
/** @serializable */ export class Mage { scrolls: Scroll[] = [{ ...SCROLLS.fire }, { ...SCROLLS.ice }]; rune = UR; }
export function sample() { const mage = new Mage(); mage.scrolls[0]!.read(); return mage; }
export const facts = (mage: Mage) => [mage.scrolls[0]!.read() === 2, mage.scrolls[1]!.look === SCROLLS.ice.look, mage.rune === UR];`,

  "a counter behind a getter and a setter, and room for mods": `
let nextId = 1;
/** @unknownTags keep */ export abstract class Tower { id = 0; }
export class Cannon extends Tower {}
/** @serializable @fields nextId */ export class Fort {
  towers: Tower[] = [new Cannon()];
  get nextId() { return nextId; }
  set nextId(id: number) { nextId = id; }
}
export const sample = () => { nextId = 7; return new Fort(); };`,

  "a library's vector": `
import * as at from "./habit0.js";
import { Vector3 } from "vectors";
export const others = { ...at };
/** @serializable */ export class Comet { at = new Vector3(1, 2, 3); }
export const sample = () => new Comet();`,
};

/** The same for a project without strict null checks. */
export const looseHabit = `
export class Glyph {
  private shade: string;
  constructor(public char: string, shade?: string) { this.shade = shade; }
  toString() { return this.shade; }
}
/** @serializable */ export class Rogue {
  target: Rogue;
  weapon: Glyph = null;
  title: string;
  found: Glyph;
  hp = 3;
  worn: Record<"head" | "hand", Glyph> = { head: null, hand: new Glyph("/") };
  note: { text: string } = { text: null };
  marks = [];
  slots: Glyph[] = [new Glyph("a"), null];
  constructor() { this.marks.push(new Glyph("x")); this.found = this.slots.find((each) => each?.char === "z"); }
}
export const sample = () => new Rogue();`;

/** A package with a class of plain numbers. */
export const vectors = {
  "node_modules/vectors/package.json": '{ "name": "vectors", "type": "module", "main": "index.js" }',
  "node_modules/vectors/index.js":
    "export class Vector3 { constructor(x, y, z) { Object.assign(this, { x, y, z }); } }",
  "node_modules/vectors/index.d.ts": `export declare class Vector3 {
    constructor(x?: number, y?: number, z?: number);
    /** @default see the manual */ x: number; y: number; z: number;
    readonly isVector3: true;
  }`,
};
