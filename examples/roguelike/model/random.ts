/** A seeded generator: the same seed gives the same dungeon and the same fights. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = (Math.abs(Math.trunc(seed)) % 2147483646) + 1;
  }

  between(low: number, high: number): number {
    this.state = (this.state * 48271) % 2147483647;
    return low + (this.state % (high - low + 1));
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.between(0, choices.length - 1)];
  }
}
