// Gives a shape its sizes and its rails.
import { type Block, boxBlock } from './boxes.js';
import { withColumns } from './columns.js';
import { BEND, CLEARANCE, largest, rail } from './rails.js';
import type { Shape } from './shapes.js';

/** Along the line, between two parts of a sequence. */
const GAP = 14;
/** Deep nesting leaves little room. A wider diagram is then better than one box a row. */
const LEAST_ROOM = 360;

/** Sequences wrap so that it fits in `room`, where they can. */
export function layOut(shape: Shape, room: number): Block {
  const inner = (part: Shape): Block => layOut(part, Math.max(LEAST_ROOM, room - 4 * BEND));
  switch (shape.type) {
    case 'box':
      return boxBlock(shape);
    case 'sequence':
      return wrapped(shape.parts.map(inner), room);
    case 'choice': {
      const blocks = withColumns(shape.parts.map(inner), Math.max(LEAST_ROOM, room - 5 * BEND));
      return blocks.length > 1 ? branches(blocks) : blocks[0];
    }
    case 'optional':
      return bypassed(inner(shape.part));
    case 'loop':
      return looped(inner(shape.part), inner(shape.between));
  }
}

function row(blocks: Block[]): Block {
  const placed: { block: Block; left: number; top: number }[] = [];
  let width = 0;
  let drop = 0;
  for (const block of blocks) {
    if (placed.length > 0) width += GAP;
    placed.push({ block, left: width, top: drop });
    width += block.width;
    drop += block.drop;
  }
  const draw = (x: number, y: number): string =>
    placed
      .map(({ block, left, top }, index) => {
        const link = index > 0 ? rail([x + left - GAP, y + top], [x + left, y + top]) : '';
        return link + block.draw(x + left, y + top);
      })
      .join('');
  const up = largest(placed.map(({ block, top }) => block.up - top));
  return { width, up, down: largest(placed.map(({ block, top }) => block.down + top)), drop, draw };
}

function filledRows(blocks: Block[], room: number): Block[][] {
  const rows: Block[][] = [];
  let used = Infinity;
  for (const block of blocks) {
    used += GAP + block.width;
    if (used > room) {
      rows.push([]);
      used = block.width;
    }
    rows[rows.length - 1].push(block);
  }
  return rows;
}

/** The fewest rows that fit, and then as narrow as so many can be, so that no box is left alone on the last. */
function evenRows(blocks: Block[], room: number): Block[][] {
  const fewest = filledRows(blocks, room).length;
  const widest = largest(blocks.map(({ width }) => width));
  let narrowed = room;
  while (narrowed - GAP >= widest && filledRows(blocks, narrowed - GAP).length === fewest) narrowed -= GAP;
  return filledRows(blocks, narrowed);
}

/** One row if that fits. Otherwise the line turns back under each row to the start of the next. */
function wrapped(blocks: Block[], room: number): Block {
  const whole = row(blocks);
  if (whole.width <= room || blocks.length < 2) return whole;
  const rows = evenRows(blocks, room - 4 * BEND).map(row);
  const tops = [0];
  const turns: number[] = [];
  for (const [index, { down, drop }] of rows.slice(0, -1).entries()) {
    turns.push(tops[index] + Math.max(down + CLEARANCE, drop + 2 * BEND));
    tops.push(turns[index] + Math.max(rows[index + 1].up + CLEARANCE, 2 * BEND));
  }
  const width = largest(rows.map((one) => one.width)) + 4 * BEND;
  const draw = (x: number, y: number): string => {
    const start = x + 2 * BEND;
    const drawn = rows.map((one, index) => {
      const [end, exit, turn, next] = [
        start + one.width,
        y + tops[index] + one.drop,
        y + turns[index],
        y + tops[index + 1],
      ];
      const onward =
        index === rows.length - 1
          ? rail([end, exit], [x + width, exit])
          : rail([end, exit], [end + 2 * BEND, exit], [end + 2 * BEND, turn], [x, turn], [x, next], [start, next]);
      return one.draw(start, y + tops[index]) + onward;
    });
    return rail([x, y], [start, y]) + drawn.join('');
  };
  const [last, lastTop] = [rows[rows.length - 1], tops[rows.length - 1]];
  return { width, up: rows[0].up, down: lastTop + last.down, drop: lastTop + last.drop, draw };
}

/** The first branch lies on the line, and the others hang below it. */
function branches(blocks: Block[]): Block {
  const width = largest(blocks.map((block) => block.width)) + 5 * BEND;
  const { up, drop } = blocks[0];
  const tops = [0];
  for (const [index, above] of blocks.slice(0, -1).entries()) {
    tops.push(tops[index] + Math.max(above.down + CLEARANCE + blocks[index + 1].up, above.drop + 2 * BEND));
  }
  const draw = (x: number, y: number): string =>
    blocks
      .map((block, index) => {
        const [start, right] = [x + 2.5 * BEND, x + width];
        const [entry, exit, end] = [y + tops[index], y + tops[index] + block.drop, start + block.width];
        const rails =
          index === 0
            ? rail([x, y], [start, y]) + rail([end, exit], [right, exit])
            : rail([x, y], [x + BEND, y], [x + BEND, entry], [start, entry]) +
              rail([end, exit], [right - BEND, exit], [right - BEND, y + drop], [right, y + drop]);
        return rails + block.draw(start, entry);
      })
      .join('');
  return { width, up, down: tops[blocks.length - 1] + blocks[blocks.length - 1].down, drop, draw };
}

/** With a rail that passes above. */
function bypassed(block: Block): Block {
  const width = block.width + 4 * BEND;
  const up = Math.max(block.up + CLEARANCE, 2 * BEND);
  const draw = (x: number, y: number): string => {
    const [start, right, exit] = [x + 2 * BEND, x + width, y + block.drop];
    return (
      rail([x, y], [x + BEND, y], [x + BEND, y - up], [right - BEND, y - up], [right - BEND, exit], [right, exit]) +
      rail([x, y], [start, y]) +
      block.draw(start, y) +
      rail([start + block.width, exit], [right, exit])
    );
  };
  return { ...block, width, up, draw };
}

/** With a rail that returns below, through `between`. */
function looped(block: Block, between: Block): Block {
  const width = Math.max(block.width, between.width) + 4 * BEND;
  const back = Math.max(block.down + CLEARANCE + between.up, block.drop + 2 * BEND);
  const draw = (x: number, y: number): string => {
    const [start, betweenStart] = [block, between].map((one) => x + Math.floor((width - one.width) / 2));
    const [right, exit, betweenExit] = [x + width, y + block.drop, y + back + between.drop];
    const [near, far] = [x + BEND / 2, right - BEND / 2];
    return (
      rail([x, y], [start, y]) +
      block.draw(start, y) +
      rail([start + block.width, exit], [right, exit]) +
      rail([far - BEND, exit], [far, exit], [far, betweenExit], [betweenStart + between.width, betweenExit]) +
      between.draw(betweenStart, y + back) +
      rail([betweenStart, y + back], [near, y + back], [near, y], [near + BEND, y])
    );
  };
  return { ...block, width, down: back + between.down, draw };
}
