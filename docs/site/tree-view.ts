import type { CstElement, CstNode, IToken } from 'chevrotain';
import { clipped } from '../../src/text/visible.js';
import { button, element } from './elements.js';

type Reveal = (offset: number, length: number) => void;

/** Nodes past this many rows start closed, and are drawn when they are opened. */
const OPEN_ROWS = 300;
const MOST_CHILDREN = 1000;

const startOf = (child: CstElement): number => ('image' in child ? child : child.location)?.startOffset ?? 0;

export function treeView(root: CstNode, reveal: Reveal): HTMLElement {
  let rows = 0;

  /** A rule with one child shares its row, which keeps the tree short. */
  function draw(child: CstElement, rules = ''): HTMLElement {
    rows++;
    if ('image' in child) return tokenRow(child, rules, reveal);
    const children = Object.values(child.children).flat();
    if (children.length === 1) return draw(children[0], `${rules}${child.name} › `);

    const details = element('details', '', element('summary', '', element('span', 'rules', rules), child.name));
    const fill = (): void => {
      if (details.childElementCount > 1) return;
      const shown = children.sort((a, b) => startOf(a) - startOf(b)).slice(0, MOST_CHILDREN);
      details.append(...shown.map((one) => draw(one)));
      if (children.length > shown.length)
        details.append(element('div', 'rules', `${children.length - shown.length} more`));
    };
    details.addEventListener('toggle', fill);
    details.open = rows < OPEN_ROWS;
    if (details.open) fill();
    return details;
  }
  return draw(root);
}

function tokenRow(token: IToken, rules: string, reveal: Reveal): HTMLElement {
  const { tokenType, image, startOffset, isInsertedInRecovery } = token;
  const text = button('place', clipped(image) || 'missing', () => reveal(startOffset, image.length));
  return element(
    'div',
    isInsertedInRecovery ? 'error' : '',
    element('span', 'rules', rules),
    `${tokenType.name} `,
    text,
  );
}
