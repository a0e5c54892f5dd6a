import { Color, Engine, Keys, vec } from "excalibur";
import { HEIGHT, WIDTH } from "./model/animal";
import world, { PEN } from "./model/world";
import { load, save } from "./saving";

const element = (id: string) => document.getElementById(id) as HTMLElement;

const engine = new Engine({
  canvasElementId: "field",
  width: WIDTH,
  height: HEIGHT,
  backgroundColor: Color.fromHex("#7fb069"),
  suppressConsoleBootMessage: true,
});
const { keyboard } = engine.input;
const axis = (less: Keys, more: Keys) => Number(keyboard.isHeld(more)) - Number(keyboard.isHeld(less));
let isPlaying = false;

keyboard.on("press", ({ key }) => {
  isPlaying = true;
  element("message").textContent = "";
  if (key === Keys.B) world.bark();
});

engine.on("postupdate", ({ elapsed }) => {
  if (isPlaying) world.update(vec(axis(Keys.Left, Keys.Right), axis(Keys.Up, Keys.Down)), elapsed / 1000);
  element("score").textContent = world.score;
});

engine.on("postdraw", ({ ctx }) => {
  ctx.drawRectangle(PEN.topLeft, PEN.width, PEN.height, Color.fromHex("#c9a66b"));
  for (const sheep of world.flock)
    ctx.drawCircle(sheep.position, 10, sheep.isFrightened ? Color.Pink : Color.White);
  ctx.drawCircle(world.dog.position, 8, Color.Black);
});

for (const [id, action] of Object.entries({ save, load })) {
  element(id).addEventListener("click", () => {
    isPlaying = false;
    try {
      element("message").textContent = `${action()} Press an arrow key to play.`;
    } catch (error) {
      element("message").textContent = `Could not ${id}: ${(error as Error).message}`;
    }
    element("score").textContent = world.score;
  });
}

engine.start();
