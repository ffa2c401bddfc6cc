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

const ABLE_CLIENT = {
  textDocument: {
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix', 'source'] } } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: [19, 21] } },
  },
};

/** With `null` for the capabilities, it is left to the caller to initialize it. */
async function startServer(initializationOptions?: object, capabilities: object | null = ABLE_CLIENT) {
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
  const initialize = () =>
    connection.sendRequest('initialize', {
      processId: null,
      rootUri: null,
      capabilities: capabilities ?? {},
      initializationOptions,
    });
  const announced = capabilities && (await initialize()).capabilities;

  async function open(name, text, languageId = '') {
    const uri = name instanceof URL ? name.href : pathToFileURL(name).href;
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

  async function stop(afterShutdown = async () => {}) {
    await connection.sendRequest('shutdown');
    await afterShutdown();
    const exit = once(child, 'exit');
    await connection.sendNotification('exit');
    expect([(await exit)[0], complaints]).toEqual([0, []]);
    connection.dispose();
  }
  return { open, stop, connection, initialize, announced };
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
  [new URL('git:/p/tsconfig.json?x'), 'json', '[1,] // a', []],
  [new URL('git:/p/%2Evscode/100%.json#x'), 'json', '[1,] // a', []],
  [new URL('file:///p/a.jsonl?x'), 'json', '[1]\n[2]\n', []],
  [new URL('git:/p/a.json?path=/tsconfig.json'), 'json', '[1,]', ['trailing-comma ,']],
  [new URL('untitled:tsconfig.json'), 'json', '[1,] // a', []],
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
  ['a.json', '"10\\u00a0kg"', '"10\\u00a0kg"\n'],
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

test('each check uses the schema as it is on the disk, and the files that it refers to', async () => {
  const folder = scratchFolder();
  const asking = await startServer({ ownSchema: true });
  const { diagnostics, tell } = await asking.open(join(folder, 'a.json'), '{"$schema": "s.json", "port": "http"}');
  const severities = async () =>
    (
      await tell('didChange', { version: 2 }, { contentChanges: [{ text: '{"$schema": "s.json", "port": "ftp"}' }] })
    ).map(({ severity }) => severity);
  expect(diagnostics).toMatchObject([{ severity: 2 }]);
  scratchFile('s.json', '{"properties": {"port": {"$ref": "port.json"}}}', folder);
  scratchFile('port.json', '{"type": "number"}', folder);
  expect(await severities()).toEqual([1]);
  scratchFile('port.json', '{"type": "string"}', folder);
  expect(await severities()).toEqual([]);
  await asking.stop();
});

test('a client that announces nothing gets flat symbols of the first kinds, and no code action literals', async () => {
  const plain = await startServer(undefined, {});
  const { ask, actions } = await plain.open('a.json', '{"a": {"b": null}, "c": true,}');
  expect([plain.announced.codeActionProvider, await actions(undefined)]).toEqual([false, []]);
  const location = { uri: pathToFileURL('a.json').href, range: {} };
  expect(await ask('documentSymbol')).toMatchObject([
    { name: 'a', kind: 2, location },
    { name: 'b', kind: 14, location, containerName: 'a' },
    { name: 'c', kind: 17, location },
  ]);
  expect(await (await server.open('a.json', '{"a": {"b": null}}')).ask('documentSymbol')).toMatchObject([
    { kind: 19, children: [{ kind: 21 }] },
  ]);
  await plain.stop();
});

test('a client without code action literals gets commands, which apply only to the text that they were made for', async () => {
  const { connection, open, stop, announced } = await startServer(undefined, { workspace: { applyEdit: true } });
  const applied = [];
  connection.onRequest('workspace/applyEdit', ({ edit }) => ({
    applied: applied.push(...Object.values(edit.changes)) > 0,
  }));
  const { ask, tell } = await open('a.json', '[True]');
  const [command] = await ask('codeAction', { range: EVERYWHERE, context: { diagnostics: [] } });
  expect(announced).toMatchObject({
    codeActionProvider: true,
    executeCommandProvider: { commands: [command.command] },
  });
  await connection.sendRequest('workspace/executeCommand', command);
  await tell('didChange', { version: 2 }, { contentChanges: [{ text: '[]' }] });
  await expect(connection.sendRequest('workspace/executeCommand', command)).rejects.toMatchObject({ code: -32801 });
  expect(applied).toMatchObject([[{ newText: 'true' }]]);
  await stop();
});

test('before initialize and after shutdown, requests are refused and notifications are dropped', async () => {
  const { connection, initialize, stop } = await startServer(undefined, null);
  const textDocument = { uri: 'untitled:a', languageId: 'json', version: 1, text: '[1]' };
  const codeOf = (method) => connection.sendRequest(method, { textDocument }).catch(({ code }) => code);
  const codes = () => Promise.all(['textDocument/documentSymbol', 'shutdown', 'no/such'].map(codeOf));
  await connection.sendNotification('textDocument/didOpen', { textDocument });
  expect(await codes()).toEqual([-32002, -32002, -32002]);
  await initialize();
  expect([await codeOf('textDocument/documentSymbol'), await codeOf('initialize')]).toEqual([[], -32600]);
  await stop(async () => expect(await codes()).toEqual([-32600, -32600, -32600]));
});
