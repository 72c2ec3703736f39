import { messageOf } from '../../errors.js';
import { asksToSignIn } from '../../model/content/sign-in.js';
import type { Visit } from '../../model/visit.js';
import { rotationKey } from './rotation.js';
import type { Session } from './session.js';

export interface KeeperSettings {
  session: Session;
  /** Runs the user's module, and puts what it obtains into the session. */
  signIn(): Promise<void>;
  load(url: string): Promise<Visit>;
  isOwn(url: URL): boolean;
  notice(text: string): void;
}

/** Sign-ins in a row that let no page in. More could lock the account. */
const MAX_FUTILE_SIGN_INS = 2;
/** With a short session and many tabs, a page can lose more than one. */
const MAX_RELOADS = 5;

/** Signs in again when the session is lost, and repeats the requests that were turned away. */
export class SessionKeeper {
  private renewal?: Promise<boolean>;
  private futile = 0;
  private failures = 0;
  /** A page that a sign-in has let in. While it still loads, another that is turned away only needs a higher role. */
  private witness?: string;
  /** Endpoints that answer 401 to a session that is new. */
  private readonly alwaysDenied = new Set<string>();

  /** `start` stands in for the witness until there is one, though it may be a page that needs no session. */
  constructor(
    private readonly settings: KeeperSettings,
    private readonly start?: string,
  ) {}

  async around<Result extends { visit: Visit }>(request: () => Promise<Result>): Promise<Result> {
    const { session } = this.settings;
    let isAfterOwnSignIn = false;
    for (let reloads = 0; ; reloads++) {
      await this.renewal;
      const { signIns } = session;
      const result = await request();
      const { visit } = result;
      if (!this.isTurnedAway(visit)) {
        if (reloads > 0 && visit.doc) this.witness = visit.url;
        if (reloads > 0) this.futile = 0;
        return result;
      }
      await this.renewal;
      if (reloads === MAX_RELOADS) return result;
      if (session.signIns !== signIns) continue;
      // The session that was made for it may have run out as well, which only a witness can tell.
      if (isAfterOwnSignIn && !this.witness) return this.accept(result);
      this.renewal ??= this.renew().finally(() => {
        this.renewal = undefined;
      });
      if (!(await this.renewal)) return isAfterOwnSignIn || this.witness ? this.accept(result) : result;
      isAfterOwnSignIn = true;
    }
  }

  private accept<Result extends { visit: Visit }>(result: Result): Result {
    for (const endpoint of this.deniedIn(result.visit)) this.alwaysDenied.add(endpoint);
    return result;
  }

  /** True if there is a new session. */
  private async renew(): Promise<boolean> {
    const { load, signIn, notice } = this.settings;
    if (this.failures >= MAX_FUTILE_SIGN_INS || this.futile >= 2 * MAX_FUTILE_SIGN_INS) return false;
    const witness = this.witness ?? (this.futile >= MAX_FUTILE_SIGN_INS ? this.start : undefined);
    if (witness !== undefined && !this.isTurnedAway(await load(witness))) return false;
    this.futile++;
    try {
      await signIn();
      this.failures = 0;
      notice('A page asked for a sign-in, so --login was run again.');
      return true;
    } catch (error) {
      this.failures++;
      notice(`The session could not be renewed. ${messageOf(error)}`);
      return false;
    }
  }

  private isTurnedAway(visit: Visit): boolean {
    if (visit.injected || !this.settings.isOwn(new URL(visit.url))) return false;
    return asksToSignIn(visit) || this.deniedIn(visit).some((endpoint) => !this.alwaysDenied.has(endpoint));
  }

  private deniedIn({ render }: Visit): string[] {
    const answers = new Map<string, number | null>();
    // The last answer counts, since a page may renew its token and ask again.
    for (const { url, status } of render?.requests ?? []) {
      if (this.settings.isOwn(new URL(url))) answers.set(rotationKey(new URL(url)), status);
    }
    return [...answers].filter(([, status]) => status === 401).map(([endpoint]) => endpoint);
  }
}
