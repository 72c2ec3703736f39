'use client';

export default function Pricing() {
  return <h1 id="lost-in-deployment">Nine pounds a month</h1>;
}
