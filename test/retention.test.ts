// What stays on the heap after a collection. Each input is 3 MB or more, so a kept one stands out from any noise.
import { expect, test } from 'vitest';
import { runModule } from './support/processes.js';

function keptMegabytes(work) {
  const source = `import * as struple from 'struple';
    const padding = () => 'x'.repeat(3e6);
    const used = () => (gc(), gc(), process.memoryUsage().heapUsed);
    const work = () => { ${work} };
    struple.parseCst('a: 1');
    const before = used();
    globalThis.kept = work();
    console.log((used() - before) / 1e6);`;
  return Number(runModule(source, ['--expose-gc']));
}

test('the measure sees a kept text', () => {
  expect(keptMegabytes('return padding().toUpperCase().slice(0, 20);')).toBeGreaterThan(2.5);
});

test.each(['.id', ''])('a structuredClone of result%s keeps no input alive', (member) => {
  const work = `return structuredClone(struple.parse("{id: 'a rather long value'}" + ' '.repeat(3e6))${member});`;
  expect(keptMegabytes(work)).toBeLessThan(2);
});

test.each(['parse', 'parseTrusted', 'validate', 'parseCst', 'reformat'])('%s keeps no input alive', (name) => {
  const rows = "'[' + \"{a_rather_long_key_name: 'a rather long value'},\".repeat(5)";
  const work = `struple.${name}(${rows} + "'" + padding() + "']");
    try { struple.${name}(${rows} + "'" + padding()); } catch {}`;
  expect(keptMegabytes(work)).toBeLessThan(2);
});

test.each([
  ['[*].id', 'bytes'],
  ['[*].id', 'text'],
  ['[*].user', 'bytes'],
])('a short match at %s from each chunk of %s does not keep the chunks', (path, kind) => {
  const work = `function* chunks() {
      yield '[';
      for (let n = 0; n < 400; n++) {
        const row = "{id: 'identifier number " + n + "', user: {name: 'the user with number " + n + "'}, rest: '";
        yield row + 'x'.repeat(60000) + "'},";
      }
      yield '0]';
    }
    function* bytes() { for (const chunk of chunks()) yield Buffer.from(chunk); }
    return [...struple.selectSync(${kind === 'bytes' ? 'bytes' : 'chunks'}(), '${path}')];`;
  expect(keptMegabytes(work)).toBeLessThan(2);
});

test('the lookahead caches nothing for each new shape of document', () => {
  const work = `for (let shape = 0; shape < 300; shape++) {
      let text = '1';
      for (let level = 0; level < 27; level++) text = (shape >> level % 9) & 1 ? '[' + text + ']' : '{a:' + text + '}';
      struple.parse('"a":' + text);
      struple.parseCst('null:' + text);
    }`;
  expect(keptMegabytes(work)).toBeLessThan(2);
});
