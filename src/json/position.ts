import { type ErrorCode, TagwireError } from "../errors/error.js";

export function positionAt(text: string, offset: number): { line: number; column: number } {
  const lineEnd = /\r\n?|\n/g;
  let line = 1;
  let start = 0;
  while (lineEnd.test(text) && lineEnd.lastIndex <= offset) {
    line++;
    start = lineEnd.lastIndex;
  }
  return { line, column: offset - start + 1 };
}

export function refuseAt(code: ErrorCode, reason: string, text: string, offset: number): never {
  throw new TagwireError(code, reason, positionAt(text, offset));
}
