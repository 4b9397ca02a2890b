import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { exportJWK, generateKeyPair, type JWTPayload, SignJWT } from "jose";
import Provider, { type Configuration } from "oidc-provider";
import type { Page } from "playwright-core";

/** As many as make a token too large for a cookie. */
export const MANY_GROUPS = Array.from({ length: 90 }, () => randomUUID());

/** The provider's accounts, by login. A subject is `id-` and the login. */
const ACCOUNTS = {
  admin: { email: "admin@example.org", email_verified: true },
  editor: { email: "editor@example.org", email_verified: true, roles: [...MANY_GROUPS, "editor"] },
  reader: { email: "reader@example.org", email_verified: true },
  visitor: { email: "admin@example.org", email_verified: false, name: "A <b>visitor</b>" },
};

export type Login = keyof typeof ACCOUNTS;

// The provider's own pages for development load a font from the internet.
const page = (body: string) => `<!doctype html><title>Provider</title><link rel="icon" href="data:,">${body}`;
const LOGIN_PAGE = page(
  `<form method="post"><label>Login <input name="login"></label><button>Continue</button></form>`,
);

/** A real OpenID Connect provider on loopback, with one client for the site at `publicUrl`. Stop it when done. */
export async function startIdentityProvider(publicUrl: string, changes: Configuration = {}) {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  // To a browser, localhost is another site than 127.0.0.1, as a real provider's is.
  const issuer = `http://localhost:${port}`;
  const { privateKey } = await generateKeyPair("RS256", { extractable: true });
  const client = { client_id: "heroes", client_secret: randomUUID() };
  const provider = new Provider(issuer, {
    clients: [
      { ...client, redirect_uris: [`${publicUrl}/auth/callback`], post_logout_redirect_uris: [`${publicUrl}/`] },
    ],
    jwks: { keys: [await exportJWK(privateKey)] },
    cookies: { keys: [randomUUID()] },
    pkce: { required: () => true },
    claims: { email: ["email", "email_verified"], profile: ["name", "roles"] },
    ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
    findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, ...ACCOUNTS[sub.slice("id-".length)] }) }),
    renderError: (context, problem) => void (context.body = problem),
    features: {
      devInteractions: { enabled: false },
      rpInitiatedLogout: {
        logoutSource(context, form) {
          context.body = page(`${form}<button form="op.logoutForm" name="logout" value="yes">Yes, sign out</button>`);
        },
      },
    },
    ...changes,
  });

  server.on("request", async (req, res) => {
    if (!req.url.startsWith("/interaction/")) return provider.callback()(req, res);
    if (req.method === "GET") return res.setHeader("content-type", "text/html").end(LOGIN_PAGE);
    const login = new URLSearchParams(await text(req)).get("login");
    if (!(login in ACCOUNTS)) return provider.interactionFinished(req, res, { error: "access_denied" });
    const grant = new provider.Grant({ accountId: `id-${login}`, clientId: client.client_id });
    grant.addOIDCScope("openid email profile");
    const result = { login: { accountId: `id-${login}` }, consent: { grantId: await grant.save() } };
    return provider.interactionFinished(req, res, result);
  });

  return {
    issuer,
    /** Adds Koa middleware, to make the provider misbehave. */
    use: provider.use.bind(provider),
    env: {
      OIDC_ISSUER: issuer,
      OIDC_CLIENT_ID: client.client_id,
      OIDC_CLIENT_SECRET: client.client_secret,
      SESSION_SECRET: randomUUID(),
    },
    /** A token for a program, signed with the provider's key. */
    sign: (claims: JWTPayload) =>
      new SignJWT({ iss: issuer, aud: publicUrl, ...claims })
        .setProtectedHeader({ alg: "RS256" })
        .setExpirationTime("1h")
        .sign(privateKey),
    stop: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}

export type IdentityProvider = Awaited<ReturnType<typeof startIdentityProvider>>;

/** Goes from our sign-in page through the provider's, and waits until the page that follows is ready. */
export async function signInAs(page: Page, login: Login | "nobody"): Promise<void> {
  await page.getByRole("link", { name: "Sign in with your account" }).click();
  await page.getByLabel("Login").fill(login);
  await page.getByRole("button", { name: "Continue" }).click();
  await page.locator("html[data-ready]").waitFor({ state: "attached" });
}
