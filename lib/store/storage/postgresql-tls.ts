import { driverErrorOf } from "../errors.ts";

/** The driver's names for the ways to connect: TLS with the certificate and host name checked, TLS alone, and no TLS. */
type DriverMode = "verify-full" | "no-verify" | "disable";

/** What each `sslmode` tries, in order, if the URL does not ask for the certificate to be checked in another way. */
const MODES_TO_TRY: Readonly<Record<string, readonly DriverMode[] | undefined>> = {
  allow: ["verify-full", "no-verify", "disable"],
  prefer: ["verify-full", "no-verify", "disable"],
  require: ["verify-full", "no-verify"],
  "verify-ca": ["verify-full"],
};

/** The SQLSTATE with which pg_hba.conf turns a connection away, as a `hostnossl` line does to one with TLS. */
const NOT_AUTHORIZED = "28000";

/**
 * Calls `connect` with the safest form of the URL that works and that its `sslmode` allows. To the driver, `require`
 * and `prefer` mean `verify-full`; here they accept what psql accepts. A node keeps the form that it started with, so a
 * certificate that could be verified then must be verifiable on every later connection.
 */
export async function connectWithSslMode<T>(
  url: URL,
  connect: (url: string) => Promise<T>,
  warn?: (message: string) => void,
): Promise<T> {
  const modes = modesToTry(url.searchParams);
  if (!modes) return connect(withParameters(url, {}));
  const failures: unknown[] = [];
  for (const sslmode of modes) {
    try {
      const connected = await connect(withParameters(url, { sslmode, uselibpqcompat: undefined }));
      if (sslmode === "no-verify") warn?.(unverified(url, failures[0]));
      return connected;
    } catch (error) {
      const { kind, originalCode } = driverErrorOf(error);
      if (kind !== "TlsConnectionError" && originalCode !== NOT_AUTHORIZED) throw error;
      failures.push(error);
    }
  }
  throw failures.at(-1);
}

/** Undefined if the driver already reads the URL as it should. */
function modesToTry(parameters: URLSearchParams): readonly DriverMode[] | undefined {
  const sslmode = parameters.get("sslmode") ?? (parameters.has("ssl") ? undefined : process.env.PGSSLMODE);
  const modes = MODES_TO_TRY[sslmode ?? ""];
  if (parameters.get("uselibpqcompat") === "true") return sslmode === "prefer" ? modes : undefined;
  const asksToVerify = parameters.has("sslrootcert") || ["true", "1"].includes(parameters.get("ssl") ?? "");
  return modes && asksToVerify ? ["verify-full"] : modes;
}

function withParameters(url: URL, changes: Readonly<Record<string, string | undefined>>): string {
  const changed = new URL(url);
  const { searchParams } = changed;
  // To psql this means the system's authorities, which the driver uses when it is given no file.
  if (searchParams.get("sslrootcert") === "system") {
    searchParams.delete("sslrootcert");
    changes = { sslmode: "verify-full" };
  }
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) searchParams.delete(name);
    else searchParams.set(name, value);
  }
  return changed.href;
}

function unverified(url: URL, failure: unknown): string {
  return (
    `The connection to ${url.host} is encrypted, but its certificate is not verified (${driverErrorOf(failure).reason}). ` +
    "Set sslmode=verify-full and sslrootcert to verify it, or sslmode=no-verify to accept this."
  );
}
