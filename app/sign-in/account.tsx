import type { ReactNode } from "react";
import { PageHeader } from "../_components/ui/page-parts.tsx";
import type { RouteResults } from "../_server/api.ts";
import { SignOutButton } from "./session-controls.tsx";

const ROLE_TEXTS = {
  reader: { title: "You are a reader", may: "explore, query and export" },
  editor: { title: "You are an editor", may: "explore, change rows, import tables and save queries" },
  admin: { title: "You are an admin", may: "do everything, even delete tables and evict" },
};

/** What a signed-in person may do, and whom to ask for more. */
export function Account({ session }: { session: RouteResults["session"] }): ReactNode {
  const { user, name, role, contact } = session;
  // A plain link, as signing out may lead on to the provider's site.
  const signOut = session["has-provider"] ? (
    <a href="/auth/logout" className="button">
      Sign out
    </a>
  ) : (
    <SignOutButton />
  );
  return (
    <div style={{ overflowWrap: "anywhere" }}>
      <PageHeader kicker="Access" title={role ? ROLE_TEXTS[role].title : "You have no role here yet"}>
        You are signed in as {name},{" "}
        {role ? `and may ${ROLE_TEXTS[role].may}.` : "but nobody has given you access to this server."}
        {role && session["read-only"] && " This server is read-only, though."}
      </PageHeader>
      <div className="stack" style={{ maxWidth: "40rem" }}>
        {role !== "admin" && (
          <p className="notice">
            For {role ? "another" : "a"} role, ask <strong>{contact}</strong>. They may need your account&rsquo;s id,{" "}
            <code>{user}</code>. If nothing changes once they have given it, sign out and in again.
          </p>
        )}
        <div>{signOut}</div>
      </div>
    </div>
  );
}
