import { Vector } from "excalibur";
import Animal from "./animal";
import type { World } from "./world";

type Mood = (sheep: Sheep, world: World) => [direction: Vector, speed: number];

const graze: Mood = (sheep) => [Vector.fromAngle(sheep.heading), 12];
const flee: Mood = (sheep, { dog }) => [sheep.position.sub(dog.position), 110];

export default class Sheep extends Animal {
  heading = 0;
  mood = graze;
  #fright = 0;

  startle = (seconds: number): void => {
    this.#fright = Math.max(this.#fright, seconds);
    this.mood = flee;
  };

  get isFrightened(): boolean {
    return this.#fright > 0;
  }

  update(world: World, seconds: number): void {
    if (this.position.distance(world.dog.position) < 70) this.startle(0.3);
    this.#fright = Math.max(0, this.#fright - seconds);
    if (!this.isFrightened) this.mood = graze;
    this.heading += world.random.floating(-8, 8) * seconds;
    this.run(...this.mood(this, world), seconds);
  }
}
