// Builds the site into dist/ beside this file. It needs no server and no network.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { Application } from 'typedoc';
import { diagrams, diagramsPage } from '../../src/grammar.js';
import { type Page, renderPage } from './layout.js';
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

function allPages(): Page[] {
  const readme = read('README.md');
  const contents = readme.slice(readme.indexOf('## Manual'));
  const [firstForContributors, ...forContributors] = pagesIn('docs/contributing', contents);
  return [
    { ...pageOf('index', readme), title: 'Overview' },
    { name: 'playground', title: 'Playground', body: read('docs/site/playground.html') },
    ...pagesIn('docs', contents),
    pageOf('examples', examplesMarkdown()),
    { ...firstForContributors, part: 'For contributors' },
    ...forContributors,
  ];
}

async function writeReference(): Promise<void> {
  const typedoc = await Application.bootstrap({
    name: 'Struple',
    tsconfig: join(root, 'tsconfig.json'),
    entryPoints: ['index', 'core', 'grammar', 'node', 'schema'].map((name) => join(root, `src/${name}.ts`)),
    readme: 'none',
    disableSources: true,
    excludeExternals: true,
    excludeInternal: true,
    titleLink: '../index.html',
    validation: { notDocumented: true, notExported: true, invalidLink: true },
    logLevel: 'Warn',
  });
  const project = await typedoc.convert();
  if (project) {
    typedoc.validate(project);
    await typedoc.generateDocs(project, join(output, 'api'));
  }
  if (typedoc.logger.hasErrors() || typedoc.logger.hasWarnings()) throw new Error('The reference has warnings');
}

rmSync(output, { recursive: true, force: true });
mkdirSync(join(output, 'diagrams'), { recursive: true });

const pages = allPages();
for (const page of pages) write(`${page.name}.html`, renderPage(page, pages));
for (const { file, svg } of diagrams()) write(`diagrams/${file}`, svg);
write('diagrams/index.html', diagramsPage(diagrams(), 'The grammar of Struple'));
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
