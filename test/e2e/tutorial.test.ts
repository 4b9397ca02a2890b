import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { marked } from "marked";
import { afterAll, beforeAll, expect, test } from "vitest";
import { startTestServer, type TestServer } from "../helpers/server.ts";

const page = readFileSync("docs/tutorial.md", "utf8");
const blocks = marked
  .lexer(page)
  .flatMap((token) => (token.type === "code" ? [{ language: String(token.lang), text: String(token.text) }] : []));

/** Each shell block, with the answer that the page shows after it, if any. */
const [firstStep, ...steps] = blocks.flatMap(({ language, text }, index) => {
  const next = blocks.at(index + 1);
  return language === "sh" ? [{ command: text, answer: next?.language === "sh" ? undefined : next }] : [];
});

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer();
});
afterAll(() => server.stop());

test("the tutorial's commands give the answers that it shows, and its pages open", async () => {
  // The test server stands in for this step.
  expect(firstStep.command).toBe("npm start");
  expect(steps.filter(({ answer }) => answer).length).toBeGreaterThan(5);

  for (const { command, answer } of steps) {
    const script = command.replaceAll("localhost:3000", server.url);
    const options = { cwd: server.folder, env: { NODE_ENV: "test" as const, PATH: process.env.PATH } };
    const { stdout } = await promisify(execFile)("sh", ["-ec", script], options);
    if (answer?.language === "json") expect(JSON.parse(stdout), command).toEqual(JSON.parse(answer.text));
    else expect(stdout.replaceAll("\r\n", "\n").trim(), command).toBe(answer?.text ?? "");
  }

  for (const [, path] of page.matchAll(/<http:\/\/127\.0\.0\.1:3000(.*?)>/g)) {
    const response = await fetch(server.url + path);
    await response.arrayBuffer();
    expect(response.status, path).toBe(200);
  }
});
