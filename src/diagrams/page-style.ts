/** The index stands beside the diagrams, or on a narrow screen after them. */
export const PAGE_STYLE = `
:root {
  color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif;
  --page: #fff; --card: #fbfaf7; --line: #dcdad3; --text: #1f2430; --faint: #596070; --link: #1f5bb8; --string: #1b6e38
}
@media (prefers-color-scheme: dark) {
  :root { --page: #14171e; --card: #1c2029; --line: #343a48; --text: #e4e7ee; --faint: #a9b0c0; --link: #8ab6fa; --string: #7fd49a }
}
body { margin: 0; background: var(--page); color: var(--text); overflow-wrap: anywhere }
a { color: var(--link) }
nav a, section a { text-decoration: none }
nav a:hover, section p a:hover, pre a:hover { text-decoration: underline }
header, main, nav { box-sizing: border-box; max-width: 64rem; padding: 0 1rem }
header { padding-top: 1rem }
h1 { margin: 0.25rem 0; font-size: 1.6rem }
h2 { margin: 1.5rem 0 0.5rem; font-size: 1.1rem }
header p, details { color: var(--faint); font-size: 0.9rem }
section { margin: 1rem 0; overflow: hidden; border: 1px solid var(--line); border-radius: 8px; background: var(--card); scroll-margin-top: 1rem }
section:target { border-color: var(--link); box-shadow: 0 0 0 1px var(--link) }
section p { max-width: 48rem; margin: 0 1rem 0.75rem }
section .uses { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 0 2rem; max-width: none; color: var(--faint); font-size: 0.85rem }
pre {
  margin: 0; padding: 0.75rem 1rem; border-top: 1px solid var(--line); white-space: pre-wrap;
  font: 0.82rem/1.6 ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace
}
pre .line { display: block; padding-left: 6ch; text-indent: -6ch }
section .uses > a { color: inherit }
pre .string { display: inline-block; text-indent: 0; color: var(--string) }
pre .comment { color: var(--faint) }
nav { padding-bottom: 1rem; font-size: 0.85rem }
nav ul { margin: 0; padding: 0; list-style: none; columns: 10rem }
nav li { padding: 0.15rem 0 0.15rem 1em; text-indent: -1em; line-height: 1.3; break-inside: avoid }
.to-index { position: fixed; z-index: 1; right: 0.75rem; bottom: 0.75rem; padding: 0.4rem 0.9rem; border: 1px solid var(--line); border-radius: 2rem; background: var(--page) }
@media (min-width: 60rem) {
  body { margin-left: 16rem }
  nav { position: fixed; inset: 0 auto 0 0; width: 16rem; overflow-y: auto; border-right: 1px solid var(--line); background: var(--card) }
  nav ul { columns: auto }
  .to-index { display: none }
}
@media print {
  body { margin: 0 }
  nav, .to-index { display: none }
  section { break-inside: avoid }
  section svg { max-width: 100%; height: auto }
}`;
