import { createHash } from 'node:crypto';
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import type { SkipReason } from '../../model/target.js';
import type { Outcome } from '../../model/visit.js';
import { type Options, optionsSchema } from '../../options/schema.js';
import type { VisitRequest } from '../visitor.js';

// What a coordinator and its workers say to each other. None of it may hold a secret.

/** Both sides renew their claims this often. Silence is counted in beats, so a busy process does not blame its peers. */
export const BEAT_MS = 1000;

/** The options that shape a visit. A worker takes no other from Redis, and above all no path and no command. */
export const sharedOptions = optionsSchema.pick({
  render: true,
  scope: true,
  allow: true,
  block: true,
  click: true,
  consent: true,
  device: true,
  external: true,
  insecure: true,
  locale: true,
  timeout: true,
  userAgent: true,
  waitFor: true,
});

/** A crawl as its coordinator announces it. `version` must keep its name and meaning in every release. */
export interface Brief {
  version: string;
  options: Pick<Options, keyof typeof sharedOptions.shape>;
  /** One for each origin, without its query. */
  startUrls: string[];
  machine: string;
  /** The kinds of secret that the coordinator has, and so a worker needs. Of headers, the names. */
  needs: { headers: string[]; storageState: boolean; proxy: boolean };
}

/** The data of a BullMQ job. */
export interface Order {
  ticket: number;
  request: VisitRequest;
  /** The origins that the site has grown by. A browser asks whose a URL is too often to wait for Redis each time. */
  moves: string[];
}

export type Delivery = { ticket: number } & ({ outcome: Outcome } | { inputError: string });

/** Sent by each worker to each crawl on every beat. Its shape must hold in every release, for `refusal` to be heard. */
export interface Presence {
  type: 'presence';
  worker: string;
  name: string;
  /** How many visits it makes at once for this crawl. */
  slots: number;
  /** Why it makes none, as the rest of a sentence that starts with its name. */
  refusal?: string;
  /** Something for the user to know, in the same form. */
  remark?: string;
}

export interface Question {
  type: 'refuse' | 'pace';
  worker: string;
  id: string;
  url: string;
}

export interface Answer {
  id: string;
  reason?: SkipReason;
  moves: string[];
}

/** A message from Redis, which anything may have written to. */
export function parseMessage<Message>(text: string | null): Message | undefined {
  try {
    const message: unknown = JSON.parse(text ?? '');
    return typeof message === 'object' && message !== null ? (message as Message) : undefined;
  } catch {
    return undefined;
  }
}

/** The same for two processes that share a loopback interface, which containers on one host need not. */
export function machineId(): string {
  let identity: string;
  try {
    identity = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8') + readlinkSync('/proc/self/ns/net');
  } catch {
    identity = hostname();
  }
  return createHash('sha256').update(identity).digest('hex').slice(0, 16);
}
