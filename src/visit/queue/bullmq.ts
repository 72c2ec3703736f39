// The build replaces this file with a bundle. As a dependency, BullMQ brings a native add-on with an install script,
// over which pnpm refuses to install rendercrawl.
export { type Job, Queue, Worker } from 'bullmq';
