// What a file's name says of its contents.
import { resolve } from 'node:path';
import type { InputDialect } from '../text/options.js';

const JSON_ENDING = /\.(?:(?:nd|geo)?json|jsonl)$/i;
const SEQUENCE_ENDING = /\.(?:ndjson|jsonl)$/i;
/** Files whose own programs allow comments. */
const JSONC_NAMES = [
  /\.(?:jsonc|code-workspace|code-snippets)$/i,
  /\/(?:[tj]sconfig[^/]*|[^/]*\.[tj]sconfig|\.?devcontainer|devcontainer-feature)\.json$/i,
  /\/(?:\.eslintrc|\.babelrc|\.oxlintrc|tslint|typedoc|tsdoc|api-extractor|deno|turbo|language-configuration)\.json$/i,
  /\/(?:(?:appsettings|ocelot)(?:\.[^/]+)?|launchSettings|rush(?:-project)?|heft|nx|\.?cspell(?:\.config)?)\.json$/i,
  /\/(?:\.mocharc|\.markdownlint|\.oxfmtrc|\.?dprint|pyrightconfig|wrangler)\.json$/i,
  /\/common\/config\/rush\/[^/]*\.json$/i,
  /\/\.(?:vscode|zed)\/[^/]*\.json$/i,
];

function withoutGzip(path: string): string {
  return path.replace(/\.gz$/i, '');
}

export function hasGzipEnding(path: string): boolean {
  return path !== withoutGzip(path);
}

export function hasJsonEnding(path: string): boolean {
  return JSON_ENDING.test(withoutGzip(path));
}

/** Whether a search of a folder takes this file. */
export function hasKnownEnding(path: string): boolean {
  return hasJsonEnding(path) || /\.(?:struple|jsonc)$/i.test(withoutGzip(path));
}

export function hasSequenceEnding(path: string): boolean {
  return SEQUENCE_ENDING.test(withoutGzip(path));
}

/** What `--dialect auto` means for this file. */
export function dialectByName(path: string): InputDialect {
  const whole = withoutGzip(resolve(path)).replaceAll('\\', '/');
  if (JSONC_NAMES.some((name) => name.test(whole))) return 'jsonc';
  return hasJsonEnding(path) ? 'json' : 'struple';
}
