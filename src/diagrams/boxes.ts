// Measures and draws one labelled box. No font is at hand, so widths come from the columns of a monospace font.
import { columnsOf } from '../text/excerpt.js';
import { escaped, showable } from './markup.js';
import type { Box } from './shapes.js';

/** Something measured. The line enters on the left at height 0, and leaves on the right, `drop` lower. */
export interface Block {
  width: number;
  /** How far it reaches above the entry. */
  up: number;
  /** How far it reaches below the entry. */
  down: number;
  drop: number;
  /** Its SVG, with the entry at this point. */
  draw(x: number, y: number): string;
}

const MOST_COLUMNS = 56;
const LINE_HEIGHT = 16;
const HALF_HEIGHT = 11;

/** Breaks after a space where it can, and inside a word that is longer than a line. */
export function linesOf(text: string): string[] {
  const lines = [''];
  for (const word of showable(text).split(/(?<= )/)) {
    for (const piece of columnsOf(word) > MOST_COLUMNS ? word : [word]) {
      if (columnsOf(lines[lines.length - 1] + piece) > MOST_COLUMNS) lines.push('');
      lines[lines.length - 1] += piece;
    }
  }
  return lines;
}

export function widestOf(lines: string[]): number {
  return lines.reduce((widest, line) => Math.max(widest, columnsOf(line)), 0);
}

export function boxBlock({ role, text, link }: Box): Block {
  const lines = linesOf(text);
  const width = role === 'note' ? widestOf(lines) * 7 + 10 : widestOf(lines) * 8 + 20;
  const reach = HALF_HEIGHT + ((lines.length - 1) * LINE_HEIGHT) / 2;
  const draw = (x: number, y: number): string => {
    const corners = role === 'literal' ? ' rx="10"' : '';
    const frame =
      role === 'note' ? '' : `<rect x="${x}" y="${y - reach}" width="${width}" height="${2 * reach}"${corners}/>`;
    const label = lines
      .map(
        (line, row) => `<text x="${x + width / 2}" y="${y - reach + 15 + row * LINE_HEIGHT}">${escaped(line)}</text>`,
      )
      .join('');
    return link
      ? `<a class="${role}" href="${link.file}">${frame}${label}</a>\n`
      : `<g class="${role}">${frame}${label}</g>\n`;
  };
  return { width, up: reach, down: reach, drop: 0, draw };
}
