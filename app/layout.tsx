import "@fontsource-variable/fraunces/wght.css";
import "@fontsource-variable/jetbrains-mono/wght.css";
import "@fontsource-variable/libre-franklin/wght.css";
import "@fontsource/bangers/400.css";
import "./_styles/tokens.css";
import "./_styles/base.css";
import "./_styles/controls.css";
import type { Metadata } from "next";
import { cookies, headers } from "next/headers";
import type { ReactNode } from "react";
import { EmblemShapes } from "./_components/hero/emblem.tsx";
import { Footer } from "./_components/shell/footer.tsx";
import { SiteHeader } from "./_components/shell/site-header.tsx";
import { NavigationProvider } from "./_components/ui/navigation.tsx";
import { previewMetadata } from "./_lib/page-metadata.ts";
import { parseTheme, THEME_COOKIE } from "./_lib/theme.ts";
import { backend } from "./_server/backend.ts";

export async function generateMetadata(): Promise<Metadata> {
  return {
    metadataBase: new URL(backend().publicOrigin(await headers())),
    title: { default: "Hero Explorer", template: "%s · Hero Explorer" },
    description: "Explore superheroes, their powers and their history, on a Datalog database.",
    ...previewMetadata(),
  };
}

export default async function RootLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const theme = parseTheme((await cookies()).get(THEME_COOKIE)?.value);
  return (
    <html lang="en" data-theme={theme}>
      <head>
        {/* Not in `metadata`: Next.js removes those links while it navigates, and a browser then asks for /favicon.ico. */}
        <link rel="icon" href="/icon.svg" type="image/svg+xml" />
      </head>
      <body>
        <NavigationProvider>
          <SiteHeader />
          <main id="content" className="page-width" style={{ flex: 1 }}>
            {children}
          </main>
          <Footer />
        </NavigationProvider>
        <EmblemShapes />
      </body>
    </html>
  );
}
