#!/usr/bin/env node
import module from 'node:module';
import { setFlagsFromString } from 'node:v8';

// Node.js 22 and later can keep compiled code between runs. The CLI is imported after this so that it gains too.
module.enableCompileCache?.();

const { main } = await import('../dist/cli.js');
// On a machine with much memory, V8 lets the heap grow to four times its live size before it collects.
// That saves time while the heap is small, so only a crawl that goes on for a while is held to less.
setTimeout(() => setFlagsFromString('--heap-growing-percent=50'), 8000).unref();
await main(process.argv.slice(2));
