import { brokenEndpoint } from './broken-endpoint.js';
import { brokenForm } from './broken-form.js';
import { brokenFragment } from './broken-fragment.js';
import { brokenLink } from './broken-link.js';
import { brokenResource } from './broken-resource.js';
import { duplicateContent } from './duplicate-content.js';
import { lostSession } from './lost-session.js';
import { missingPage } from './missing-page.js';
import { newNoindex } from './new-noindex.js';
import { orphanPage } from './orphan-page.js';
import { parameterHandling } from './parameter-handling.js';
import { redirectChain } from './redirect-chain.js';
import { redirectDropsParams } from './redirect-drops-params.js';
import { redirectInsecure } from './redirect-insecure.js';
import { redirectIrrelevant } from './redirect-irrelevant.js';
import { redirectLoop } from './redirect-loop.js';
import { siteNotReached } from './site-not-reached.js';
import { unverifiedLink } from './unverified-link.js';
import { urlPattern } from './url-pattern.js';

/** The rules that judge the site as a whole. */
export const SITE_RULES = [
  brokenEndpoint,
  brokenLink,
  brokenResource,
  brokenForm,
  redirectLoop,
  lostSession,
  siteNotReached,
  missingPage,
  newNoindex,
  brokenFragment,
  redirectChain,
  redirectDropsParams,
  redirectIrrelevant,
  redirectInsecure,
  parameterHandling,
  unverifiedLink,
  urlPattern,
  duplicateContent,
  orphanPage,
] as const;
