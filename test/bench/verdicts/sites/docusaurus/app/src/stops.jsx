import { useEffect, useState } from 'react';

export default function Stops({ line }) {
  const [stops, setStops] = useState([]);
  useEffect(() => {
    fetch(`/api/lines/${line}`)
      .then((response) => response.json())
      .then((body) => setStops(body.stops));
  }, [line]);
  return <p>{stops.join(' → ')}</p>;
}
