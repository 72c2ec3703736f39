import type { AddressInfo } from 'node:net';
import { codeOf, InputError, messageOf, RunError } from '../errors.js';
import { createApp } from './app.js';
import { History } from './history.js';
import { Jobs } from './jobs.js';
import { Reports } from './reports.js';
import { type ServerSettings, urlHostOf } from './settings.js';

export interface Server {
  url: string;
  /** Ends the crawls, lets the answers under way finish, and frees the data folder. */
  close(): Promise<void>;
}

/** For the last answers to reach their clients. */
const DRAIN_MS = 1000;

export async function startServer(settings: ServerSettings, log: (text: string) => void): Promise<Server> {
  const { host, port } = settings;
  const history = new History(settings.data);
  const jobs = new Jobs(history, settings, log);
  const app = createApp({ jobs, reports: new Reports(history), settings }, log);
  try {
    await jobs.restore();
    await app.listen({ host, port }).catch((error) => Promise.reject(cannotListen(error, settings)));
  } catch (error) {
    history.close();
    throw error;
  }
  const name = host === '0.0.0.0' || host === '::' ? 'localhost' : urlHostOf(host);
  return {
    url: `http://${name}:${(app.server.address() as AddressInfo).port}`,
    async close() {
      await jobs.close();
      const impatience = setInterval(() => app.server.closeAllConnections(), DRAIN_MS);
      await app.close();
      clearInterval(impatience);
      history.close();
    },
  };
}

function cannotListen(error: unknown, { host, port }: ServerSettings): Error {
  switch (codeOf(error)) {
    case 'EADDRINUSE':
      return new RunError(`Port ${port} is in use. Choose another with --port or PORT.`);
    case 'EACCES':
      return new RunError(`This user may not listen on port ${port}. Choose one above 1023 with --port.`);
    case 'EADDRNOTAVAIL':
    case 'ENOTFOUND':
      return new InputError(`--host ${host} is not an address of this machine. 0.0.0.0 stands for all of them.`);
    default:
      return new RunError(`Cannot listen on ${host}, port ${port} (${messageOf(error)}). Check --host and --port.`);
  }
}
