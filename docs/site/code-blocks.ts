// Highlights the manual's code when the site is built, so that a page needs no script.
import hljs from 'highlight.js';
import { colouredSpans } from './highlighting.js';

const STRUPLE_LANGUAGES = ['struple', 'json', 'jsonc', 'jsonl', 'ndjson'];

/** A language that is not known is left plain. */
export function highlighted(code: string, language: string): string {
  if (STRUPLE_LANGUAGES.includes(language)) return struple(code);
  if (language === 'console') return code.split('\n').map(transcriptLine).join('\n');
  return hljs.highlight(code, { language: hljs.getLanguage(language) ? language : 'plaintext' }).value;
}

const plain = (text: string): string => highlighted(text, 'plaintext');

/** Output stays plain, even a line such as `# note` that looks like a prompt. */
function transcriptLine(line: string): string {
  if (!line.startsWith('$ ')) return plain(line);
  return `<span class="hljs-meta">$ </span><span class="command">${highlighted(line.slice(2), 'sh')}</span>`;
}

function struple(code: string): string {
  let html = '';
  let done = 0;
  for (const { start, end, className } of colouredSpans(code)) {
    html += `${plain(code.slice(done, start))}<span class="${className}">${plain(code.slice(start, end))}</span>`;
    done = end;
  }
  return html + plain(code.slice(done));
}
