import { createHash, X509Certificate } from 'node:crypto';
import { checkServerIdentity, type DetailedPeerCertificate } from 'node:tls';
import { bodyOf } from '../../certificates.js';
import { Dispatchers } from '../../http/dispatchers.js';
import type { BrowserSettings } from '../settings.js';

/** Chromium cannot be given a root certificate. So this process checks the hosts that a private one vouches for. */
export class PrivateHosts {
  private readonly keys = new Map<string, Promise<string | undefined>>();
  private readonly roots: Set<string>;

  constructor(private readonly settings: BrowserSettings) {
    this.roots = new Set(settings.options.insecure ? [] : settings.access.privateRoots.map(bodyOf));
  }

  get mayExist(): boolean {
    return this.roots.size > 0;
  }

  /** The hash of the host's public key, if its certificate is valid and goes back to a private root. */
  async keyOf(url: URL): Promise<string | undefined> {
    if (url.protocol !== 'https:' || !this.mayExist) return undefined;
    if (!this.keys.has(url.origin)) this.keys.set(url.origin, this.shakeHands(url));
    return this.keys.get(url.origin);
  }

  private async shakeHands(url: URL): Promise<string | undefined> {
    const { access, options } = this.settings;
    let key: string | undefined;
    const timeoutMs = options.timeout * 1000;
    const dispatchers = new Dispatchers({
      access,
      timeoutMs,
      insecure: false,
      // It is called only for a chain that holds. The error ends the connection before a request is sent.
      checkServerIdentity: (host, certificate) => {
        const isValid = checkServerIdentity(host, certificate) === undefined;
        if (isValid && this.isPrivate(certificate as DetailedPeerCertificate)) key = hashOfKey(certificate.raw);
        return new Error('Only the certificate was wanted.');
      },
    });
    const request = { origin: url.origin, path: '/', method: 'HEAD', signal: AbortSignal.timeout(timeoutMs) };
    await dispatchers
      .for(url)
      .request(request)
      .catch(() => {});
    await dispatchers.close();
    return key;
  }

  private isPrivate(certificate: DetailedPeerCertificate): boolean {
    const { raw, issuerCertificate: issuer } = certificate;
    return (
      this.roots.has(raw.toString('base64')) || (Boolean(issuer) && issuer !== certificate && this.isPrivate(issuer))
    );
  }
}

function hashOfKey(certificate: Buffer): string {
  const key = new X509Certificate(certificate).publicKey.export({ type: 'spki', format: 'der' });
  return createHash('sha256').update(key).digest('base64');
}
