import { RULE_IDS, type RuleId } from '../model/rule-ids.js';
import { PAGE_RULES } from './page/rules/index.js';
import type { RuleInfo } from './rule.js';
import { SITE_RULES } from './site/rules/index.js';
import { brokenControl } from './steps/problems.js';

const ALL = [...PAGE_RULES, ...SITE_RULES, brokenControl];

/** Every rule. The type fails to compile for an id that no rule has. */
export const RULES: RuleInfo[] = (RULE_IDS satisfies readonly (typeof ALL)[number]['id'][]).map(
  (id: RuleId) => ALL.find((rule) => rule.id === id) as RuleInfo,
);
