// Checks the types of the files of tsconfig.json that lie in one project: node tools/typecheck.mjs FOLDER
// What they import is read but not checked, so a fault is reported once, by the project that has it.
import { relative } from 'node:path';
import ts from 'typescript';

const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
const { fileNames, options, errors } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
const isOwn = (file) => !relative(process.argv[2], file).startsWith('..');
const roots = fileNames.filter((file) => isOwn(file) || file.endsWith('.d.ts'));
const program = ts.createProgram(roots, options);
const own = program.getSourceFiles().filter(({ fileName }) => isOwn(fileName));
const faults = [
  ...errors,
  ...program.getOptionsDiagnostics(),
  ...own.flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]),
];

const host = { getCanonicalFileName: (name) => name, getCurrentDirectory: process.cwd, getNewLine: () => '\n' };
process.stdout.write(ts.formatDiagnostics(faults, host));
process.exitCode = faults.length ? 1 : 0;
