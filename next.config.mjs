/** @type {import("next").NextConfig} */
export default {
  poweredByHeader: false,
  devIndicators: false,
  agentRules: false,
  // A streamed title and icon would be missing for a moment after each navigation, and the browser would ask for /favicon.ico.
  htmlLimitedBots: /.*/,
  images: { unoptimized: true },
  // `npm run typecheck` does this; a first start should not wait for it.
  typescript: { ignoreBuildErrors: true },
  turbopack: { root: import.meta.dirname },
  experimental: { optimizePackageImports: ["d3"] },
};
