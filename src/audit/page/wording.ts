import type { DataRequest } from '../../model/data-request.js';

export function quote(text: string, maxLength = 100): string {
  return `"${text.length > maxLength ? `${text.slice(0, maxLength - 1)}…` : text}"`;
}

/** A message without the URLs and numbers that differ from page to page. */
export function generalised(message: string): string {
  return message.replace(/https?:\/\/[^\s/'")]+/g, '').replace(/(?<![\w#])(?![45]\d\d\b)[\da-f-]*\d[\da-f-]*\b/gi, 'N');
}

/** Such as `answered 500`. */
export function howItFailed({ outcome, status, detail, transport }: DataRequest): string {
  switch (outcome) {
    case 'http-error':
      return `answered ${status}`;
    case 'cors':
      return 'was refused by CORS';
    case 'not-data':
      return `answered ${status} with ${detail}`;
    case 'error-body':
      return `answered ${status} with an error and no data`;
    case 'pending':
      return 'never answered';
    default:
      if (transport) return 'could not connect';
      return detail === 'timed out' ? detail : `failed${detail ? ` with ${detail}` : ''}`;
  }
}
