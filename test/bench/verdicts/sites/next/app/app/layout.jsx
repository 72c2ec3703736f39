import Link from 'next/link';

export const metadata = { title: 'Ledgerly' };

export default function Layout({ children }) {
  return (
    <html lang="en">
      <body style={{ fontFamily: 'sans-serif' }}>
        <header>
          <Link href="/">Ledgerly</Link> · <Link href="/blog/launch">Blog</Link> · Pricing · Support
        </header>
        <main style={{ minHeight: 400 }}>{children}</main>
        <footer>Ledgerly keeps the books of small workshops. Terms · Privacy · Status</footer>
      </body>
    </html>
  );
}
