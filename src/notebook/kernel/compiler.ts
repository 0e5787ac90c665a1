import { join } from "node:path";
import type { Converter } from "tslab/dist/converter";
import type TypeScript from "typescript";
import { load } from "../optional";
import { Disk } from "./disk";
import { describeFindings, isForgiven } from "./findings";
import type { Position, Source } from "./source";
import { forTslab, namesIn, openCall } from "./syntax";
import type { CellError } from "./traceback";
import { meaningAt, parse, replaceForTslab, ts } from "./typescript";

export interface Completions {
  start: number;
  end: number;
  candidates: string[];
}

/** tslab's compiler, which checks each cell against the declarations of those before it. One for a process. */
export class Compiler {
  private readonly disk = new Disk();
  /** The cells that are modules, by name. */
  private readonly modules = new Map<string, { cell: Source; jsx?: true }>();
  private converter: Converter;
  private declarations = "";
  private declarationsBefore = "";
  /** What tslab last had checked. */
  private checked!: { program: TypeScript.Program; files: TypeScript.SourceFile[] };
  private findings: TypeScript.Diagnostic[] = [];
  private isLenient = false;

  /** `entryPoints` says where this package's modules are. */
  constructor(private readonly entryPoints: Map<string, string>) {
    const paths = [...entryPoints].map(([name, file]) => [name, [file.replace(/\.js$/, ".d.ts")]]);
    // Without `types`, every package under node_modules/@types is read at start-up.
    const types = ["node", join(__dirname, "newer-methods")];
    // Types that are guessed from JavaScript refuse code that runs, so what a JavaScript helper exports has any type.
    const language = { lib: ["lib.es2023.d.ts"], allowJs: false, checkJs: false };
    const settings = { baseUrl: process.cwd(), paths: Object.fromEntries(paths), types, ...language };
    replaceForTslab({
      sys: this.disk.system,
      createWatchCompilerHost: (files: string[], options: object, system: TypeScript.System) =>
        ts.createWatchCompilerHost(files, { ...options, ...settings }, system, createBuilder, ignore, ignore),
      getPreEmitDiagnosticsOfFiles: (program: TypeScript.Program, files: TypeScript.SourceFile[]) => {
        this.checked = { program, files };
        const all = this.isLenient ? [] : files.flatMap((file) => ts.getPreEmitDiagnostics(program, file));
        return (this.findings = all.filter((finding) => !isForgiven(finding, files[0], program)));
      },
    });
    this.converter = this.start();
  }

  /** Takes in a cell's declarations and gives those of its names that have values, or else says what is wrong. */
  check(cell: Source): { values: string[] } | { error: CellError } {
    const { declOutput = "" } = this.current().convert(this.declarations, forTslab(cell.text));
    const { program, files } = this.checked;
    const typed = (path: string): Source | undefined =>
      path === files[0].fileName ? cell : this.modules.get(/([^/]*)\.tsx?$/.exec(path)?.[1] ?? "")?.cell;
    // The first syntax error makes all later findings meaningless.
    const syntaxErrors = files.flatMap((file) => program.getSyntacticDiagnostics(file)).slice(0, 1);
    if (syntaxErrors.length > 0) return { error: describeFindings(syntaxErrors, "SyntaxError", typed) };
    const homeOf = (name: string): string | undefined =>
      [...this.entryPoints].find(([, file]) => Object.hasOwn(load<object>(file), name))?.[0];
    if (this.findings.length > 0) return { error: describeFindings(this.findings, "TypeError", typed, homeOf) };
    [this.declarationsBefore, this.declarations] = [this.declarations, declOutput];
    return { values: valuesOf(files[0], program.getTypeChecker()) };
  }

  /** The cell that was last checked stopped at a statement. The `kept` names get their earlier types back. */
  retract(cell: Source, stop: Position, kept: Set<string>): void {
    const file = parse(cell.text);
    const offset = (file.getLineStarts()[stop.line] ?? 0) + stop.character;
    const rest = file.statements.filter((each) => each.end <= offset || !namesIn(each).some((name) => kept.has(name)));
    if (rest.length === file.statements.length) return;
    this.isLenient = true;
    try {
      const text = forTslab(rest.map((statement) => statement.getFullText()).join(";\n"));
      this.declarations = this.converter.convert(this.declarationsBefore, text).declOutput ?? this.declarations;
    } finally {
      this.isLenient = false;
    }
  }

  /** Makes a cell a module that others can import, whatever is wrong with it. Returns that. */
  addModule(name: string, cell: Source, jsx?: true): string[] {
    this.modules.set(name, { cell, jsx });
    const findings = this.current().addModule(name, cell.text, { jsx });
    return findings.map(({ start, messageText }) => `${cell.label}, line ${start.line + 1}: ${messageText}`);
  }

  complete(code: string, cursor: number): Completions {
    const { start, end, candidates, original } = this.current().complete(this.declarations, code, cursor);
    if (original?.entries[0]?.kind !== ts.ScriptElementKind.string) return { start, end, candidates };
    // Within quotes tslab offers every value, to be put after the letters that are there already.
    const [begun] = /[^"'`]*$/.exec(code.slice(0, cursor))!;
    const fitting = candidates.filter((each) => each.startsWith(begun));
    return { start: cursor - begun.length, end: cursor, candidates: fitting };
  }

  /** What is known of the name at the cursor, and of the function within whose brackets it is. */
  help(code: string, cursor: number): string {
    const { printQuickInfo } = load<typeof import("tslab/dist/inspect")>("tslab/dist/inspect");
    const found = [cursor, openCall(parse(code.slice(0, cursor)))?.expression.end].flatMap((offset) => {
      const info = offset !== undefined && this.current().inspect(this.declarations, code, offset);
      return info ? [printQuickInfo(info).replace(/^\(alias\) |\nimport \S+$/gm, "")] : [];
    });
    return [...new Set(found)].join("\n\n");
  }

  /** Starts afresh if a file that the compiler has looked for is not as it was. */
  private current(): Converter {
    if (this.disk.hasChanged()) this.converter = this.start();
    return this.converter;
  }

  private start(): Converter {
    const converter = load<typeof import("tslab/dist/converter")>("tslab/dist/converter").createConverter();
    for (const [name, { cell, jsx }] of this.modules) converter.addModule(name, cell.text, { jsx });
    return converter;
  }
}

const ignore = (): void => undefined;

/** Helper modules are compiled as they load. tslab would do it here, and refuse one outside the notebook's folder. */
const createBuilder: TypeScript.CreateProgram<TypeScript.EmitAndSemanticDiagnosticsBuilderProgram> = (...parts) => {
  const builder = ts.createEmitAndSemanticDiagnosticsBuilderProgram(...parts);
  const { emit } = builder;
  builder.emit = (file, ...rest) =>
    file?.fileName.endsWith("/__tslab__.ts") ? emit(file, ...rest) : { emitSkipped: true, diagnostics: [] };
  return builder;
};

function valuesOf(file: TypeScript.SourceFile, checker: TypeScript.TypeChecker): string[] {
  return file.statements.flatMap(namesIn).filter((name) => {
    const symbol = meaningAt(checker, name, file);
    const isImport = symbol && symbol.flags & ts.SymbolFlags.Alias;
    return symbol && (isImport ? checker.getAliasedSymbol(symbol) : symbol).flags & ts.SymbolFlags.Value;
  });
}
