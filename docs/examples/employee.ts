// An employee with a photo: parsed, changed, and written as Struple and as JSON.
import { readFileSync } from 'node:fs';
import { getAs, parse, remove, set, stringify, toJson } from 'struple';

const employee = parse(readFileSync(new URL('employee.struple', import.meta.url)));

const photo = getAs(employee, 'photo', 'binary');
console.log(`Badge ${getAs(employee, 'badge', 'integer')} has a photo of ${photo.length} bytes`);

set(employee, 'skills[2]', 'sailing');
set(employee, 'contact.phone', '555-0100');
remove(employee, 'manager');

console.log(stringify(employee, { indent: 2 }));
console.log(toJson(employee, { binary: 'omit' }));
