/**
 * OpenID Connect's authorization code flow, from our side. The server keeps nothing between the steps, so each may
 * reach another node.
 *
 *   /auth/login      `begin` makes a state, a nonce and a PKCE verifier, which the browser keeps in a sealed cookie
 *   the provider     signs the person in, and sends the browser back with a code and the state
 *   /auth/callback   `finish` checks the state, trades the code and the verifier for an ID token, and checks its nonce
 */
import * as oidc from "openid-client";
import type { Logger } from "pino";
import { z } from "zod";
import type { Claims } from "../../http/access/roles.ts";
import { CLOCK_SKEW_SECONDS } from "../../http/access/tokens.ts";
import { ExplorerError, reasonOf } from "../../support/errors.ts";
import { listeningUrl, type Settings } from "../../support/settings.ts";

const TIMEOUT_SECONDS = 10;
/** How long the provider's metadata and keys are kept. Short, so that a rotated key does not hold up sign-in. */
const METADATA_MS = 10_000;

/** The secrets of one attempt to sign in. */
export const challengeSchema = z.object({ state: z.string(), nonce: z.string(), verifier: z.string() });

type Challenge = z.output<typeof challengeSchema>;

export class OpenIdProvider {
  /** Where browsers reach this server. */
  readonly publicUrl: string;
  private readonly issuer: URL;
  private readonly clientId: string;
  private readonly settings: Settings;
  private discovered: { readonly until: number; readonly config: Promise<oidc.Configuration> } | undefined;

  private constructor(issuer: URL, clientId: string, settings: Settings) {
    this.publicUrl = settings.PUBLIC_URL ?? listeningUrl(settings).origin;
    this.issuer = issuer;
    this.clientId = clientId;
    this.settings = settings;
  }

  /** Undefined unless sign-in is set up. The provider is first called when somebody signs in. */
  static of(settings: Settings): OpenIdProvider | undefined {
    const { OIDC_ISSUER: issuer, OIDC_CLIENT_ID: clientId } = settings;
    return issuer && clientId ? new OpenIdProvider(new URL(issuer), clientId, settings) : undefined;
  }

  async begin(): Promise<{ url: URL; challenge: Challenge }> {
    const [state, nonce, verifier] = [oidc.randomState(), oidc.randomNonce(), oidc.randomPKCECodeVerifier()];
    const url = oidc.buildAuthorizationUrl(await this.config(), {
      redirect_uri: this.callbackUrl(),
      scope: [...new Set(["openid", ...this.settings.OIDC_SCOPES])].join(" "),
      code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
      code_challenge_method: "S256",
      state,
      nonce,
    });
    return { url, challenge: { state, nonce, verifier } };
  }

  /** What the provider says about the person. `search` is the query string that the browser came back with. */
  async finish(search: string, { state, nonce, verifier }: Challenge, log: Logger): Promise<Claims> {
    const config = await this.config();
    try {
      const checks = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: verifier };
      const tokens = await oidc.authorizationCodeGrant(config, new URL(this.callbackUrl() + search), checks);
      const idToken = tokens.claims();
      if (!idToken) throw new Error("it sent no ID token");
      return mergeClaims(idToken, await userInfoOf(config, tokens.access_token, idToken.sub, log));
    } catch (cause) {
      const isDenied = cause instanceof oidc.AuthorizationResponseError && cause.error === "access_denied";
      throw new ExplorerError(`The provider did not confirm the sign-in: ${providerReason(cause)}.`, {
        code: isDenied ? "sign-in-denied" : "sign-in-failed",
        cause,
      });
    }
  }

  /** Where to send a browser that signs out: to the provider, if that can end its own session too, or else home. */
  async signOutUrl(): Promise<string> {
    const home = `${this.publicUrl}/`;
    const config = this.settings.OIDC_END_SESSION ? await this.config().catch(() => undefined) : undefined;
    if (!config?.serverMetadata().end_session_endpoint) return home;
    return oidc.buildEndSessionUrl(config, { post_logout_redirect_uri: home }).href;
  }

  private callbackUrl(): string {
    return `${this.publicUrl}/auth/callback`;
  }

  private config(): Promise<oidc.Configuration> {
    if (this.discovered && this.discovered.until > performance.now()) return this.discovered.config;
    const config = this.discover().catch((cause: unknown) => {
      this.discovered = undefined;
      throw new ExplorerError(`The provider at OIDC_ISSUER cannot be used: ${providerReason(cause)}.`, {
        code: "provider-unavailable",
        kind: "unavailable",
        cause,
      });
    });
    this.discovered = { until: performance.now() + METADATA_MS, config };
    return config;
  }

  private async discover(): Promise<oidc.Configuration> {
    const { OIDC_CLIENT_SECRET: secret } = this.settings;
    const config = await oidc.discovery(
      this.issuer,
      this.clientId,
      { [oidc.clockTolerance]: CLOCK_SKEW_SECONDS },
      secret === undefined ? oidc.None() : withSecret(secret),
      // The settings allow plain HTTP only on loopback.
      { timeout: TIMEOUT_SECONDS, execute: this.issuer.protocol === "http:" ? [oidc.allowInsecureRequests] : [] },
    );
    // Checks the ID token's signature too, which can be done unless the provider signs only with the shared secret.
    const algorithms = config.serverMetadata().id_token_signing_alg_values_supported ?? ["RS256"];
    if (algorithms.some((name) => !name.startsWith("HS"))) oidc.enableNonRepudiationChecks(config);
    return config;
  }
}

/** Sends the secret in the body where that is offered, as providers differ in how they decode it from a header. */
function withSecret(secret: string): oidc.ClientAuth {
  return (server, ...request) => {
    const takesPost = server.token_endpoint_auth_methods_supported?.includes("client_secret_post");
    return (takesPost ? oidc.ClientSecretPost : oidc.ClientSecretBasic)(secret)(server, ...request);
  };
}

/** Many providers give the address and the groups only here. Others refuse the call, and the ID token must then do. */
async function userInfoOf(config: oidc.Configuration, token: string, subject: string, log: Logger): Promise<Claims> {
  if (config.serverMetadata().userinfo_endpoint === undefined) return {};
  return oidc.fetchUserInfo(config, token, subject).catch((error: unknown) => {
    log.warn(`The provider gave no user info (${providerReason(error)}), so only the ID token's claims count.`);
    return {};
  });
}

/** An address counts as verified only if the source that gave it says so. The session does not end with the ID token. */
function mergeClaims(idToken: Claims, userInfo: Claims): Claims {
  const { email, email_verified } = idToken.email_verified === undefined && userInfo.email ? userInfo : idToken;
  return { ...userInfo, ...idToken, email, email_verified, exp: undefined };
}

function providerReason(error: unknown): string {
  const isOAuthError = error instanceof oidc.ResponseBodyError || error instanceof oidc.AuthorizationResponseError;
  return isOAuthError ? [error.error, error.error_description].filter(Boolean).join(", ") : reasonOf(error);
}
