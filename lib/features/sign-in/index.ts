import type { Feature } from "../feature.ts";
import { OpenIdProvider } from "./provider.ts";
import { providerRoutes } from "./routes/provider.ts";
import { sessionRoutes } from "./routes/session.ts";

/** A browser's session: started with a pasted token or at an OpenID Connect provider, described, and ended. */
export const signInFeature = {
  routes: sessionRoutes,
  optionalRoutes: (settings) => {
    const provider = OpenIdProvider.of(settings);
    return provider ? providerRoutes(provider, settings) : [];
  },
} satisfies Feature;
