import { PAGE_RULES } from '../pages/index.js';
import { brokenForm } from './broken-form.js';
import { brokenLink } from './broken-link.js';
import { brokenResource } from './broken-resource.js';
import { lostSession } from './lost-session.js';
import { redirectLoop } from './redirect-loop.js';
import { unverifiedLink } from './unverified-link.js';

export const SITE_RULES = [brokenLink, brokenResource, brokenForm, redirectLoop, lostSession, unverifiedLink] as const;

export const RULES = [...PAGE_RULES, ...SITE_RULES] as const;

export type RuleId = (typeof RULES)[number]['id'];

export const RULE_IDS = RULES.map(({ id }) => id) as [RuleId, ...RuleId[]];
