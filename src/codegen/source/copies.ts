import type { ts as TS } from "ts-morph";
import type { Type } from "../model/model.js";
import { alike, isPlainData } from "../model/types.js";
import type { Reading } from "./reading.js";
import { wrapped } from "./usage/syntax.js";

/**
 * Gives identity to the plain items of an array that one instance hands to another in a shallow copy,
 * as `new State(this.board.slice())` does. Both arrays then hold the same objects.
 */
export function withCopiedItems(reading: Reading, type: Type, property: TS.Node): Type {
  const array =
    type.kind === "named" && type.items.length === 0 && type.target.kind === "alias"
      ? type.target.type
      : type;
  if (array.kind !== "array") return type;
  const item = sharedItem(array.item);
  return !alike(item, array.item) && isCopiedToAnother(reading, property) ? { ...array, item } : type;
}

function sharedItem(type: Type): Type {
  if (type.kind === "union") return { ...type, items: type.items.map(sharedItem) };
  if (type.kind === "optional" || type.kind === "nullable") return { ...type, item: sharedItem(type.item) };
  return isPlainData(type) ? { kind: "shared", item: type } : type;
}

function isCopiedToAnother({ program, usage }: Reading, property: TS.Node): boolean {
  const { ts } = program;
  const owner = ts.findAncestor(property, ts.isClassLike);
  const copyOf = ({ parent }: TS.Node): TS.Node | undefined => {
    if (ts.isSpreadElement(parent) && ts.isArrayLiteralExpression(parent.parent)) return parent.parent;
    const isCopying =
      ts.isPropertyAccessExpression(parent) && /^(slice|concat|filter)$/.test(parent.name.text);
    return isCopying ? parent.parent : undefined;
  };
  return usage.to(property).some((mention) => {
    const copy = copyOf(wrapped(program, mention));
    const taker = copy && wrapped(program, copy).parent;
    if (!taker) return false;
    if (ts.isNewExpression(taker))
      return usage.declarationsAt(taker.expression).some((each) => each === owner);
    return (
      ts.isBinaryExpression(taker) &&
      usage.to(property).includes(taker.left) &&
      taker.left.getText() !== mention.getText()
    );
  });
}
