import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { marked } from "marked";
import { expect, test } from "vitest";

const SOURCE_FOLDERS = ["app", "bench", "bin", "data", "docs", "lib", "prisma", "scripts", "test"];

const files = [
  ...readdirSync("."),
  ...SOURCE_FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => join(folder, name)),
  ),
].filter((path) => !path.includes("/generated/"));

/** The anchor that GitHub gives a heading. */
const anchorOf = (heading: string) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");

function readPage(path: string) {
  const links: string[] = [];
  const anchors: string[] = [];
  void marked.walkTokens(marked.lexer(readFileSync(path, "utf8")), (token) => {
    if (token.type === "link" || token.type === "image") links.push(String(token.href));
    if (token.type === "heading") anchors.push(anchorOf(String(token.text)));
  });
  return { links, anchors };
}

const pages = new Map(files.filter((path) => path.endsWith(".md")).map((path) => [path, readPage(path)]));

const resolves = (path: string, anchor?: string) =>
  existsSync(path) && (anchor === undefined || pages.get(path)?.anchors.includes(anchor) === true);

/** Links to other hosts, and the lessons' links to pages of the site, are left out. */
const relativeLinks = [...pages].flatMap(([page, { links }]) =>
  links
    .filter((href) => !/^([a-z]+:|\/)/.test(href))
    .map((href) => {
      const [path, anchor] = href.split("#");
      return { page, href, anchor, target: path === "" ? page : join(dirname(page), decodeURI(path)) };
    }),
);

test("every relative link in a Markdown file leads to a file, and to a heading if it names one", () => {
  expect(relativeLinks.length).toBeGreaterThan(50);
  const broken = relativeLinks.filter(({ target, anchor }) => !resolves(target, anchor));
  expect(broken.map(({ page, href }) => `${page}: ${href}`)).toEqual([]);
});

test("every page of the manual that the source names exists", () => {
  const mentions = files
    .filter((path) => /\.(tsx?|m?js|css|prisma)$/.test(path))
    .flatMap((file) =>
      Array.from(readFileSync(file, "utf8").matchAll(/\b(docs\/[\w/-]+\.md)(?:#([\w-]+))?/g), ([, path, anchor]) => ({
        file,
        path,
        anchor,
      })),
    );
  expect(mentions.length).toBeGreaterThan(0);
  expect(mentions.filter(({ path, anchor }) => !resolves(path, anchor))).toEqual([]);
});

test("the README links to every page of the manual", () => {
  const linked = new Set(relativeLinks.filter(({ page }) => page === "README.md").map(({ target }) => target));
  expect([...pages.keys()].filter((path) => path.startsWith("docs/") && !linked.has(path))).toEqual([]);
});
