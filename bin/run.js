#!/usr/bin/env node
import module from 'node:module';

// Node.js 22 and later can keep compiled code between runs. The CLI is imported after this so that it gains too.
module.enableCompileCache?.();

const { main } = await import('../dist/cli.js');
await main(process.argv.slice(2));
