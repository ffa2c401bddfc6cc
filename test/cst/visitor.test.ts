import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { StrupleParser } from '../../src/grammar.js';
import { parseCst, TreeVisitor, treeKey } from '../../src/index.js';
import { ROOT, runModule } from '../support/processes.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';

test('each rule has a method, which is called in the order of the text', () => {
  const rules = Object.keys(new StrupleParser().getGAstProductions());
  const calls = [];
  const visitor = new TreeVisitor();
  for (const rule of rules) {
    visitor[rule] = (node) => {
      calls.push(rule);
      TreeVisitor.prototype[rule].call(visitor, node);
    };
  }
  visitor.visit(parseCst('a: [1], b: {}').cst);
  expect(calls.join(' ')).toBe('document fragment member key value array value member key value object');
  expect(new Set(calls)).toEqual(new Set(rules));
});

class KeysOutsideArrays extends TreeVisitor {
  keys = [];
  key(node) {
    this.keys.push(treeKey(node));
  }
  array() {}
}

test('a method that does not call super passes over its node', () => {
  const visitor = new KeysOutsideArrays();
  visitor.visit(parseCst('{a: [{b: 1}] c: {d: True}}').cst);
  expect(visitor.keys).toEqual(['a', 'c', 'd']);
});

test("the node of a subclass's rule is entered, unless there is a method for it", () => {
  const tuple = { name: 'tuple', children: { value: parseCst('{a: 1}').cst.children.value } };
  const visitor = new KeysOutsideArrays();
  visitor.visit(tuple);
  visitor.tuple = () => visitor.keys.push('tuple');
  visitor.visit(tuple);
  expect(visitor.keys).toEqual(['a', 'tuple']);
});

test('a misspelt method, or one for the wrong node, does not compile', () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/struple'), 'junction');
  const lines = [
    "import { type KeyCstNode, type MemberCstNode, TreeVisitor } from 'struple';",
    'export class Right extends TreeVisitor { override member(node: MemberCstNode) { super.member(node); } }',
    'export class Misspelt extends TreeVisitor { override membr(_node: MemberCstNode) {} }',
    'export class Mistyped extends TreeVisitor { override member(_node: KeyCstNode) {} }',
  ];
  scratchFile('linter.mts', lines.join('\n'), folder);
  const flags = ['--strict', '--noEmit', '--skipLibCheck', '--module', 'nodenext', 'linter.mts'];
  const { stdout } = spawnSync(process.execPath, [`${ROOT}node_modules/typescript/bin/tsc`, ...flags], { cwd: folder });
  const errors = Array.from(String(stdout).matchAll(/\((\d+),\d+\): error (TS\d+)/g), ([, line, code]) => [line, code]);
  expect(errors).toEqual([
    ['3', 'TS4117'],
    ['4', 'TS2416'],
  ]);
});

test('the package gives a class to extend, and loads Chevrotain only for the first tree', () => {
  const printed = runModule(`import { Session } from 'node:inspector';
    import { parseCst, TreeVisitor, treeKey } from 'struple';
    const session = new Session();
    let isLoaded = false;
    session.connect();
    session.on('Debugger.scriptParsed', ({ params }) => (isLoaded ||= params.url.includes('node_modules/chevrotain/')));
    session.post('Debugger.enable');
    const visitor = new (class extends TreeVisitor { key(node) { console.log(treeKey(node), isLoaded); } })();
    console.log(isLoaded);
    visitor.visit(parseCst("'a': 1").cst);`);
  expect(printed).toBe('false\na true');
});
