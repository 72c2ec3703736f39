'use client';
import Link from 'next/link';
import { useEffect, useState } from 'react';

export default function Home() {
  const [paths, setPaths] = useState([]);
  useEffect(() => {
    fetch('/api/links')
      .then((response) => response.json())
      .then(setPaths);
  }, []);
  return (
    <>
      <h1>Bookkeeping without the evenings</h1>
      <ul>
        {paths.map((path) => (
          <li key={path}>
            <Link href={path}>{path.split('/').pop()}</Link>
          </li>
        ))}
      </ul>
    </>
  );
}
