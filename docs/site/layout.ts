export interface Page {
  /** Its file, without the ending. */
  name: string;
  title: string;
  body: string;
  /** It starts a part of the navigation with this heading. */
  part?: string;
}

export function renderPage(page: Page, all: Page[]): string {
  const links = all.map(({ name, title, part }) => {
    const current = name === page.name ? ' aria-current="page"' : '';
    return `${part ? `<strong>${part}</strong>\n` : ''}<a href="${name}.html"${current}>${title}</a>`;
  });
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${page.title} · Struple</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="style.css">
<nav>
<strong>Struple</strong>
${links.join('\n')}
<strong>Reference</strong>
<a href="diagrams/index.html">Diagrams</a>
<a href="api/index.html">API</a>
</nav>
<main class="${page.name}">
${page.body}
</main>
</html>
`;
}
