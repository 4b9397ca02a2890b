import { tokenOf } from "../http/access/tokens.ts";
import { basisParameters } from "../http/parameters.ts";
import { pathOf } from "../http/route.ts";
import type { System } from "./system.ts";
import type { Visit } from "./visit.ts";

export function visitOf({ api }: System, url: URL, headers: () => Headers): Visit {
  const read: Visit["read"] = async (name, input) => {
    const target = new URL(pathOf((await api.table()).named(name), input), url);
    const times = Object.keys(basisParameters.shape);
    if (!times.some((name) => target.searchParams.has(name))) {
      for (const [name, value] of url.searchParams) if (times.includes(name)) target.searchParams.set(name, value);
    }
    return api.answer(new Request(target, { headers: credentialsOf(headers()) }));
  };
  return {
    url,
    handle: (request) => api.handle(request, url),
    read,
  };
}

function credentialsOf(headers: Headers): Headers {
  const token = tokenOf(headers);
  return new Headers(token === undefined ? {} : { authorization: `Bearer ${token}` });
}
