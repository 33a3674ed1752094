import { cp, readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../engine/errors";
import { builtSite } from "./serve";

/** The address that a plain build has in its manifest and help links. */
export const DEVELOPMENT_ADDRESS = "https://localhost:3000/";

function readAddress(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== "https:" || url.search || url.hash || url.username) {
    throw new InputError(
      `The address is "${text}"; it must be a plain https:// address, such as https://tools.example.com/ul/.`,
    );
  }
  if (!url.pathname.endsWith("/")) url.pathname += "/";
  return url;
}

/** Copies the built site for hosting at an address. Pages link relatively, so only two files name it. */
export async function site(address: string, folder: string): Promise<void> {
  const { href } = readAddress(address);
  const present = await readdir(folder).catch((): string[] => []);
  if (present.length > 0 && !present.includes("functions.json"))
    throw new InputError(`${folder} holds other files. Choose an empty folder with --out.`);
  await cp(builtSite(), folder, { recursive: true });
  for (const [name, written] of [
    ["manifest.xml", href.replaceAll("&", "&amp;")],
    ["functions.json", href],
  ]) {
    const path = join(folder, name);
    await writeFile(
      path,
      (await readFile(path, "utf8")).replaceAll(DEVELOPMENT_ADDRESS, () => written),
    );
  }
  console.log(`Publish the contents of ${folder} at ${href}, then deploy ${href}manifest.xml.`);
}
