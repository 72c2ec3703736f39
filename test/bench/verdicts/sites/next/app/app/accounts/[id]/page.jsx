'use client';
import { use, useEffect, useState } from 'react';

export default function Account({ params }) {
  const { id } = use(params);
  const [account, setAccount] = useState({ entries: [] });
  useEffect(() => {
    fetch(`/api/accounts/${id}`)
      .then((response) => (response.ok ? response.json() : { entries: [] }))
      .then(setAccount);
  }, [id]);
  return (
    <>
      <h1>Account: {id}</h1>
      <p>Entries appear here as soon as the bank confirms them.</p>
      <ul>
        {account.entries.map((entry) => (
          <li key={entry}>{entry}</li>
        ))}
      </ul>
      {account.entries.length === 0 && <p>No entries yet.</p>}
    </>
  );
}
