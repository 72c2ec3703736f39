'use client';

export default function HelpError({ reset }) {
  return (
    <>
      <h2>Something went wrong!</h2>
      <button type="button" onClick={reset}>
        Try again
      </button>
    </>
  );
}
