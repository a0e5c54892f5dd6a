/** Text that knows where it may break: only lists do. */
export type Code = string | List | readonly Code[];

interface List {
  readonly brackets: string;
  readonly separator: string;
  readonly items: readonly Code[];
  readonly breaks: boolean;
}

const WIDTH = 100;

export function list(brackets: "[]" | "{}" | "()", items: readonly Code[], breaks = false): Code {
  return { brackets, separator: ",", items, breaks };
}

export function typeLiteral(members: readonly Code[]): Code {
  return { brackets: "{}", separator: ";", items: members, breaks: false };
}

/** `a | b`, or one to a line. */
export function alternatives(items: readonly Code[]): Code {
  return { brackets: "", separator: " |", items, breaks: false };
}

export function joined(items: readonly Code[], separator: string): Code {
  return items.map((item, index) => (index === 0 ? item : [separator, item]));
}

function isList(code: Code): code is List {
  return typeof code !== "string" && !Array.isArray(code);
}

/** The code on one line. It holds a line break if the code insists on one. */
export function flat(code: Code): string {
  if (!isList(code)) return typeof code === "string" ? code : code.map(flat).join("");
  const { brackets, separator, items, breaks } = code;
  const padding = breaks ? "\n" : brackets === "{}" && items.length > 0 ? " " : "";
  return brackets.charAt(0) + padding + items.map(flat).join(`${separator} `) + padding + brackets.charAt(1);
}

/** Lays out one statement or member, whose first line starts at `margin`. */
export function render(statement: Code, margin = ""): string {
  const lines = [margin];
  const write = (text: string): void => {
    lines[lines.length - 1] += text;
  };
  const print = (code: Code, indent: string, following: number): void => {
    if (typeof code === "string") write(code);
    else if (isList(code)) printList(code, indent, following);
    else {
      code.forEach((part, index) => {
        const rest = code.slice(index + 1).filter((each) => typeof each === "string");
        print(part, indent, following + rest.join("").length);
      });
    }
  };
  const printList = (code: List, indent: string, following: number): void => {
    const line = flat(code);
    const fits = !line.includes("\n") && lines[lines.length - 1].length + line.length + following <= WIDTH;
    if (fits || code.items.length === 0) {
      write(line);
      return;
    }
    const { brackets, separator, items } = code;
    if (brackets) write(brackets[0]);
    else lines[lines.length - 1] = lines[lines.length - 1].trimEnd();
    for (const item of items) {
      lines.push(`${indent}  `);
      print(brackets ? [item, separator] : ["| ", item], `${indent}  `, 0);
    }
    if (brackets) lines.push(indent + brackets[1]);
  };
  print(statement, margin, 0);
  return lines.join("\n");
}
