#!/usr/bin/env node
import module from 'node:module';
import { getHeapStatistics, setFlagsFromString } from 'node:v8';

const SMALL_HEAP_BYTES = 72 * 1024 * 1024;

// Node.js 22 and later can keep compiled code between runs. The CLI is imported after this so that it gains too.
module.enableCompileCache?.();

const { main } = await import('../dist/cli.js');

// On a machine with much memory, V8 lets the heap grow to four times its live size before it collects. A crawl of
// 100,000 pages then exceeds its limit of 500 MB, so a heap that has become large is held to less.
const heapWatch = setInterval(() => {
  if (getHeapStatistics().used_heap_size <= SMALL_HEAP_BYTES) return;
  setFlagsFromString('--heap-growing-percent=50');
  clearInterval(heapWatch);
}, 250).unref();

await main(process.argv.slice(2));
