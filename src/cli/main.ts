#!/usr/bin/env node
import { run } from './run.js';

// Not process.exit, which would cut off output that a slow pipe has yet to take.
process.exitCode = await run(process.argv.slice(2), process);
