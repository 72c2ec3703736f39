#!/usr/bin/env node
import module from 'node:module';
import { getHeapStatistics, setFlagsFromString } from 'node:v8';

const SMALL_HEAP_BYTES = 72 * 1024 * 1024;

// Node.js 22 and later can keep compiled code between runs. The CLI is imported after this so that it gains too.
module.enableCompileCache?.();

if (process.versions.node.startsWith('20.')) {
  // Much of a crawl's code is warm for a moment and never hot, and optimising it takes a core from the crawl. Later
  // versions of Node.js have a cheaper compiler for such code, and lack the first flag.
  setFlagsFromString('--interrupt-budget=400000 --liftoff-only');
  // Every crawl fills the young heap. Growing it in one step saves the collections on the way there.
  setFlagsFromString('--semi-space-growth-factor=16');
}

const { main } = await import('../dist/cli.js');
// On a machine with much memory, V8 lets the heap grow to four times its live size before it collects.
// That saves time while the heap is small, so only a larger one is held to less.
const heapWatch = setInterval(() => {
  if (getHeapStatistics().used_heap_size <= SMALL_HEAP_BYTES) return;
  setFlagsFromString('--heap-growing-percent=50');
  clearInterval(heapWatch);
}, 250).unref();
await main(process.argv.slice(2));
