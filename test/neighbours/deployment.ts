// Builds what docs/how-to/deploy.md describes from the files in that page, with only its names, ports and paths changed.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import type { IncomingMessage } from "node:http";
import { request, type RequestOptions } from "node:https";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseEnv, promisify } from "node:util";
import { startIdentityProvider } from "../helpers/identity-provider.ts";
import { freePort, startPostgres } from "../helpers/postgres.ts";
import { startProgram } from "../helpers/programs.ts";
import { CLI, startTestServer, type TestServer } from "../helpers/server.ts";
import { sql } from "../store/support.ts";

const run = promisify(execFile);

const GUIDE = readFileSync("docs/how-to/deploy.md", "utf8");
const BLOCKS = Array.from(GUIDE.matchAll(/^```\w+\n(.*?)^```/gms), ([, text]) => text);

/** What Debian's nginx.conf does for the guide's file, without needing root. */
const mainConfiguration = (folder: string) => `
  daemon off; master_process off; pid ${folder}/nginx.pid; error_log stderr;
  events {}
  http {
    access_log off;
    ${["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((name) => `${name}_temp_path ${folder}/${name};`).join(" ")}
    include ${folder}/heroes.conf;
  }`;

export async function deploy(stops: (() => unknown)[]) {
  const folder = mkdtempSync(join(tmpdir(), "hero-explorer-deploy-"));
  stops.push(() => rmSync(folder, { recursive: true, force: true }));
  const [tlsPort, ...nodePorts] = await Promise.all([freePort(), freePort(), freePort()]);
  const url = `https://127.0.0.1:${tlsPort}`;
  const [postgres, provider] = await Promise.all([startPostgres(), startIdentityProvider(url)]);
  stops.push(postgres.stop, provider.stop);

  const replacements = {
    "https://heroes.example.org": url,
    "https://id.example.org": provider.issuer,
    "CLIENT-SECRET": provider.env.OIDC_CLIENT_SECRET,
    "SESSION-SECRET": provider.env.SESSION_SECRET,
    "listen 443": `listen 127.0.0.1:${tlsPort}`,
    ":3001": `:${nodePorts[0]}`,
    ":3002": `:${nodePorts[1]}`,
    ":5432": `:${postgres.port}`,
    "/srv/heroes/current/node_modules/.bin/hero-explorer": CLI,
    "/srv/heroes": folder,
    "/etc/ssl/heroes": folder,
  };
  /** The guide's block that starts with this text. */
  function block(start: string): string {
    const text = BLOCKS.find((candidate) => candidate.startsWith(start));
    return text.replace(new RegExp(Object.keys(replacements).join("|"), "g"), (found) => replacements[found]);
  }
  const env = parseEnv(block("# /etc/heroes.env")) as Record<string, string>;
  const unit = (name: string) =>
    parseEnv(block(`# /etc/systemd/system/${name}`).replace(/^\[.*/gm, "")) as Record<string, string>;

  const asSuperuser = await postgres.createDatabase();
  for (const statement of block("CREATE ROLE").trim().split("\n")) await sql(asSuperuser, statement);
  for (const name of ["checkpoints", "backups"]) mkdirSync(join(folder, name));

  const nodes: TestServer[] = [];
  stops.push(() => Promise.all(nodes.map((node) => node.stop())));
  async function startNode(index: number): Promise<void> {
    const { ExecStart, Environment } = unit("heroes@.service");
    const [cli, , ...args] = ExecStart.split(" ");
    const own = parseEnv(Environment.replace("%i", String(nodePorts[index])));
    nodes[index] = await startTestServer({ cli, args, env: { ...env, ...own } });
  }
  await Promise.all([startNode(0), startNode(1)]);

  const certificate = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=heroes";
  const files = "-addext subjectAltName=IP:127.0.0.1 -keyout privkey.pem -out fullchain.pem";
  await run("openssl", `${certificate} ${files}`.split(" "), { cwd: folder });
  const ca = readFileSync(join(folder, "fullchain.pem"));
  /** Sends a request to nginx, and resolves once the response begins. */
  async function send(path: string, options: RequestOptions = {}, body?: Buffer | string): Promise<IncomingMessage> {
    const [response] = await once(request(url + path, { ca, agent: false, ...options }).end(body), "response");
    return response;
  }
  writeFileSync(join(folder, "heroes.conf"), block("# /etc/nginx/conf.d/heroes.conf"));
  writeFileSync(join(folder, "nginx.conf"), mainConfiguration(folder));
  const isReady = async () => (await send("/api/health")).resume().statusCode === 200;
  const nginx = await startProgram("nginx", ["-e", "stderr", "-c", join(folder, "nginx.conf")], isReady);
  stops.push(nginx.stop);

  /** Runs the backup service's commands. */
  async function backUp(): Promise<void> {
    const { ExecStart, ExecStartPost, WorkingDirectory: cwd } = unit("heroes-backup.service");
    await run(process.execPath, ExecStart.split(" "), { cwd, env });
    const [command, ...args] = ExecStartPost.split(" ");
    await run(command, args, { cwd });
  }
  return { url, folder, env, postgres, provider, nodes, startNode, send, backUp };
}
