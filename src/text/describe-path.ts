import type { Path } from './value.js';
import { clipped } from './visible.js';

const SHOWN_STEPS = 16;

/** A path as a message shows it: `$.rows[0]['unit price']`. */
export function describePath(path: Readonly<Path>): string {
  const steps = path.slice(0, SHOWN_STEPS).map((step) => {
    if (typeof step === 'number') return `[${step}]`;
    return /^[A-Za-z_]\w*$/.test(step) ? `.${clipped(step)}` : `['${clipped(step).replace(/['\\]/g, '\\$&')}']`;
  });
  return `$${steps.join('')}${path.length > SHOWN_STEPS ? '…' : ''}`;
}
