import type { Vector } from "excalibur";
import Animal from "./animal";

export default class Dog extends Animal {
  /** For barking. That of an animal is for running. */
  #stamina = 3;

  bark = (): boolean => {
    if (this.#stamina < 1) return false;
    this.#stamina--;
    return true;
  };

  get barks(): number {
    return Math.floor(this.#stamina);
  }

  update(direction: Vector, seconds: number): void {
    this.#stamina = Math.min(3, this.#stamina + seconds / 4);
    this.run(direction, 180, seconds);
  }
}
