// Builds the site into dist/ beside this file. It needs no server and no network.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { Application, PageEvent } from 'typedoc';
import { diagrams, diagramsPage } from '../../src/grammar.js';
import { saveDiagrams } from '../../src/node.js';
import { type Page, PLACES, placeLinks, renderPage } from './layout.js';
import { renderMarkdown } from './markdown.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const output = join(root, 'docs/site/dist');
const read = (path: string): string => readFileSync(join(root, path), 'utf8');
const write = (path: string, text: string): void => writeFileSync(join(output, path), text);

function examplesMarkdown(): string {
  const sections = readdirSync(join(root, 'docs/examples')).map(
    (name) => `## ${name}\n\n\`\`\`${extname(name).slice(1)}\n${read(`docs/examples/${name}`)}\`\`\``,
  );
  return ['# Examples', 'In a clone, run one with `npx tsx docs/examples/order.ts`.', ...sections].join('\n\n');
}

/** The pages of a folder, in the order in which the README links to them. One that it lacks comes last. */
function pagesIn(folder: string, order: string): Page[] {
  const rank = (file: string): number => order.indexOf(`(${folder}/${file})`) >>> 0;
  const files = readdirSync(join(root, folder)).filter((file) => file.endsWith('.md'));
  return files
    .sort((one, other) => rank(one) - rank(other))
    .map((file) => pageOf(basename(file, '.md'), read(`${folder}/${file}`)));
}

function pageOf(name: string, text: string): Page {
  return { name, title: (/^# (.+)/.exec(text)?.[1] ?? name).replaceAll('`', ''), body: renderMarkdown(text) };
}

function manualPages(readme: string): Page[] {
  const contents = readme.slice(readme.indexOf('## Manual'));
  const part = (heading: string, [first, ...rest]: Page[]): Page[] => [{ ...first, part: heading }, ...rest];
  return [
    ...part('Manual', [...pagesIn('docs', contents), pageOf('examples', examplesMarkdown())]),
    ...part('For contributors', pagesIn('docs/contributing', contents)),
  ];
}

/** The source of each module that the package exports. */
function entryPoints(): string[] {
  const modules = Object.keys(JSON.parse(read('package.json')).exports).filter((name) => !name.endsWith('.json'));
  return modules.map((name) => join(root, 'src', `${name === '.' ? 'index' : name}.ts`));
}

async function writeReference(): Promise<void> {
  // TypeDoc writes these links alike at every depth, so each page gets its own way up in place of this mark.
  const top = 'SITE_TOP/';
  const { Struple: home, ...others } = PLACES;
  const typedoc = await Application.bootstrap({
    name: 'Struple',
    tsconfig: join(root, 'tsconfig.json'),
    entryPoints: entryPoints(),
    readme: 'none',
    disableSources: true,
    excludeExternals: true,
    excludeInternal: true,
    titleLink: top + home,
    navigationLinks: Object.fromEntries(Object.entries(others).map(([title, file]) => [title, top + file])),
    // It only makes the compiler check that `TreeVisitor` has a method for each rule.
    intentionallyNotExported: ['Methods'],
    validation: { notDocumented: true, notExported: true, invalidLink: true },
    logLevel: 'Warn',
  });
  typedoc.renderer.on(PageEvent.END, (page) => {
    page.contents = page.contents?.replaceAll(top, '../'.repeat(page.url.split('/').length));
  });
  const project = await typedoc.convert();
  if (project) {
    typedoc.validate(project);
    await typedoc.generateDocs(project, join(output, 'api'));
  }
  if (typedoc.logger.hasErrors() || typedoc.logger.hasWarnings()) throw new Error('The reference has warnings');
}

rmSync(output, { recursive: true, force: true });
mkdirSync(output);

const readme = read('README.md');
const manual = manualPages(readme);
const home = { ...pageOf('index', readme), title: 'Overview' };
const playground = { name: 'playground', title: 'Playground', body: read('docs/site/playground.html') };
for (const page of [home, playground, ...manual]) write(`${page.name}.html`, renderPage(page, manual));
const all = diagrams();
const grammarPage = diagramsPage(all, 'The grammar of Struple').replace('<header>', `<header><p>${placeLinks()}</p>`);
await saveDiagrams(join(output, 'diagrams'), all, grammarPage);
copyFileSync(join(root, 'docs/performance.svg'), join(output, 'performance.svg'));

// A classic script, because a browser loads no module from the disk.
await build({
  entryPoints: ['playground.ts', 'style.css'].map((name) => join(root, 'docs/site', name)),
  outdir: output,
  bundle: true,
  minify: true,
  format: 'iife',
});
await writeReference();
console.log('Open docs/site/dist/index.html');
