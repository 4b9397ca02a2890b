import { expect, it } from "vitest";
import { accessWarnings } from "../../lib/server/access-warnings.ts";
import { readSettings } from "../../lib/support/settings.ts";

const signIn = { OIDC_ISSUER: "https://id.example", OIDC_CLIENT_ID: "heroes", SESSION_SECRET: "s".repeat(32) };

it.each([
  [{}, []],
  [{ JWKS: "keys.json" }, ["no issuer or audience is checked"]],
  [{ JWKS: "keys.json", JWT_ISSUER: "us" }, ["no audience is checked"]],
  [{ JWKS: "keys.json", JWT_ISSUER: "us", JWT_AUDIENCE: "heroes" }, []],
  [{ HOST: "0.0.0.0" }, ["the server is read-only"]],
  [{ PUBLIC_URL: "https://heroes.example" }, ["anyone who can reach https://heroes.example can write"]],
  [{ PUBLIC_URL: "https://heroes.example", READ_ONLY: "true" }, []],
  [signIn, ["nobody who signs in has a role"]],
  [{ ...signIn, HOST: "0.0.0.0", READERS: "@example.org" }, []],
])("under %j the start warns of %j", (env, warnings) => {
  expect(accessWarnings(readSettings(env))).toEqual(warnings.map((text) => expect.stringContaining(text)));
});
