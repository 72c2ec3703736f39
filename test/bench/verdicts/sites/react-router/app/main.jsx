import { Component, useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { createBrowserRouter, Link, Outlet, RouterProvider, useLoaderData, useParams } from 'react-router';

async function get(url) {
  const response = await fetch(url);
  if (!response.ok) throw response;
  return response.json();
}

function useData(url) {
  const [state, setState] = useState({});
  useEffect(() => {
    get(url).then(
      (data) => setState({ data }),
      (error) => setState({ error }),
    );
  }, [url]);
  return state;
}

const Article = ({ title, paragraphs }) => (
  <article>
    <h1>{title}</h1>
    {paragraphs.map((text) => (
      <p key={text}>{text}</p>
    ))}
  </article>
);

class Boundary extends Component {
  state = {};
  static getDerivedStateFromError = () => ({ hasCrashed: true });
  render() {
    return this.state.hasCrashed ? <h2>Well, this is awkward. Give it another go in a bit.</h2> : this.props.children;
  }
}

function Layout() {
  const { data: user } = useData('/api/me');
  return (
    <>
      <header>
        <nav>
          <Link to="/">Northfell Trails</Link> · Walks · Huts · {user?.name ?? 'Sign in'}
        </nav>
      </header>
      <main>
        <Outlet />
      </main>
      <footer>
        Northfell Trails is run by volunteers. Check the forecast before you set out, and tell someone your route.
      </footer>
    </>
  );
}

const Home = () => (
  <>
    <h1>Walks and huts</h1>
    <ul>
      {useLoaderData().map((path) => (
        <li key={path}>
          <Link to={path}>{path.split('/').pop()}</Link>
        </li>
      ))}
    </ul>
  </>
);

function Trail() {
  const { data, error } = useData(`/api/trails/${useParams().id}`);
  if (error) return <p role="alert">We could not load this trail.</p>;
  if (!data) return <div className="ring" />;
  return data.title ? (
    <Article {...data} />
  ) : (
    <>
      <h1>Off the map</h1>
      <p>Looks like you have wandered from the path.</p>
    </>
  );
}

function Hut() {
  const { data } = useData(`/api/huts/${useParams().id}`);
  if (!data) return [1, 2, 3, 4, 5].map((row) => <div key={row} className="bar" />);
  return (
    <Boundary>
      <Article {...data} />
    </Boundary>
  );
}

function Forecast() {
  const { data } = useData(`/api/forecast/${useParams().id}`);
  return (
    data && (
      <>
        <Article {...data} />
        <p>{`Wind: ${data.wind} km/h. Feels like ${data.celsius - 3} °C.`}</p>
      </>
    )
  );
}

function Search() {
  const [hits, setHits] = useState();
  useEffect(() => {
    const stale = new AbortController();
    fetch('/api/search?q=', { signal: stale.signal }).catch(() => {});
    setTimeout(() => {
      stale.abort();
      get('/api/search?q=glacier').then(setHits);
    }, 100);
  }, []);
  return (
    <>
      <h1>Search</h1>
      {hits && <p>No results found for “glacier”. Try a shorter word.</p>}
    </>
  );
}

const Loaded = () => <Article {...useLoaderData()} />;
const children = [
  { index: true, loader: () => get('/api/links'), Component: Home },
  { path: 'trails/:id', Component: Trail },
  { path: 'huts/:id', Component: Hut },
  { path: 'forecast/:id', Component: Forecast },
  { path: 'guides/:id', loader: ({ params }) => get(`/api/guides/${params.id}`), Component: Loaded },
  { path: 'search', Component: Search },
  { path: 'planner', lazy: () => import('./planner.jsx') },
  { path: 'members', element: null },
  { path: 'thanks', element: <p>Thanks, see you on the hill.</p> },
];
const router = createBrowserRouter([{ Component: Layout, children }]);
createRoot(document.getElementById('root')).render(<RouterProvider router={router} />);
