// What a built checkout offers to programs and scripts, as one line for each thing.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import ts from 'typescript';

const ENTRIES = {
  struple: 'index',
  'struple/core': 'core',
  'struple/grammar': 'grammar',
  'struple/lite': 'lite',
  'struple/node': 'node',
  'struple/schema': 'schema',
};

export function interfaceOf(root: string): string[] {
  return [...new Set([...libraryOf(root), ...commandLineOf(root)])].sort();
}

/** Each export; each member of a class or an interface, such as an option; and each string that a type allows, such as a code. */
function* libraryOf(root: string): Generator<string> {
  const fileOf = (name: string) => join(root, `dist/src/${name}.d.ts`);
  const options = { module: ts.ModuleKind.NodeNext, strict: true, types: [] };
  const program = ts.createProgram(Object.values(ENTRIES).map(fileOf), options);
  const checker = program.getTypeChecker();
  const stringsOf = (type: ts.Type) =>
    (type.isUnion() ? type.types : [type]).flatMap((choice) => (choice.isStringLiteral() ? `'${choice.value}'` : []));
  const isOursAndPublic = ({ declarations: [node] = [], name }: ts.Symbol) =>
    node !== undefined &&
    !name.startsWith('#') &&
    !node.getSourceFile().fileName.includes('node_modules') &&
    (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private) === 0;

  for (const [entry, file] of Object.entries(ENTRIES)) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(fileOf(file)));
    for (const exported of checker.getExportsOfModule(module)) {
      const { name } = exported;
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const isValue =
        symbol.flags & ts.SymbolFlags.Value && !exported.declarations.some(ts.isTypeOnlyExportDeclaration);
      yield `${entry} exports ${isValue ? '' : 'type '}${name}`;
      const isType = symbol.flags & ts.SymbolFlags.Type;
      const type = isType ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol);
      for (const choice of stringsOf(type)) yield `${name} ${choice}`;
      for (const member of type.getProperties().filter(isOursAndPublic)) {
        // The name of a member such as `[Symbol.iterator]` ends in a number that varies.
        const path = `${name}.${member.name.replace(/^__(@\w+)@\d+$/, '$1')}`;
        yield path;
        const memberType = checker.getNonNullableType(checker.getTypeOfSymbol(member));
        if (!/Code$/.test(memberType.aliasSymbol?.name ?? '')) {
          for (const choice of stringsOf(memberType)) yield `${path} ${choice}`;
        }
      }
    }
  }
}

/** Each command, flag and choice that the help lists. */
function* commandLineOf(root: string): Generator<string> {
  const help = (...command: string[]) =>
    execFileSync(process.execPath, [join(root, 'dist/src/cli/main.js'), ...command, '--help'], { encoding: 'utf8' });
  const commands = Array.from(help().matchAll(/^ {2}(?!struple|help)([a-z]+) /gm), ([, name]) => [name]);
  for (const command of [[], ...commands]) {
    const start = ['struple', ...command].join(' ');
    yield start;
    const unwrapped = help(...command).replace(/\n {3,}/g, ' ');
    for (const [line, short, long, argument] of unwrapped.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( <)?.*/gm)) {
      for (const flag of short ? [short, long] : [long]) yield `${start} ${flag}${argument ? ' <value>' : ''}`;
      const choices = /choices: ("[^"]+"(?:, "[^"]+")*)/.exec(line)?.[1].split(', ') ?? [];
      for (const choice of choices) yield `${start} ${long} ${JSON.parse(choice)}`;
    }
  }
}
