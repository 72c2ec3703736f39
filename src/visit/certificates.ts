import { X509Certificate } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { createSecureContext, rootCertificates, type SecureContext } from 'node:tls';
import { codeOf, InputError, messageOf } from '../errors.js';

const PEM = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;

const secureContexts = new WeakMap<string[], SecureContext>();

/** The certificates to trust beside the public ones, in PEM: those of --ca-cert and of NODE_EXTRA_CA_CERTS. */
export async function readPrivateRoots(file: string | undefined): Promise<string[]> {
  const inherited = process.env.NODE_EXTRA_CA_CERTS;
  // Node.js has warned already if that file is missing.
  const extra = inherited ? ((await readFile(inherited, 'latin1').catch(() => '')).match(PEM) ?? []) : [];
  const all = [...extra, ...(file === undefined ? [] : await readCertificates(file))];
  if (all.length === 0) return [];
  const known = new Set(rootCertificates.map(bodyOf));
  return all.filter((pem) => !known.has(bodyOf(pem)));
}

/** Parsing all roots takes tens of milliseconds. */
export function contextFor(privateRoots: string[]): SecureContext {
  const context =
    secureContexts.get(privateRoots) ?? createSecureContext({ ca: [...rootCertificates, ...privateRoots] });
  secureContexts.set(privateRoots, context);
  return context;
}

export function bodyOf(pem: string): string {
  return pem.replace(/-----.*?-----|\s/g, '');
}

async function readCertificates(file: string): Promise<string[]> {
  const bytes = await readFile(file).catch((error) => {
    throw new InputError(`--ca-cert: cannot read ${file} (${codeOf(error) ?? messageOf(error)}).`);
  });
  try {
    return (bytes.toString('latin1').match(PEM) ?? [bytes]).map((one) => new X509Certificate(one).toString());
  } catch {
    throw new InputError(`--ca-cert: ${file} holds no certificate. Name the authority's certificate, in PEM or DER.`);
  }
}
