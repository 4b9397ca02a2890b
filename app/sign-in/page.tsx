import type { Metadata } from "next";
import type { ReactNode } from "react";
import { PageHeader } from "../_components/ui/page-parts.tsx";
import { pageUrl, read, type RouteResults } from "../_server/api.ts";
import { Account } from "./account.tsx";
import { TokenForm } from "./session-controls.tsx";

export const metadata: Metadata = { title: "Sign in" };

/** By the code that /auth passes as `failure`. The address gives no text, so that a link cannot put words on this page. */
const FAILURES = new Map([
  ["sign-in-expired", "That sign-in took too long, or began in another browser. Please try again."],
  ["sign-in-denied", "The sign-in was cancelled, or your identity provider does not let you use this application."],
  ["sign-in-failed", "Your identity provider did not confirm the sign-in. The server's log says why."],
  ["provider-unavailable", "The server cannot reach your identity provider. Please try again shortly."],
]);

/** The server also shows this page in place of any other that the visitor may not read. */
export default async function SignInPage(): Promise<ReactNode> {
  const session = await read("session");
  if (session.user !== null) return <Account session={session} />;
  if (session["has-provider"]) return <ProviderSignIn session={session} />;
  if (!session["takes-token"]) {
    return (
      <PageHeader kicker="Access" title="No need to sign in">
        This server does not check who you are.
      </PageHeader>
    );
  }
  return (
    <>
      <PageHeader kicker="Access" title="Secret identity, please">
        {session["can-read"] ? "Anyone may read here, but editing" : "Everything on this server"} needs a bearer token
        from whoever runs it.
      </PageHeader>
      <TokenForm />
    </>
  );
}

async function ProviderSignIn({ session }: { session: RouteResults["session"] }): Promise<ReactNode> {
  const { pathname, search, searchParams } = await pageUrl();
  const isOwnAddress = pathname === "/sign-in";
  const returnTo = isOwnAddress ? searchParams.get("return-to") : pathname + search;
  const failure = isOwnAddress && FAILURES.get(searchParams.get("failure") ?? "");
  const query = returnTo === null ? "" : `?return-to=${encodeURIComponent(returnTo)}`;
  return (
    <>
      <PageHeader kicker="Access" title="Secret identity, please">
        {session["can-read"] ? "Anyone may read here. Sign in to edit." : "Sign in to see what is on this server."}
      </PageHeader>
      <div className="stack" style={{ maxWidth: "40rem" }}>
        {failure && (
          <p role="alert" className="notice danger">
            {failure}
          </p>
        )}
        <div>
          <a href={`/auth/login${query}`} className="button primary">
            Sign in with your account
          </a>
        </div>
        {session["takes-token"] && (
          <details>
            <summary className="small muted" style={{ marginBottom: "var(--space-3)" }}>
              Paste a token instead
            </summary>
            <TokenForm />
          </details>
        )}
      </div>
    </>
  );
}
