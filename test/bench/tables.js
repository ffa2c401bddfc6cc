import { geometricMean } from './measure.js';

export const times = (ratio) => `${ratio.toFixed(ratio < 10 ? 2 : 1)}×`;

export function markdownTable(heading, rows) {
  return [heading, heading.map((_, index) => (index ? '--:' : '---')), ...rows]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

/** A column for each file and a row for each contender. `speedsOf` gives ratios by name, each perhaps with a mark. */
export async function ratioTable(title, files, speedsOf) {
  const columns = [];
  for (const file of files) columns.push(await speedsOf(file));
  const means = {};
  const rows = Object.keys(columns[0]).map((name) => {
    const cells = columns.map((column) => [column[name]].flat());
    means[name] = geometricMean(cells.map(([ratio]) => ratio));
    return [name, ...cells.map(([ratio, mark = '']) => times(ratio) + mark), `**${times(means[name])}**`];
  });
  return { text: markdownTable([title, ...files.map(({ name }) => name), 'Mean'], rows), means };
}

/** Each contender's speed as a multiple of the baseline's, without the baseline. */
export function speedsAgainst(baseline, { [baseline]: milliseconds, ...others }) {
  return Object.fromEntries(Object.entries(others).map(([name, taken]) => [name, milliseconds / taken]));
}
