'use client';

export default function Clock() {
  return (
    <>
      <h1>Time tracking</h1>
      <p>Start a timer when you begin a job. It is now {Date.now()} in Unix time.</p>
    </>
  );
}
