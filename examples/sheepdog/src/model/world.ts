import { BoundingBox, Random, type Vector, vec } from "excalibur";
import Dog from "./dog";
import Sheep from "./sheep";

export const PEN = new BoundingBox(500, 130, 640, 270);

export class World {
  random = new Random();
  dog = new Dog(vec(40, 200));
  flock: Sheep[] = [];
  #penned = new Set<Sheep>();
  #round = 0;
  #seconds = 0;

  constructor() {
    this.#nextRound();
  }

  bark = (): void => {
    if (!this.dog.bark()) return;
    for (const sheep of this.flock) if (sheep.position.distance(this.dog.position) < 200) sheep.startle(1);
  };

  get score(): string {
    const penned = `${this.#penned.size} of ${this.flock.length} penned`;
    return `Round ${this.#round}: ${penned} after ${this.#seconds.toFixed(1)} s. Barks left: ${this.dog.barks}`;
  }

  update(direction: Vector, seconds: number): void {
    this.#seconds += seconds;
    this.dog.update(direction, seconds);
    for (const sheep of this.flock) {
      if (PEN.contains(sheep.position)) this.#penned.add(sheep);
      else sheep.update(this, seconds);
    }
    if (this.#penned.size === this.flock.length) this.#nextRound();
  }

  #nextRound(): void {
    this.#round++;
    this.#penned.clear();
    const place = (): Vector => vec(this.random.integer(120, 400), this.random.integer(60, 340));
    this.flock = Array.from({ length: 3 + 2 * this.#round }, () => new Sheep(place()));
  }
}

export default new World();
