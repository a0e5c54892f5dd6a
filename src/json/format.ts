import { quote, TagwireError } from "../errors/error.js";
import { suggest } from "../errors/suggest.js";
import { scan } from "./scan.js";

/** How JSON text is laid out. With none of these it is compact. */
export interface FormatOptions {
  /** One level of indentation: a count of spaces, or a string of spaces and tabs. */
  readonly indent?: number | string;
  /** Spaces beside each colon. Default: `"after"` when indenting, else `"none"`. */
  readonly colonPadding?: "none" | "after" | "both";
  /** Orders every object's keys by UTF-16 code unit. */
  readonly sortKeys?: boolean;
  /** `"diff"` keeps each tile, and each row of numbers, on one line. It indents by 2 unless told. */
  readonly layout?: "expanded" | "diff";
}

/** A value or a comment. Scalars and keys keep their spelling. */
interface Piece {
  readonly key: string | undefined;
  readonly source: string;
  readonly comments: string[] | undefined;
  readonly children: Piece[] | undefined;
  lastComments?: string[];
  /** Levels of containers from here down; infinite around a comment, which needs lines of its own. */
  height: number;
  /** Whether an array of containers is here or below. */
  holdsRows: boolean;
}

const COLONS = new Map([
  ["none", ":"],
  ["after", ": "],
  ["both", " : "],
]);

export function asksForFormat(options: FormatOptions): boolean {
  return Boolean(options.indent || options.colonPadding || options.sortKeys || options.layout);
}

/** Checked options, and what a large document needs of them to be formatted a part at a time. */
export interface Formatter {
  readonly unit: string;
  readonly colon: string;
  readonly sortKeys: boolean | undefined;
  /** What starts a line at the root. A margin is undefined where everything stays on one line. */
  readonly margin: string | undefined;
  /** How deep a container may nest and stay on one line, if none of its arrays holds containers. */
  levelsOnLine(isObjectInArray: boolean): number;
  /** Formats the text of one part, which has no comments. */
  format(text: string, margin: string | undefined, isItem: boolean): string;
  print(piece: Piece, margin: string | undefined, isItem: boolean): string;
}

export function formatterFor(options: FormatOptions): Formatter {
  const { layout = "expanded", sortKeys } = options;
  const unit = indentUnit(options.indent ?? (options.layout ? 2 : 0));
  const padding = options.colonPadding ?? (unit ? "after" : "none");
  const colon = COLONS.get(padding) ?? refuse("colonPadding", padding, suggest(padding, COLONS.keys()));
  if (layout !== "expanded" && layout !== "diff") refuse("layout", layout, '; use "expanded" or "diff"');
  const levelsOnLine = (isObjectInArray: boolean): number =>
    layout !== "diff" ? 0 : isObjectInArray ? 3 : 1;

  const print = (piece: Piece, margin: string | undefined, isItem: boolean): string => {
    const { source, children } = piece;
    if (!children) return source;
    const isArray = source === "[";
    const broken =
      margin !== undefined && (piece.holdsRows || piece.height > levelsOnLine(isItem && !isArray));
    const inner = broken ? margin + unit : undefined;
    const lines = (comments: string[] = []): string =>
      broken ? comments.map((c) => inner + c).join("") : "";
    const members = (sortKeys && !isArray ? sorted(children) : children).map(
      (child) =>
        lines(child.comments) +
        (inner ?? "") +
        (child.key ? child.key + colon : "") +
        print(child, inner, isArray),
    );
    const body = members.join(unit && !broken ? ", " : ",") + lines(piece.lastComments);
    return source + body + (broken && body ? margin : "") + (isArray ? "]" : "}");
  };

  const format: Formatter["format"] = (text, margin, isItem) =>
    print((readPieces(text, Infinity).children as Piece[])[0], margin, isItem);
  return { unit, colon, sortKeys, margin: unit ? "\n" : undefined, levelsOnLine, format, print };
}

/** Changes only white space and key order. Comments survive where there are lines to put them on. */
export function formatText(text: string, options: FormatOptions, maxDepth: number): string {
  const { unit, print } = formatterFor(options);
  const document = readPieces(text, maxDepth);
  const [root] = document.children as Piece[];
  if (!unit) return print(root, undefined, false);
  return [...(root.comments ?? []), print(root, "\n", false), ...(document.lastComments ?? [])].join("\n");
}

function refuse(option: string, value: unknown, fix: string): never {
  throw new TagwireError("invalid_argument", `${option} cannot be ${quote(value)}${fix}`);
}

function indentUnit(indent: number | string): string {
  if (typeof indent === "string" && /^[ \t]*$/.test(indent)) return indent;
  if (Number.isInteger(indent) && Number(indent) >= 0 && Number(indent) <= 100)
    return " ".repeat(Number(indent));
  return refuse("indent", indent, "; use a count up to 100, or spaces and tabs");
}

function sorted(members: Piece[]): Piece[] {
  return members
    .map((member): [string, Piece] => [JSON.parse(member.key as string), member])
    .sort(([a], [b]) => (a < b ? -1 : Number(a > b)))
    .map(([, member]) => member);
}

function readPieces(text: string, maxDepth: number): Piece {
  let key: string | undefined;
  let comments: string[] | undefined;
  const next = (source: string, isOpen: boolean): Piece => {
    const piece = {
      key,
      source,
      comments,
      children: isOpen ? [] : undefined,
      height: Number(isOpen),
      holdsRows: false,
    };
    key = comments = undefined;
    return piece;
  };
  const open = [next("", true)];
  scan(text, maxDepth, (token, start, end) => {
    const source = text.slice(start, end);
    const current = open[open.length - 1];
    if (token === "key") key = source;
    else if (token === "comment") {
      comments ??= [];
      comments.push(source);
      current.height = Infinity;
    } else if (token === "close") {
      [current.lastComments, comments] = [comments, undefined];
      open.pop();
      const parent = open[open.length - 1];
      parent.height = Math.max(parent.height, current.height + 1);
      parent.holdsRows ||= current.holdsRows || parent.source === "[";
    } else {
      const piece = next(source, token === "open");
      current.children?.push(piece);
      if (piece.children) open.push(piece);
    }
  });
  open[0].lastComments = comments;
  return open[0];
}
