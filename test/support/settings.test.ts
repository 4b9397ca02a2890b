import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { environmentSchema, readSettings } from "../../lib/support/settings.ts";

describe("settings", () => {
  it("default to a writable server on loopback, with its store in the working folder", () => {
    expect(readSettings({ PORT: "" })).toMatchObject({
      PORT: 3000,
      HOST: "127.0.0.1",
      READ_ONLY: false,
      DATABASE_URL: `file:${resolve(".hero-explorer/store.db")}`,
    });
  });

  it("leave a file:// URL, which is absolute and escaped, for the store to read", () => {
    expect(readSettings({ DATABASE_URL: "file:///srv/my%20heroes.db" }).DATABASE_URL).toBe(
      "file:///srv/my%20heroes.db",
    );
  });

  it.each([
    [{ HOST: "0.0.0.0" }, true],
    [{ HOST: "127.example.org" }, true],
    [{ HOST: "0.0.0.0", READ_ONLY: "false" }, false],
    [{ HOST: "0.0.0.0", JWKS: "keys.json" }, false],
    [{ HOST: "::1" }, false],
    [{ READ_ONLY: "1" }, true],
  ])("under %o are read-only: %s", (env, readOnly) => {
    expect(readSettings(env).READ_ONLY).toBe(readOnly);
  });

  it.each([
    [{ PORT: "http" }, "PORT must be a whole number from 0 to 65535."],
    [{ PORT: "70000" }, "PORT must be a whole number from 0 to 65535."],
    [{ READ_ONLY: "ture" }, "READ_ONLY must be true or false."],
    [{ DATABASE_URL: "mysql://me:password@db" }, "DATABASE_URL must be file:PATH or postgresql://…."],
    [{ CORS_ORIGINS: "*" }, "CORS_ORIGINS must list origins such as https://example.org, with no path."],
    [{ PAGE_SIZE: "2000" }, "PAGE_SIZE must not exceed MAX_PAGE_SIZE."],
    [{ JWT_ISSUER: "us" }, "JWT_ISSUER and JWT_AUDIENCE check nothing unless JWKS is set."],
    [{ ADMINS: "ada" }, "ROLES_CLAIM, READERS, EDITORS and ADMINS check nothing unless OIDC_ISSUER or JWKS is set."],
    [{ OIDC_ISSUER: "https://id.example" }, "Sign-in also needs OIDC_CLIENT_ID and SESSION_SECRET."],
    [{ OIDC_ISSUER: "http://id.example" }, "OIDC_ISSUER must be an https address, or an http one on loopback."],
    [{ JWKS: "http://id.example/keys" }, "JWKS must be an https address, or an http one on loopback."],
    [{ SESSION_SECRET: "secret" }, "SESSION_SECRET must have at least 32 characters."],
    [{ PUBLIC_URL: "example.org" }, "PUBLIC_URL must be an address such as https://heroes.example.org."],
    [
      { PUBLIC_URL: "https://example.org/heroes" },
      "PUBLIC_URL must have no path, as the site cannot be served under one; give it a host name or a port of its own.",
    ],
  ])("refuse %o in one line", (env, message) => {
    expect(() => readSettings(env)).toThrow(expect.objectContaining({ code: "bad-setting", message }));
  });

  it("each have exactly one row in the manual's tables of settings", () => {
    const manual = ["docs/reference/settings.md", "docs/reference/storage.md"].map((page) =>
      readFileSync(page, "utf8"),
    );
    const firstCells = manual.join("\n").match(/^\|[^|]*/gm) ?? [];
    const rowCount = (name: string) => firstCells.filter((cell) => cell.includes(`\`${name}\``)).length;
    expect(Object.keys(environmentSchema.shape).filter((name) => rowCount(name) !== 1)).toEqual([]);
  });
});
