import { setTimeout as sleep } from 'node:timers/promises';
import { notFound } from 'next/navigation';

const STORIES = {
  launch: ['Ledgerly is open', 'After two years of testing with joiners and potters, anyone can now open an account.'],
  outage: [
    'Postmortem: 500 Internal Server Error',
    'For nine minutes in March, customers saw “Application error: a server-side exception has occurred”. A full disk was to blame. We have since added alerts, moved the logs to their own volume, and rehearsed the recovery twice.',
  ],
  annual: ['The year in figures', 'Workshops sent forty thousand invoices, and most were paid within three weeks.'],
  vat: ['Filing VAT', 'Choose the quarter, check the totals and send the return. It takes about five minutes.'],
};

export default async function Story({ params }) {
  const { id } = await params;
  await sleep(id === 'annual' ? 3000 : 150);
  if (id === 'payroll') throw new Error('The database refused the connection');
  if (id === 'draft') return null;
  if (!STORIES[id]) notFound();
  return (
    <article>
      <h1>{STORIES[id][0]}</h1>
      <p>{STORIES[id][1]}</p>
    </article>
  );
}
