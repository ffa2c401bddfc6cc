// A request body, validated against a schema. Each mistake is reported at its line and column.
import { formatDiagnostic, ParseError, parse } from 'struple';
import { z } from 'zod';

const SignUp = z.object({ email: z.email(), age: z.int().min(18), newsletter: z.boolean().default(false) });

function handle(body: string): string {
  try {
    const signUp = parse(body, { schema: SignUp, maxLength: 10_000, maxDepth: 8, duplicateKeys: 'error' });
    return `201 ${signUp.email}, newsletter: ${signUp.newsletter}`;
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    return ['400', ...error.diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, body))].join('\n');
  }
}

console.log(handle("{email: 'honey@example.com', age: 34}"));
console.log(handle("{\n  email: 'honey',\n  age: 17\n}"));
console.log(handle("{email: 'honey@example.com', age: 34,}"));
