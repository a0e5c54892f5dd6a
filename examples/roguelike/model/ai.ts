import type { Actor, Monster } from "./entities.js";

export interface Ai {
  act(self: Monster): void;
}

function stumble(self: Monster): void {
  const { random } = self.floor.game;
  self.step(random.between(-1, 1), random.between(-1, 1));
}

export class Wander implements Ai {
  act(self: Monster): void {
    const { player } = self.floor.game;
    if (self.distanceTo(player) < 7) self.ai = new Hunt(player);
    else stumble(self);
  }
}

export class Hunt implements Ai {
  constructor(private readonly prey: Actor) {}

  act(self: Monster): void {
    if (self.distanceTo(this.prey) > 10) self.ai = new Wander();
    else self.step(Math.sign(this.prey.x - self.x), Math.sign(this.prey.y - self.y));
  }
}

export class Confused implements Ai {
  constructor(
    private readonly previous: Ai,
    private turns: number,
  ) {}

  act(self: Monster): void {
    if (--this.turns <= 0) self.ai = this.previous;
    stumble(self);
  }
}

export class Asleep implements Ai {
  constructor(
    private readonly previous: Ai,
    private turns: number,
  ) {}

  act(self: Monster): void {
    if (--this.turns <= 0 || self.fighter.isHurt) self.ai = this.previous;
  }
}
