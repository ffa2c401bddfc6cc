export interface Page {
  /** Its file, without the ending. */
  name: string;
  title: string;
  body: string;
}

export function renderPage(page: Page, all: Page[]): string {
  const links = all.map(({ name, title }) => {
    const current = name === page.name ? ' aria-current="page"' : '';
    return `<a href="${name}.html"${current}>${title}</a>`;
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
<a href="diagrams/index.html">Diagrams</a>
<a href="api/index.html">API reference</a>
</nav>
<main class="${page.name}">
${page.body}
</main>
</html>
`;
}
