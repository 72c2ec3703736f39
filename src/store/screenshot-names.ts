import { createHash } from 'node:crypto';

const MAX_SLUG_LENGTH = 60;
const SUBJECT_DIGITS = 10;
const CHECK_DIGITS = 6;
const ENDING = '.png';

/** Depends on `subject` alone, and ends in check digits that tell our files from any others in the folder. */
export function screenshotName(subject: string): string {
  const words = subject.toLowerCase().match(/[a-z\d]+/g) ?? ['index'];
  return withCheck(`${words.join('-').slice(0, MAX_SLUG_LENGTH)}.${digest(subject, SUBJECT_DIGITS)}`);
}

/** False also for a copy of one of ours that someone has renamed to keep it. */
export function isScreenshotName(name: string): boolean {
  return name === withCheck(name.slice(0, -CHECK_DIGITS - ENDING.length));
}

function withCheck(stem: string): string {
  return stem + digest(stem, CHECK_DIGITS) + ENDING;
}

function digest(text: string, digits: number): string {
  return createHash('sha256').update(text).digest('hex').slice(0, digits);
}
