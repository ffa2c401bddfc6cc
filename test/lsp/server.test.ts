// Speaks the protocol to the built command.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createMessageConnection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { loadCases } from '../../conformance/cases.js';
import { COMMAND } from '../support/processes.js';
import { scratchFile, scratchFolder } from '../support/scratch.js';

const EVERYWHERE = { start: { line: 0, character: 0 }, end: { line: 1e6, character: 0 } };

async function startServer(initializationOptions?: object) {
  const child = spawn(process.execPath, [COMMAND, 'lsp', '--stdio']);
  const connection = createMessageConnection(child.stdout, child.stdin);
  const complaints = [];
  const waiting = new Map();
  child.stderr.on('data', (chunk) => complaints.push(String(chunk)));
  connection.onError(([error]) => complaints.push(error));
  connection.onNotification('window/logMessage', ({ message }) => complaints.push(message));
  connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) =>
    waiting.get(uri)?.(diagnostics),
  );
  connection.listen();
  await connection.sendRequest('initialize', {
    processId: null,
    rootUri: null,
    capabilities: {},
    initializationOptions,
  });

  async function open(name, text, languageId = '') {
    const uri = pathToFileURL(name).href;
    const tell = (method, textDocument = {}, more = {}) =>
      new Promise((resolve) => {
        waiting.set(uri, resolve);
        connection.sendNotification(`textDocument/${method}`, { textDocument: { uri, ...textDocument }, ...more });
      });
    const ask = (method, more = {}) =>
      connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, ...more });
    const document = TextDocument.create(uri, languageId, 1, text);
    const diagnostics = await tell('didOpen', { languageId, version: 1, text });
    return {
      diagnostics,
      marked: diagnostics.map(({ code, range }) => `${code} ${document.getText(range)}`),
      tell,
      ask,
      async actions(only) {
        const actions = await ask('codeAction', { range: EVERYWHERE, context: { diagnostics: [], only } });
        return actions.map(({ title, edit }) => [title, TextDocument.applyEdits(document, edit.changes[uri])]);
      },
      formatted: async (options = { tabSize: 2, insertSpaces: true }) =>
        TextDocument.applyEdits(document, await ask('formatting', { options })),
    };
  }

  async function stop() {
    await connection.sendRequest('shutdown');
    const exit = once(child, 'exit');
    await connection.sendNotification('exit');
    expect([(await exit)[0], complaints]).toEqual([0, []]);
    connection.dispose();
  }
  return { open, stop };
}

let server: Awaited<ReturnType<typeof startServer>>;
beforeAll(async () => {
  server = await startServer();
});
afterAll(() => server.stop());

test.each([
  ['a.struple', '', '{a: 1}', []],
  ['a.json', '', '{a: 1}', ['not-json a']],
  ['a.txt', 'json', '[1,]', ['trailing-comma ,']],
  ['a.json', 'jsonc', '[1,] // a', []],
  ['tsconfig.json', 'json', '[1,] // a', []],
  ['a.jsonl', 'json', '[1]\n[2]\n', []],
  ['a.log', 'ndjson', '["🐝"]\r\n[True]\r\n[3]', ['foreign-literal True']],
  ['a.struple', 'struple', "\ufeff['🐝\ud800', True]", ['foreign-literal True']],
])('%s, as the language "%s": %j', async (name, language, text, marked) => {
  expect((await server.open(name, text, language)).marked).toEqual(marked);
});

test('diagnostics follow a change, and go when the document is closed', async () => {
  const { tell } = await server.open('a.struple', '[1,\n2]');
  const range = { start: { line: 1, character: 1 }, end: { line: 1, character: 1 } };
  expect(await tell('didChange', { version: 2 }, { contentChanges: [{ range, text: ' 3' }] })).toMatchObject([
    { code: 'missing-comma', severity: 1, range: { start: { line: 1 } } },
  ]);
  expect(await tell('didClose')).toEqual([]);
});

test.each([
  ['a.struple', ''],
  ['a.struple', '\ufeff'],
  ['a.jsonl', '["é🐝"]\r\n'],
  ['a.jsonl', '\ufeff[1]\n'],
])('in %s after %j, each fix is offered, and fixAll applies the safe ones', async (name, lead) => {
  const { actions } = await server.open(name, `${lead}[True, NaN, 1,]\n`);
  expect(await actions(['quickfix'])).toEqual([
    ['Replace True with true', `${lead}[true, NaN, 1,]\n`],
    ['Replace NaN with null (unsafe)', `${lead}[True, null, 1,]\n`],
    ['Remove ","', `${lead}[True, NaN, 1]\n`],
  ]);
  expect(await actions(['source'])).toEqual([['Apply all safe fixes', `${lead}[true, NaN, 1]\n`]]);
  expect(await actions(undefined)).toHaveLength(4);
});

test.each([
  ['a.struple', 'a:[1.50],"b":2', 'a: [\n  1.50\n],\nb: 2\n'],
  ['a.json', '\ufeff{"a":\r\n"\\u200b\\/"}', '\ufeff{\r\n  "a": "\\u200b\\/"\r\n}\r\n'],
  ['a.jsonc', '{"a":1, // one\n"b":2}', '{\n  "a": 1, // one\n  "b": 2\n}\n'],
  ['a.jsonl', '{"a": 1}\n[ 2 ]', '{"a":1}\n[2]\n'],
  ['a.jsonl', '{"a": ^AQID}', '{"a": ^AQID}'],
  ['a.jsonl', '\x1e{"a": 1}\n', '\x1e{"a": 1}\n'],
  ['a.json', '{a:1}', '{a:1}'],
  ['a.struple', '[1 2]', '[1 2]'],
])('formatting %s turns %j into %j', async (name, text, formatted) => {
  expect(await (await server.open(name, text)).formatted()).toBe(formatted);
});

test("formatting takes the editor's indent", async () => {
  expect(await (await server.open('a.json', '[1]')).formatted({ tabSize: 4, insertSpaces: false })).toBe('[\n\t1\n]\n');
});

test('broken text has symbols and folds', async () => {
  const { ask } = await server.open('a.struple', "'a\\u0062': [\n  1\n  {c: null}\n],\n'': {\n  d: 'x',\n  e: true");
  const names = (symbols) => symbols.map(({ name, children }) => (children.length ? [name, names(children)] : name));
  expect(names(await ask('documentSymbol'))).toEqual([
    ['ab', ['0', ['1', ['c']]]],
    ['""', ['d', 'e']],
  ]);
  expect(await ask('foldingRange')).toEqual([
    { startLine: 0, endLine: 2 },
    { startLine: 4, endLine: 5 },
  ]);
});

test('in a file of 5 MB, symbols and folds give way and diagnostics stay', async () => {
  const { marked, ask, actions } = await server.open('a.json', `[\n${'{"id": 1, "ok": true},\n'.repeat(220_000)}None]`);
  expect(marked).toEqual(['foreign-literal None']);
  expect([await ask('documentSymbol'), await ask('foldingRange')]).toEqual([[], []]);
  expect((await actions(undefined)).map(([title]) => title)).toEqual(['Replace None with null']);
  expect(await actions(['source.fixAll'])).toHaveLength(1);
});

test('every request is answered for any text, and each symbol lies within its parent', async () => {
  const texts = [...loadCases('valid'), ...loadCases('invalid')].flatMap(({ text }) => text ?? []);
  const order = ({ line, character }) => line * 1e6 + character;
  const expectWithin = (inner, outer) => {
    const places = [outer.start, inner.start, inner.end, outer.end].map(order);
    expect(places).toEqual(places.toSorted((one, other) => one - other));
  };
  const expectNested = (symbols, outer) => {
    for (const { name, range, selectionRange, children } of symbols) {
      expect(name.trim()).not.toBe('');
      expectWithin(range, outer);
      expectWithin(selectionRange, range);
      expectNested(children, range);
    }
  };
  for (const text of [...texts, '['.repeat(5000), '{: , a: }', '\0\0[1]', '\ufeff']) {
    for (const name of ['any.struple', 'any.jsonc', 'any.jsonl']) {
      const { ask, actions, formatted, tell } = await server.open(name, text);
      await Promise.all([actions(undefined), formatted(), ask('foldingRange')]);
      expectNested(await ask('documentSymbol'), EVERYWHERE);
      await tell('didClose');
    }
  }
});

test("a document's own schema is used only if the client asks, and is read again after a save", async () => {
  const folder = scratchFolder();
  scratchFile('s.json', '{"properties": {"port": {"type": "integer"}}}', folder);
  const [name, text] = [join(folder, 'a.struple'), "'$schema': 's.json', port: 'http'"];
  expect((await server.open(name, text)).marked).toEqual([]);

  const asking = await startServer({ ownSchema: true });
  const { marked, tell } = await asking.open(name, text);
  expect(marked).toEqual(["schema 'http'"]);
  scratchFile('s.json', '{}', folder);
  expect(await tell('didSave')).toEqual([]);
  for (const $schema of ['absent.json', 'https://schemas.invalid/s']) {
    const { diagnostics } = await asking.open(join(folder, 'b.json'), JSON.stringify({ $schema }));
    expect(diagnostics).toMatchObject([{ severity: 2, message: expect.stringContaining($schema) }]);
  }
  await asking.stop();
});
