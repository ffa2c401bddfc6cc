// An order with items and an address, built twice: as a value, and piece by piece through a Writer.
import { stringify, Writer } from 'struple';

const id = 18446744073709551615n;
const items = [
  { sku: 'TEA-1', quantity: 2, price: 4.5 },
  { sku: 'POT-9', quantity: 1, price: 31.95 },
];
const address = { street: '12 Harbour Lane', city: "St John's" };

const fromValue = stringify({ id, items, address }, { indent: 2 });

const pieces: string[] = [];
const writer = new Writer((piece) => pieces.push(piece), { indent: 2 });
writer.beginObject().key('id').value(id).key('items').beginArray();
for (const item of items) writer.value(item);
writer.endArray().key('address').value(address).endObject().end();

console.log(fromValue);
console.log(`The Writer gives the same text: ${pieces.join('') === fromValue}`);
