// The rule is a pure function: nothing here is looked up or contacted.
import { isRange, mayReach } from '../../src/server/addresses.js';
import { expect, test } from '../support/test.js';

const list = (text) => text.trim().split(/\s+/);

test('private, loopback and special addresses are refused, however they are spelled', () => {
  const refused = list(`
    0.0.0.0 0.1.2.3 127.0.0.1 127.255.0.9 10.0.0.1 172.16.0.1 172.31.255.255 192.168.1.1 169.254.169.254
    100.64.0.1 100.100.100.200 192.0.0.192 198.18.0.1 224.0.0.1 240.0.0.1 255.255.255.255 168.63.129.16
    :: ::1 fe80::1 fe80::1%eth0 fc00::1 fd00:ec2::254 fec0::1 ff02::1 4000::1
    ::ffff:127.0.0.1 ::ffff:7f00:1 ::ffff:10.0.0.1 ::127.0.0.1 ::7f00:1 ::ffff:0:a00:1
    64:ff9b::7f00:1 64:ff9b:1::1 2002:7f00:1:: 2001::1
    localhost 2130706433 0x7f.1 010.0.0.1
  `);
  expect(refused.filter((address) => mayReach(address, []))).toEqual([]);
});

test('public addresses are allowed, up to the edge of a private range', () => {
  const allowed = list(
    '1.2.3.4 11.0.0.0 172.15.255.255 172.32.0.0 100.128.0.0 2600::1 ::ffff:1.2.3.4 64:ff9b::102:304',
  );
  expect(allowed.filter((address) => !mayReach(address, []))).toEqual([]);
});

test('an allowed range opens that range alone', () => {
  const ranges = ['10.1.0.0/16', '127.0.0.2', 'fd12::/16'];
  const asked = list('10.1.2.3 ::ffff:10.1.2.3 10.2.0.1 127.0.0.2 127.0.0.1 fd12::5 fd13::5 ::1');
  expect(asked.filter((address) => mayReach(address, ranges))).toEqual(
    list('10.1.2.3 ::ffff:10.1.2.3 127.0.0.2 fd12::5'),
  );
  expect(list('10.0.0.0/8 ::1 10/8 10.0.0.0/33 10.1 intranet').filter(isRange)).toEqual(['10.0.0.0/8', '::1']);
});
