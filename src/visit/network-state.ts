import { networkInterfaces } from 'node:os';

/** False on a machine that has loopback alone, such as a container without a network. */
export function hasNetwork(): boolean {
  try {
    return Object.values(networkInterfaces()).some((addresses) => addresses?.some(({ internal }) => !internal));
  } catch {
    // Some sandboxes do not tell.
    return true;
  }
}
