import compression from "compression";
import type { Listener } from "./listener.ts";

type Middleware = (...args: [...Parameters<Listener>, next: () => void]) => void;

// Its types ask for Express, but it uses only what Node's own requests and responses have.
const middleware = compression() as unknown as Middleware;

/** Compresses what `listener` sends, if the client accepts that. */
export function compressed(listener: Listener): Listener {
  return (req, res) => {
    middleware(req, res, () => undefined);
    return listener(req, res);
  };
}
