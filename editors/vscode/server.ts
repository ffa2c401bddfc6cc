import { serve } from '../../src/lsp/server.js';

serve(process.stdin, process.stdout);
