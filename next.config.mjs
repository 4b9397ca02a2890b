/** @type {import("next").NextConfig} */
export default {
  poweredByHeader: false,
  devIndicators: false,
  agentRules: false,
  // No page streams its title, which would be missing for a moment after a navigation.
  htmlLimitedBots: /.*/,
  // The server sends every API request to this one path, so its log lines would all be alike.
  logging: { incomingRequests: { ignore: [/^\/api$/] } },
  images: { unoptimized: true },
  // `npm run typecheck` does this; a first start should not wait for it.
  typescript: { ignoreBuildErrors: true },
  turbopack: { root: import.meta.dirname },
  experimental: { optimizePackageImports: ["d3"] },
};
