import { blankPage } from './blank-page.js';
import { brokenInApp } from './broken-in-app.js';
import { contentLost } from './content-lost.js';
import { coveredPage } from './covered-page.js';
import { errorPage } from './error-page.js';
import { failedRequest } from './failed-request.js';
import { flaky } from './flaky.js';
import { invisibleText } from './invisible-text.js';
import { loggedError } from './logged-error.js';
import { missingContent } from './missing-content.js';
import { pageAsFile } from './page-as-file.js';
import { pageCrashed } from './page-crashed.js';
import { pageHung } from './page-hung.js';
import { placeholderText } from './placeholder-text.js';
import { policyViolation } from './policy-violation.js';
import { refetchLoop } from './refetch-loop.js';
import { routeLoop } from './route-loop.js';
import { soft404 } from './soft-404.js';
import { stuckLoading } from './stuck-loading.js';
import { uncaughtException } from './uncaught-exception.js';
import { unscrollablePage } from './unscrollable-page.js';
import { unstyledPage } from './unstyled-page.js';
import { workerTakeover } from './worker-takeover.js';

/** The rules that judge what a browser made of a page, in the order in which they are asked. */
export const PAGE_RULES = [
  pageHung,
  pageCrashed,
  routeLoop,
  soft404,
  failedRequest,
  errorPage,
  stuckLoading,
  blankPage,
  contentLost,
  missingContent,
  coveredPage,
  unscrollablePage,
  invisibleText,
  unstyledPage,
  placeholderText,
  uncaughtException,
  loggedError,
  refetchLoop,
  policyViolation,
  pageAsFile,
  workerTakeover,
  brokenInApp,
  flaky,
] as const;
