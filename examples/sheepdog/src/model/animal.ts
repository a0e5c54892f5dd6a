import { clamp, type Vector, vec } from "excalibur";

export const WIDTH = 640;
export const HEIGHT = 400;

export default abstract class Animal {
  #position: Vector;
  #stamina = 1;

  constructor(position: Vector) {
    this.#position = position;
  }

  get position(): Vector {
    return this.#position;
  }

  protected run(direction: Vector, speed: number, seconds: number): void {
    this.#tire(speed > 50 && direction.magnitude > 0 ? seconds / 8 : -seconds / 2);
    const { x, y } = this.#position.add(direction.normalize().scale(speed * this.#stamina * seconds));
    this.#position = vec(clamp(x, 10, WIDTH - 10), clamp(y, 10, HEIGHT - 10));
  }

  #tire(amount: number): void {
    this.#stamina = clamp(this.#stamina - amount, 0.5, 1);
  }
}
