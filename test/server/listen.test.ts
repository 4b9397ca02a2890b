import { once } from "node:events";
import { createServer } from "node:http";
import { connect } from "node:net";
import { expect, it } from "vitest";
import { gracefulClose, listen } from "../../lib/server/custom-server/listen.ts";
import { readSettings } from "../../lib/support/settings.ts";

it("stops without waiting for a connection that never sent a request, and finishes one that did", async () => {
  const server = createServer();
  const close = gracefulClose(server);
  const address = await listen(server, readSettings({ PORT: "0" }));
  const unused = connect(Number(address.port), address.hostname);
  await once(server, "connection");
  const answer = fetch(address);
  const [, res] = await once(server, "request");

  const closed = close(24 * 3_600_000);
  await once(unused, "close");
  res.end("finished");
  expect(await (await answer).text()).toBe("finished");
  await closed;
});
