// Lists everything that a program can depend on, one fact a line.

type Operation = { parameters?: { in: string; name: string }[] };
type OpenApi = { paths: Record<string, Record<string, Operation>> };
type Command = { name(): string; commands: readonly Command[]; options: readonly { long?: string }[] };

export function routeLines({ paths }: OpenApi): string[] {
  return Object.entries(paths).flatMap(([path, operations]) =>
    Object.entries(operations).map(([method, { parameters = [] }]) => {
      const names = parameters.filter((parameter) => parameter.in !== "path").map(({ name }) => name);
      return [`route ${method.toUpperCase()} ${path}:`, ...names].join(" ");
    }),
  );
}

export const commandLines = (program: Command): string[] =>
  program.commands.map((command) =>
    [`command ${command.name()}:`, ...command.options.map(({ long }) => long)].join(" "),
  );

export const settingLines = (shape: object): string[] => Object.keys(shape).map((name) => `setting ${name}:`);

export function exportLines(entry: string, module: Record<string, unknown>): string[] {
  return Object.keys(module).map((name) => `export ${entry} ${name}:`);
}
