import { execFileSync } from "node:child_process";
import { appendFileSync, chownSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { connectPostgresql } from "../../lib/store/storage/postgresql.ts";
import { hasProgram } from "../helpers/programs.ts";
import { usePostgres } from "../store/support.ts";

describe.skipIf(!hasProgram("openssl"))("sslmode", () => {
  const postgres = usePostgres();
  const inData = (name: string) => join(postgres().folder, "data", name);
  let url = "";

  /** How a connection with these parameters ends up, or why it fails. */
  async function outcome(parameters: string, base = url): Promise<string> {
    const warn = vi.fn();
    const address = new URL(`${base}?${parameters.replace(/\w+\.crt/, inData)}`);
    const connection = await connectPostgresql(address, warn).catch((error: Error) => error);
    if (connection instanceof Error) return connection.message;
    const [{ ssl }] = await connection.reader.$queryRaw<{ ssl: boolean }[]>`
      SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()`;
    await connection.close();
    return ssl ? (warn.mock.calls.length > 0 ? "encrypted, with a warning" : "encrypted") : "plain";
  }

  describe("on a server without TLS", () => {
    beforeAll(async () => void (url = await postgres().createDatabase()));

    it.each([
      ["sslmode=prefer", /^plain$/],
      ["sslmode=require", /TLS failed: The server does not support SSL connections\.$/],
      ["sslmode=verify-full", /TLS failed: The server does not support SSL connections\.$/],
    ])("%s", async (parameters, expected) => expect(await outcome(parameters)).toMatch(expected));
  });

  describe("on a server whose certificate is self-signed, for localhost", () => {
    beforeAll(async () => {
      for (const name of ["server", "other"]) {
        const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=localhost";
        const files = ["-keyout", inData(`${name}.key`), "-out", inData(`${name}.crt`)];
        execFileSync("openssl", [...request.split(" "), ...files], { stdio: "pipe" });
      }
      const { uid, gid } = statSync(inData("."));
      chownSync(inData("server.key"), uid, gid);
      appendFileSync(inData("postgresql.conf"), "\nssl = on\n");
      writeFileSync(inData("pg_hba.conf"), "hostssl postgres all all reject\nhost all all all password\n");
      url = await postgres().createDatabase();
      await postgres().halt();
      await postgres().start();
    });

    it.each([
      ["", /^plain$/],
      ["sslmode=disable", /^plain$/],
      ["sslmode=prefer", /^encrypted, with a warning$/],
      ["sslmode=require", /^encrypted, with a warning$/],
      ["sslmode=no-verify", /^encrypted$/],
      ["sslmode=verify-full", /TLS failed: self-signed certificate/],
      ["sslmode=verify-ca", /TLS failed: self-signed certificate/],
      ["ssl=true", /TLS failed: self-signed certificate/],
      ["ssl=true&sslmode=require", /TLS failed: self-signed certificate/],
      ["sslmode=require&sslrootcert=system", /TLS failed: self-signed certificate/],
      ["sslmode=require&sslrootcert=other.crt", /TLS failed: self-signed certificate/],
      ["sslmode=prefer&sslrootcert=other.crt", /TLS failed: self-signed certificate/],
      ["sslmode=require&sslrootcert=server.crt", /TLS failed: Hostname\/IP does not match/],
      ["sslmode=require&sslrootcert=server.crt&host=localhost", /^encrypted$/],
      ["sslmode=verify-ca&sslrootcert=server.crt&uselibpqcompat=true", /^encrypted$/],
      ["sslmode=verify-full&sslrootcert=absent.crt", /no such file.*absent\.crt/],
    ])("%s", async (parameters, expected) => expect(await outcome(parameters)).toMatch(expected));

    it("falls back to no TLS under prefer alone, where pg_hba.conf refuses TLS", async () => {
      const refusing = Object.assign(new URL(url), { pathname: "/postgres" }).href;
      expect(await outcome("sslmode=prefer", refusing)).toBe("plain");
      expect(await outcome("sslmode=require", refusing)).toMatch(/pg_hba\.conf rejects/);
    });

    it("names a wrong password, and not the certificate", async () => {
      const wrong = Object.assign(new URL(url), { password: "wrong" }).href;
      expect(await outcome("sslmode=prefer", wrong)).toMatch(/password authentication failed/);
    });
  });
});
