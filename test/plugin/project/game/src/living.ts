export const made: string[] = [];
let nextId = 1;

export default abstract class Living {
  id = nextId++;
  #hp = 10;
  hurt: (amount: number) => number = (amount) => this.#lose(amount);

  constructor(public name: string) {
    made.push(name);
  }

  #lose(amount: number): number {
    this.#hp -= amount;
    return this.#hp;
  }
}
