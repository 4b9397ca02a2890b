import type { Metadata } from "next";
import type { ReactNode } from "react";
import { PageHeader } from "../_components/ui/page-parts.tsx";
import { read } from "../_server/api.ts";
import { SignInForm, SignOutButton } from "./session-controls.tsx";

export const metadata: Metadata = { title: "Sign in" };

/** The server also shows this page in place of any other that needs a token. */
export default async function SignInPage(): Promise<ReactNode> {
  const session = await read("session");
  if (!session["takes-token"]) {
    return (
      <PageHeader kicker="Access" title="No need to sign in">
        This server does not check tokens.
      </PageHeader>
    );
  }
  if (session.user !== null) {
    return (
      <PageHeader kicker="Access" title={`Signed in as ${session.user}`} actions={<SignOutButton />}>
        This browser keeps your token until you sign out or close it.
      </PageHeader>
    );
  }
  return (
    <>
      <PageHeader kicker="Access" title="Secret identity, please">
        {session["can-read"] ? "Anyone may read here, but editing" : "Everything on this server"} needs a bearer token
        from whoever runs it.
      </PageHeader>
      <SignInForm />
    </>
  );
}
