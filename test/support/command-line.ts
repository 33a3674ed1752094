import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const MAIN = join(__dirname, "../../lib/cli/main.js");

/** A scratch folder for a test file, with the built command run inside it. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "ul-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return {
    folder,
    write(name, content) {
      writeFileSync(join(folder, name), content);
      return name;
    },
    run: (args, nodeFlags = []) =>
      spawnSync(process.execPath, [...nodeFlags, MAIN, ...args], {
        cwd: folder,
        encoding: "utf8",
        maxBuffer: 2 ** 28,
      }),
  };
}
