import { geometricMean } from './measure.js';

export const times = (ratio) => `${ratio.toFixed(ratio < 2 ? 2 : 1)}×`;

export function markdownTable(heading, rows, textColumns = 1) {
  return [heading, heading.map((_, index) => (index < textColumns ? '---' : '--:')), ...rows]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}

/** A column for each file and a row for each contender. `speedsOf` gives ratios by name. */
export async function ratioTable(title, files, speedsOf) {
  const columns = [];
  for (const file of files) columns.push(await speedsOf(file));
  const means = {};
  const rows = Object.keys(columns[0]).map((name) => {
    const ratios = columns.map((column) => column[name]);
    means[name] = geometricMean(ratios);
    return [name, ...ratios.map(times), `**${times(means[name])}**`];
  });
  return { text: markdownTable([title, ...files.map(({ name }) => name), 'Mean'], rows), means };
}

/** Each contender's speed as a multiple of the baseline's, without the baseline. */
export function speedsAgainst(baseline, { [baseline]: milliseconds, ...others }) {
  return Object.fromEntries(Object.entries(others).map(([name, taken]) => [name, milliseconds / taken]));
}
