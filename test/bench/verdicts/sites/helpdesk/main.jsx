import { lazy, Suspense, useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { createBrowserRouter, Link, Outlet, RouterProvider, useLoaderData, useParams } from 'react-router';

async function get(url, options) {
  const response = await fetch(url, options);
  if (!response.ok) throw new Error(`Request failed with status code ${response.status}`);
  return response.json();
}

function useQuery(url, retries = 0) {
  const [state, setState] = useState({});
  useEffect(() => {
    const attempt = (nth) =>
      get(url).then(
        (data) => setState({ data }),
        (error) => (nth < retries ? setTimeout(attempt, 1000 * 2 ** nth, nth + 1) : setState({ error })),
      );
    attempt(0);
  }, [url, retries]);
  return state;
}

const Pulse = () => [1, 2, 3, 4].map((row) => <div key={row} className="animate-pulse h-8 bg-gray-200" />);
const Text = ({ data }) => (
  <>
    <h1>{data.title}</h1>
    {data.paragraphs.map((text) => (
      <p key={text}>{text}</p>
    ))}
  </>
);

function Ticket() {
  const { data, error } = useQuery(`/api/v2/tickets/${useParams().id}`, 1);
  if (error) return <p className="text-red-600">We couldn’t fetch this ticket.</p>;
  return data ? <Text data={data} /> : <Pulse />;
}

function Queue() {
  const { name } = useParams();
  const { data } = useQuery(`/api/v2/queues/${name}`);
  return (
    <>
      <h1>Queue: {name}</h1>
      {data ? data.map((title) => <p key={title}>{title}</p>) : <Pulse />}
      {data?.length === 0 && <p className="text-gray-500">No tickets here. Nice work!</p>}
    </>
  );
}

function Agent() {
  const { name, solved, days } = useLoaderData();
  return (
    <>
      <h1>{name}</h1>
      <p>{`Solves ${Math.round(solved / days)} tickets a day`}</p>
    </>
  );
}

function Search() {
  const [data, setData] = useState();
  useEffect(() => {
    const stale = new AbortController();
    get('/api/v2/search?scope=all', { signal: stale.signal }).then(setData, () => {});
    setTimeout(() => {
      stale.abort();
      get('/api/v2/search?scope=open').then(setData);
    }, 100);
  }, []);
  return data ? <Text data={data} /> : <Pulse />;
}

const chunk = (url) => lazy(() => import(url));
const Reports = chunk('/assets/Reports-b41c9e.js');
const Home = () => <Text data={useLoaderData()} />;

function Layout() {
  const { data: links = [] } = useQuery('/api/v2/menu');
  useQuery('/api/v2/users/current');
  return (
    <div className="flex">
      <div className="w-56 bg-slate-100">
        <b>Deskly</b>
        {links.map((to) => (
          <Link key={to} to={to} className="block">
            {to.slice(1).replace('/', ' ')}
          </Link>
        ))}
      </div>
      <div className="flex-1 p-6">
        <Suspense fallback={<Pulse />}>
          <Outlet />
        </Suspense>
      </div>
    </div>
  );
}

const children = [
  { index: true, Component: Home, loader: () => get('/api/v2/welcome') },
  { path: 'tickets/:id', Component: Ticket },
  { path: 'queues/:name', Component: Queue },
  { path: 'agents/:id', Component: Agent, loader: ({ params }) => get(`/api/v2/agents/${params.id}`) },
  { path: 'search', Component: Search },
  { path: 'reports', Component: Reports, errorElement: <h2>Well, this is awkward. This screen crashed.</h2> },
  { path: 'settings', element: <Outlet /> },
  { path: '*', element: <h1>Looks like you took a wrong turn</h1> },
];
const router = createBrowserRouter([{ path: '/', Component: Layout, HydrateFallback: Pulse, children }]);
createRoot(document.getElementById('root')).render(<RouterProvider router={router} />);
