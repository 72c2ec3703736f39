import ErrorPage from 'next/error';

export const getServerSideProps = ({ params }) => ({ props: params });

export default function Legacy({ id }) {
  if (id === 'terms')
    return (
      <div>
        <h1>Terms of 2019</h1>
        <p>These terms apply to accounts opened before May 2020.</p>
      </div>
    );
  return <ErrorPage statusCode={id === 'export' ? 500 : 404} />;
}
