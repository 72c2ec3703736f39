import { PAGE_RULES } from '../pages/index.js';

export const RULES = [...PAGE_RULES] as const;

export type RuleId = (typeof RULES)[number]['id'];

export const RULE_IDS = RULES.map(({ id }) => id) as [RuleId, ...RuleId[]];
