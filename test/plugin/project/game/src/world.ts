import { Scheduler } from "rot-js";
import Living from "./living.js";

export const patrol = () => "patrols";

export class Hero extends Living {
  #hp = "full";
  #home: World;
  think = () => "waits";

  constructor({ name, home }: { name: string; home: World }) {
    const title = `Sir ${name}`;
    super(title);
    this.#home = home;
  }

  faint(): void {
    this.#hp = "faint";
  }

  describe(world: World): string {
    return `${this.name} is ${this.#hp}, ${this.think()} ${this.#home === world ? "at home" : "abroad"}`;
  }
}

export const Places = {
  Cave: class {
    depth = 3;
  },
};

export class World {
  hero = new Hero({ name: "Kay", home: this });
  cave = new Places.Cave();
  turns = new Scheduler.Simple<Hero>().add(this.hero, true);
}
