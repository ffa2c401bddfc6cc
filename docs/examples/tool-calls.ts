// Two tool calls arrive interleaved as server-sent events. Each is shown as it grows, and runs only if it is whole.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { ParseError, PartialParser, parse, toJson } from 'struple';
import { z } from 'zod';

// This server stands in for a model, which runs out of tokens in the middle of its second call.
const EVENTS = [
  { tool: 'get_weather', text: '{"city": "Li' },
  { tool: 'send_mail', text: '{"to": "honey@example.com", ' },
  { tool: 'get_weather', text: 'sbon", "days' },
  { tool: 'send_mail', text: '"body": "Do not ' },
  { tool: 'get_weather', text: '": 3}' },
];
const server = createServer((_request, response) => {
  response.setHeader('content-type', 'text/event-stream');
  for (const event of EVENTS) response.write(`data: ${toJson(event)}\n\n`);
  response.end();
}).listen(0, '127.0.0.1');
await once(server, 'listening');

const calls: Record<string, PartialParser<object>> = {
  get_weather: new PartialParser({ schema: z.object({ city: z.string(), days: z.int().max(14) }) }),
  send_mail: new PartialParser({ schema: z.object({ to: z.email(), body: z.string() }) }),
};

const reply = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
for await (const line of createInterface({ input: Readable.from(reply.body ?? []) })) {
  if (!line.startsWith('data:')) continue;
  const { tool, text } = parse<{ tool: string; text: string }>(line.slice('data:'.length));
  calls[tool].push(text);
  console.log(tool, toJson(calls[tool].value));
}
server.close();

for (const [tool, parser] of Object.entries(calls)) {
  try {
    console.log(`${tool} runs with`, parser.end());
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    console.log(`${tool} is refused: ${error.code}`);
  }
}
