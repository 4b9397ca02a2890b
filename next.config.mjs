/** Crux up to 1.11 had its routes at the root. The matcher in proxy.ts lists them too. */
const OLD_CRUX_PATHS =
  "attribute-stats|await-tx|await-tx-time|entity|entity-history|entity-tx|latest-completed-tx|latest-submitted-tx|sync|tx-committed|tx-log";

/** @type {import("next").NextConfig} */
export default {
  poweredByHeader: false,
  devIndicators: false,
  // With `agentUpgrade` below, this keeps `next dev` from writing a rule file into the project.
  agentRules: false,
  // Treats every browser as a bot that needs the title at once. A streamed one is missing just after a navigation.
  htmlLimitedBots: /.*/,
  // The API takes a path with a trailing slash as it is, and proxy.ts redirects a page's.
  skipTrailingSlashRedirect: true,
  // Otherwise proxy.ts sees 127.0.0.1 as localhost, and Next.js takes its rewrites for another server's.
  skipProxyUrlNormalize: true,
  headers: () => [{ source: "/:path*", headers: [{ key: "x-content-type-options", value: "nosniff" }] }],
  rewrites: () => ({
    beforeFiles: [
      { source: `/(${OLD_CRUX_PATHS})/:routePath*`, destination: "/_crux" },
      // An old Crux client asks the root for the node's status, where a browser gets Swagger UI.
      ...["accept", "content-type"].map((key) => ({
        source: "/",
        has: [{ type: "header", key, value: ".*application/edn.*" }],
        destination: "/_crux",
      })),
    ],
  }),
  images: { unoptimized: true },
  // `npm run typecheck` does this; a first start should not wait for it.
  typescript: { ignoreBuildErrors: true },
  turbopack: { root: import.meta.dirname },
  experimental: { agentUpgrade: false, optimizePackageImports: ["d3"] },
};
