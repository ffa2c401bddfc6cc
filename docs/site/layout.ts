export interface Page {
  /** Its file, without the ending. */
  name: string;
  title: string;
  body: string;
  /** It starts a part of the navigation with this heading. */
  part?: string;
}

/** The parts of the site, by their titles. Every page links to each, ahead of all else. */
export const PLACES = {
  Struple: 'index.html',
  Playground: 'playground.html',
  Diagrams: 'diagrams/index.html',
  'API reference': 'api/index.html',
};

/** The links for a page that has a layout of its own, one folder down. */
export function placeLinks(): string {
  return Object.entries(PLACES)
    .map(([title, file]) => `<a href="../${file}">${title}</a>`)
    .join(' · ');
}

export function renderPage(page: Page, manual: Page[]): string {
  const link = (title: string, file: string): string =>
    `<a href="${file}"${file === `${page.name}.html` ? ' aria-current="page"' : ''}>${title}</a>`;
  const links = manual.map(
    ({ name, title, part }) => (part ? `<strong>${part}</strong>\n` : '') + link(title, `${name}.html`),
  );
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${page.title} · Struple</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="style.css">
<nav>
<div class="places">
${Object.entries(PLACES)
  .map(([title, file]) => link(title, file))
  .join('\n')}
</div>
<div class="pages">
${links.join('\n')}
</div>
</nav>
<main class="${page.name}">
${page.body}
</main>
</html>
`;
}
