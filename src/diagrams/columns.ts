// Sets a long choice in columns, so that it is no taller than a screen.
import type { Block } from './boxes.js';
import { BEND, CLEARANCE, largest, rail } from './rails.js';

/** A choice of up to this many stays in one column. */
const MOST_IN_ONE_COLUMN = 10;
const LEAST_ROWS = 5;
/** A box, or one with a rail that passes it. */
const TALLEST = 48;
/** From a column's upright rail to its branches. */
const INSET = 1.5 * BEND;
/** Between the upright rails of two columns. */
const GUTTER = 12;

/** The branches of a choice, where each long run of small ones has become one block. */
export function withColumns(branches: Block[], room: number): Block[] {
  const isSmall = (block: Block): boolean =>
    block.drop === 0 && block.up + block.down <= TALLEST && widthOf([[block], [block]]) <= room;
  const runs: Block[][] = [];
  for (const [index, block] of branches.entries()) {
    if (index > 0 && isSmall(block) && isSmall(branches[index - 1])) runs[runs.length - 1].push(block);
    else runs.push([block]);
  }
  return runs.flatMap((run) => (run.length > MOST_IN_ONE_COLUMN ? sideBySide(asManyAsFit(run, room)) : run));
}

/** The branches go down each column in turn. Any two columns of small branches fit. */
function asManyAsFit(run: Block[], room: number): Block[][] {
  for (let rows = LEAST_ROWS; ; rows++) {
    const count = Math.ceil(run.length / rows);
    const even = Math.ceil(run.length / count);
    const columns = Array.from({ length: count }, (_, index) => run.slice(index * even, (index + 1) * even));
    if (widthOf(columns) <= room) return columns;
  }
}

const columnWidth = (column: Block[]): number => largest(column.map(({ width }) => width)) + 2 * INSET;

function widthOf(columns: Block[][]): number {
  return columns.reduce((sum, column) => sum + columnWidth(column) + GUTTER, 2 * BEND - GUTTER);
}

/** The line runs along the top and drops into each column. All but the last leave by a rail along the bottom. */
function sideBySide(columns: Block[][]): Block {
  const width = widthOf(columns);
  const levels = columns.map((column) => {
    let below = 0;
    return column.map(({ up, down }) => {
      const level = below + Math.max(CLEARANCE + up, below === 0 ? 2 * BEND : 0);
      below = level + down;
      return level;
    });
  });
  const down = largest(columns.flatMap((column, at) => column.map((block, row) => levels[at][row] + block.down))) + 12;

  const draw = (x: number, y: number): string => {
    const [right, bottom] = [x + width, y + down];
    const rising = right - BEND;
    let next = x + BEND;
    const drawn = columns.map((column, at) => {
      const [near, far] = [next, next + columnWidth(column)];
      next = far + GUTTER;
      const isLast = at === columns.length - 1;
      const branches = column.map((block, row) => {
        const [level, start] = [y + levels[at][row], near + INSET];
        const end = start + block.width;
        return (
          rail([near, level - BEND], [near, level], [start, level]) +
          block.draw(start, level) +
          rail([end, level], [far, level], [far, level + (isLast ? -BEND : BEND)])
        );
      });
      const [first, last] = [y + levels[at][0], y + levels[at][column.length - 1]];
      const entry = rail([x, y], [near, y], [near, last - BEND]);
      const exit = isLast ? '' : rail([far, first + BEND], [far, bottom], [far + BEND, bottom]);
      return entry + branches.join('') + exit;
    });
    const firstExit = x + 2 * BEND + columnWidth(columns[0]);
    return drawn.join('') + rail([firstExit, bottom], [rising, bottom], [rising, y], [right, y]);
  };
  return { width, up: 0, down, drop: 0, draw };
}
