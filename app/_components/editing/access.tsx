import type { ReactNode } from "react";
import { PRESENT } from "../../_lib/urls.ts";
import { pageUrl, read } from "../../_server/api.ts";
import { writeRestriction } from "../../_server/members.ts";
import { ParamLink, SiteLink } from "../ui/navigation.tsx";

/** A link to a page that writes, for those who may. */
export async function WriteLink({ href, children }: { href: string; children: ReactNode }): Promise<ReactNode> {
  if (await writeRestriction()) return null;
  return (
    <SiteLink href={href} className="button">
      {children}
    </SiteLink>
  );
}

/** Shows its children to those who may use the routes that need an admin. */
export async function AdminsOnly({ children }: { children: ReactNode }): Promise<ReactNode> {
  const [restriction, session] = await Promise.all([writeRestriction(), read("session")]);
  return !restriction && session["can-administer"] ? children : null;
}

/** Shows its children to those who may write, and tells the others why not. `to` is a verb, such as "edit". */
export async function WritersOnly({ to, children }: { to: string; children?: ReactNode }): Promise<ReactNode> {
  const restriction = await writeRestriction();
  if (restriction === undefined) return children;
  const { pathname, search } = await pageUrl();
  return (
    <p className="notice">
      {restriction === "read-only" && `This server is read-only, so nobody can ${to} here.`}
      {restriction === "past" && (
        <>
          The past cannot be changed. <ParamLink changes={PRESENT}>Return to the present</ParamLink> to {to}.
        </>
      )}
      {restriction === "role" && `Only an editor can ${to}. Ask ${(await read("session")).contact} for that role.`}
      {restriction === "sign-in" && (
        <>
          <SiteLink href={`/sign-in?return-to=${encodeURIComponent(pathname + search)}`}>Sign in</SiteLink> to {to}.
        </>
      )}
    </p>
  );
}
