import { family } from "./classes.js";
import { boolean, float, int, string } from "./types.js";

export const root = family("Message", ["sequence", "sender"], { sequence: int, sender: string }, [
  { name: "Join", tag: "join", fields: { room: string } },
  { name: "Move", tag: "move", fields: { x: float, y: float, running: boolean } },
  { name: "Chat", tag: "chat", fields: { text: string } },
  { name: "Leave", tag: "leave" },
]);

export function createValue() {
  const move = root.members.find((member) => member.tag === "move");
  return move.fromFields({ sequence: 48213, sender: "marwyn", x: 412.75, y: -96.3, running: true });
}
