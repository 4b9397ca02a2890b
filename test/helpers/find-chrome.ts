import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const COMMANDS = ["google-chrome", "google-chrome-stable", "chromium", "chromium-browser"];
const INSTALLED = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

async function findChrome(): Promise<string> {
  const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((dir) => COMMANDS.map((name) => join(dir, name)));
  const found = process.env.CHROME_PATH ?? [...onPath, ...INSTALLED].find((path) => existsSync(path));
  if (found !== undefined) return found;
  if (process.platform !== "linux") throw new Error("No Chrome was found. Install it, or set CHROME_PATH.");
  return (await import("@sparticuz/chromium")).default.executablePath();
}

/** Runs once before the tests, as several of them unpacking the bundled browser at a time would break it. */
export async function setup(): Promise<void> {
  process.env.CHROME_PATH = await findChrome();
}
