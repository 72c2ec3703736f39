import { firstPartyTest, isLoopback } from '../../../src/model/url/party.js';
import { expect, test } from '../../support/test.js';

test('a party is a registrable domain, or else a host', () => {
  const isOwn = firstPartyTest([
    'https://www.example.co.uk/',
    'https://one.github.io/',
    'http://127.0.0.1:3000/',
    'http://localhost/',
  ]);
  const own = ['api.example.co.uk', 'one.github.io', '127.0.0.1:4000', 'localhost:1'];
  const others = ['other.co.uk', 'two.github.io', '127.0.0.2', 'example.co.uk.site.test'];
  expect([...own, ...others].filter((host) => isOwn(`http://${host}/`))).toEqual(own);
});

test('knows the names of this machine', () => {
  const local = ['localhost', 'app.localhost', '127.0.0.2', '[::1]'];
  expect([...local, 'notlocalhost', 'localhost.test', '127.0.0.1.test'].filter(isLoopback)).toEqual(local);
});
