// Each is the text of a module with a class called Subject. NAME is replaced, to keep several apart.

/** Their instances cannot work without their constructor. */
export const PRIVATE = {
  "a field with a getter": `export class Subject { #hp = 3; get hp() { return this.#hp; } hit() { this.#hp--; } }`,
  "a field that is read once": `export class Subject { #hp = 3; isAlive() { return this.#hp > 0; } }`,
  "a field with no first value": `export class Subject {
    #name; level = 1;
    constructor(name = "Ada") { this.#name = name; }
    greet(other) { console.log("Hello", other, this.#name); } }`,
  "a counter": `export class Subject { #turns = 0; next() { return ++this.#turns; } }`,
  "a list that is only added to": `export class Subject { #items = []; take(item) { this.#items.push(item); } }`,
  "a field that an arrow function reads": `export class Subject { #hp = 3; report = () => this.#hp; }`,
  "a field that a callback reads": `export class Subject { #bonus = 3; apply(all) { return all.map((each) => each + this.#bonus); } }`,
  "a method": `export class Subject { hp = 1; #heal() { this.hp++; } rest() { this.#heal(); } }`,
  "a field behind a private method": `export class Subject { #hp = 1; #heal() { return this.#hp++; } rest() { return this.#heal(); } }`,
  "an accessor": `export class Subject { hp = 1; get #isWeak() { return this.hp < 2; } flees() { return !this.#isWeak; } }`,
  "a subclass's field": `class BaseNAME { constructor(x) { this.x = x; } }
    export class Subject extends BaseNAME { #mana = 2; constructor() { super(1); this.y = 2; } cast(cost) { return this.#mana > cost; } }`,
  "a parent's field": `class BaseNAME { #id = 7; same(other) { return this.#id === other.#id; } }
    export class Subject extends BaseNAME { y = 2; }`,
};

/** All of their state is in properties, so they are saved as they always were. `check` must hold after a load. */
export const PUBLIC = {
  "a WeakMap as a cache": `const cacheNAME = new WeakMap();
    export class Subject { x = 2; check() { if (!cacheNAME.has(this)) cacheNAME.set(this, this.x * 2); return cacheNAME.get(this) === 4; } }`,
  "a cache that the constructor fills": `const cacheNAME = new WeakMap();
    export class Subject { constructor() { this.x = 2; cacheNAME.set(this, 4); } check() { return (cacheNAME.get(this) ?? this.x * 2) === 4; } }`,
  "a set of all instances": `export const allNAME = new Set();
    export class Subject { constructor() { allNAME.add(this); this.x = 2; } die() { allNAME.delete(this); } check() { return this.x === 2; } }`,
  "a helper that takes the instance and an argument": `export function placeNAME(unit, at) { unit.at = at; }
    export function distanceNAME(unit, to) { return to - unit.at; }
    export class Subject { constructor(at = 1) { placeNAME(this, at); } far(to) { return distanceNAME(this, to) > 3; } check() { return this.far(9); } }`,
  "a subscription": `export const busNAME = [];
    export function joinNAME(unit, bus) { bus.push(unit); }
    export function leaveNAME(unit, bus) { bus.splice(bus.indexOf(unit), 1); }
    export class Subject { constructor() { joinNAME(this, busNAME); this.x = 2; } die() { this.x = 0; leaveNAME(this, busNAME); } check() { return this.x === 2; } }`,
  components: `export const PositionNAME = { key: "position" };
    export function attachNAME(unit, kind, value) { unit[kind.key] = value; }
    export function partNAME(unit, kind) { return unit[kind.key]; }
    export class Subject { constructor() { attachNAME(this, PositionNAME, { x: 2 }); } get x() { return partNAME(this, PositionNAME).x; } check() { return this.x === 2; } }`,
  "a hidden property as a cache": `const KEYNAME = Symbol();
    export class Subject { constructor() { Object.defineProperty(this, KEYNAME, { writable: true, value: 4 }); this.x = 2; } check() { return (this[KEYNAME] ?? 4) === 4; } }`,
  "a static #private counter": `export class Subject { static #made = 0; constructor() { this.id = ++Subject.#made; } check() { return this.id <= Subject.#made; } }`,
  "fields and a parent": `class BaseNAME { x = 2; constructor(a, b) { this.sum = a + b; } }
    export class Subject extends BaseNAME { tags = new Set(); constructor(a = 1, b = 2) { super(a, b); this.tags.add(a); } check() { return this.tags.has(1); } }`,
};
