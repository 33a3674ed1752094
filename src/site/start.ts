// `npm start` and `npm run excel`. Both run after a build.
import { spawn } from "node:child_process";
import { parseArgs } from "node:util";
import { logErrorMessage, parseNumber } from "office-addin-cli";
import { announce, DEFAULT_PORT, serve } from "../cli/serve";

/** The sideloader is hundreds of megabytes, so it is fetched only when it is wanted. */
function sideloader(action: "start" | "stop"): Promise<boolean> {
  const options = action === "start" ? " desktop --app excel --no-debug --no-live-reload" : "";
  const child = spawn(`npx --yes office-addin-debugging@6 ${action} dist/manifest.xml${options}`, {
    shell: true,
    stdio: "inherit",
  });
  return new Promise((resolve) => child.on("close", (status) => resolve(status === 0)));
}

async function startInExcel(sideload: boolean): Promise<void> {
  const { getHttpsServerOptions } = await import("office-addin-dev-certs");
  await serve({ port: DEFAULT_PORT, tls: await getHttpsServerOptions() });
  console.log(`The add-in is served at https://localhost:${DEFAULT_PORT}/. Press Ctrl+C to stop.`);
  const hasDesktopExcel = process.platform === "win32" || process.platform === "darwin";
  if (!sideload || !hasDesktopExcel) {
    console.log(
      "In Excel on the web: Home > Add-ins > More Settings > Upload My Add-in, and choose dist/manifest.xml.",
    );
    return;
  }
  if (!(await sideloader("start")))
    throw new Error("Sideloading failed. docs/deployment.md has the steps to do it by hand.");
  process.once("SIGINT", () => void sideloader("stop").then(() => process.exit()));
}

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: { port: { type: "string" }, excel: { type: "boolean" }, web: { type: "boolean" } },
  });
  if (values.excel) await startInExcel(!values.web);
  else
    announce(
      (await serve({ port: parseNumber(values.port ?? process.env.PORT, "--port must be a number.") })).url,
    );
}

main().catch((thrown: unknown) => {
  logErrorMessage(thrown);
  process.exit(1);
});
