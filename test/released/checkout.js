import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { replaceInternals } from "./internals.js";

const modules = fileURLToPath(new URL("../../node_modules", import.meta.url));

/** The commit's files, in a folder from which they find this project's tools. */
export function checkOut(repository, commit, root) {
  const archive = spawnSync("git", ["archive", `${commit}^{commit}`], {
    cwd: repository,
    maxBuffer: Infinity,
  });
  if (archive.status !== 0) {
    const fix = "in a shallow clone, run git fetch --unshallow";
    throw new Error(`the released commit ${commit} cannot be read; ${fix}\n${archive.stderr}`);
  }
  mkdirSync(root);
  execFileSync("tar", ["-x"], { cwd: root, input: archive.stdout });
  symlinkSync(modules, join(root, "node_modules"), "junction");
  return root;
}

/** Inside a package its own name means itself, so this makes "tagwire" the packed one, in child processes too. */
export function swapPackage(root, tarball) {
  rmSync(join(root, "dist"), { recursive: true, force: true });
  const parts = ["package/dist", "package/package.json"];
  execFileSync("tar", ["-xzf", tarball, "--strip-components=1", ...parts], { cwd: root });
  renameSync(join(root, "src"), join(root, "released-src"));
  replaceInternals(root);
}

export function buildRelease(root) {
  execFileSync("npm", ["run", "--silent", "build"], { cwd: root, stdio: "inherit" });
  return root;
}
