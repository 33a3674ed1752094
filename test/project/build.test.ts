import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import metadata from "../../dist/functions.json";
import { version } from "../../package.json";
import { ENGINE_VERSION } from "../../src/analysis/version";

const built = (name) => join(__dirname, "../../dist", name);
const manifest = readFileSync(built("manifest.xml"), "utf8");
const all = (pattern) => [...manifest.matchAll(pattern)].map((match) => match[1]);
const fileOf = (url) => built(url.replace("https://localhost:3000/", ""));

/** The names of the children of the element at a path, in order. */
function childrenOf(...path) {
  const nameOf = (node) => Object.keys(node)[0];
  const tree = new XMLParser({ preserveOrder: true }).parse(manifest);
  return path.reduce((nodes, name) => nodes.find((node) => nameOf(node) === name)[name], tree).map(nameOf);
}

describe("the manifest", () => {
  test("is well formed, with its elements in the schema's order", () => {
    expect(XMLValidator.validate(manifest)).toBe(true);
    expect(childrenOf("OfficeApp").join(" ")).toBe(
      "Id Version ProviderName DefaultLocale DisplayName Description IconUrl HighResolutionIconUrl SupportUrl Hosts Requirements DefaultSettings Permissions VersionOverrides",
    );
    expect(childrenOf("OfficeApp", "VersionOverrides", "Hosts", "Host")).toEqual([
      "Runtimes",
      "AllFormFactors",
      "DesktopFormFactor",
    ]);
    expect(childrenOf("OfficeApp", "VersionOverrides", "Resources")).toEqual([
      "bt:Images",
      "bt:Urls",
      "bt:ShortStrings",
      "bt:LongStrings",
    ]);
  });

  test("resolves every resource id, none of them too long", () => {
    const defined = all(/<bt:\w+ id="([^"]+)"/g);
    expect(new Set(all(/resid="([^"]+)"/g))).toEqual(new Set(defined));
    expect(defined.filter((id) => id.length > 32)).toEqual([]);
  });

  test("has the namespace UL, and one page for the shared runtime, the functions and the pane", () => {
    expect(manifest).toContain('id="Functions.Namespace" DefaultValue="UL"');
    expect(
      all(
        /<(?:Runtime|FunctionFile|Page>\s*<SourceLocation|Action [^>]*>\s*<SourceLocation) resid="([^"]+)"/g,
      ),
    ).toEqual(new Array(4).fill("Page.Url"));
    expect(manifest).toContain('lifetime="long"');
  });

  test("points only at built files, and at icons of the size they claim", () => {
    const urls = all(/DefaultValue="(https?:[^"]+)"/g);
    expect(urls.length).toBeGreaterThan(8);
    expect(urls.filter((url) => !existsSync(fileOf(url)))).toEqual([]);
    for (const url of urls.filter((address) => address.endsWith(".png"))) {
      const [png, size] = [readFileSync(fileOf(url)), Number(/icon-(\d+)/.exec(url)[1])];
      expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([size, size]);
    }
  });

  test("has the package's and the engine's version", () =>
    expect([all(/<Version>(.*)<\/Version>/g)[0], ENGINE_VERSION]).toEqual([`${version}.0`, version]));
});

describe("functions.json", () => {
  test("lets error cells reach the functions", () => expect(metadata.allowErrorForDataTypeAny).toBe(true));

  test.each(metadata.functions)(
    "UL.$id takes unconverted ranges, streams or can be cancelled, and has help",
    ({ id, description, parameters, options, helpUrl }) => {
      expect(options).toEqual(
        ["SIMULATE", "PORTFOLIO", "STRESS"].includes(id)
          ? { stream: true, requiresStreamAddress: true }
          : { cancelable: true, requiresAddress: true },
      );
      for (const parameter of parameters)
        expect(parameter).toMatchObject({ type: "any", dimensionality: "matrix" });
      for (const text of [description, ...parameters.map((parameter) => parameter.description)])
        expect(text).toMatch(/^.{15,255}$/);
      const [page, anchor] = helpUrl.split("#");
      expect(readFileSync(fileOf(page), "utf8")).toContain(`<h3 id="${anchor}">UL.${id}</h3>`);
    },
  );
});

test("the script that registers the functions is under 150 kB gzipped and holds no user interface", () => {
  const script = readFileSync(built("functions.js"));
  expect(gzipSync(script).length).toBeLessThan(150_000);
  expect(String(script)).not.toMatch(/createElement|fui-|univer/i);
});
