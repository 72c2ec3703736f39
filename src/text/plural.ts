/** `1 page`, `1,200 pages`. Give `many` for a noun that does not just take an s. */
export function plural(count: number, noun: string, many = `${noun}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? noun : many}`;
}
