// A TV show, summarised by a template.
import { readFileSync } from 'node:fs';
import { format, parse, query } from 'struple';

const show = parse(readFileSync(new URL('show.struple', import.meta.url)));

console.log(format('{name} ({genres[0]}) ended in {seasons[-1].year} with "{seasons[-1].episodes[-1].name}"', show));
console.log(format('Rating: {rating}', show, { missing: 'none yet' }));

const lengths = query<number>(show, '..minutes').map(({ value }) => value);
console.log(`${lengths.length} episodes, ${lengths.reduce((sum, minutes) => sum + minutes)} minutes`);
