import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { bytes } from '../../../fixtures/binary.js';
import { converted } from '../../../fixtures/converted.js';

const PAGE = '<html><p>Opening hours</p></html>';
const ADDRESS = 'http://example.com/';

const http = (headers, body) =>
  bytes(
    'HTTP/1.1 200 OK\r\n',
    headers.map((header) => `${header}\r\n`),
    '\r\n',
    body,
  );
const chunked = (body) =>
  bytes(
    '5;note\r\n',
    body.subarray(0, 5),
    `\r\n${(body.length - 5).toString(16)}\r\n`,
    body.subarray(5),
    '\r\n0\r\n\r\n',
  );
const record = (type, address, block) =>
  bytes(
    `WARC/1.0\r\nWARC-Type: ${type}\r\nWARC-Date: 2024-03-01T09:30:00Z\r\n`,
    address ? `WARC-Target-URI: <${address}>\r\n` : '',
    `Content-Length: ${block.length}\r\n\r\n`,
    block,
    '\r\n\r\n',
  );

test("a WARC's payloads are members, and records without one are listed", async () => {
  const { contents, text, status } = await converted(
    bytes(
      record('warcinfo', '', 'software: a crawler\r\n'),
      record('request', ADDRESS, 'GET / HTTP/1.1\r\nHost: example.com\r\n\r\n'),
      record('response', ADDRESS, http(['Content-Type: text/html'], PAGE)),
      record('resource', 'file:///notes.txt', 'WARC/1.0\r\nis a format'),
    ),
  );
  expect([status, contents]).toEqual([
    'ok',
    [
      ['warcinfo', 'software: a crawler\r\n'],
      [ADDRESS, PAGE],
      ['file:///notes.txt', 'WARC/1.0\r\nis a format'],
    ],
  ]);
  expect(text).toContain(`${ADDRESS} (request)\t\t2024-03-01T09:30:00Z\trecord`);
});

test.each([
  ['chunks', ['Transfer-Encoding: chunked'], chunked(Buffer.from(PAGE))],
  ['gzip in chunks', ['Transfer-Encoding: chunked', 'Content-Encoding: gzip'], chunked(gzipSync(PAGE))],
  ['deflate', ['Content-Encoding: deflate'], deflateSync(PAGE)],
  ['bare deflate', ['Content-Encoding: deflate'], deflateRawSync(PAGE)],
  ['Brotli', ['content-encoding: br'], brotliCompressSync(PAGE)],
  ['nothing, under headers that say otherwise', ['Transfer-Encoding: chunked', 'Content-Encoding: br'], PAGE],
])('a body in %s is decoded', async (_, headers, body) => {
  expect(await converted(record('response', ADDRESS, http(headers, body)))).toMatchObject({
    status: 'ok',
    contents: [[ADDRESS, PAGE]],
  });
});

test('a broken record costs only itself, and a cut one gives its beginning', async () => {
  const good = record('resource', 'a:1', PAGE);
  const { codes, contents, members } = await converted(
    bytes(good, 'WARC/1.0\r\nrubbish\r\n\r\nmore\r\n', good, good.subarray(0, -10)),
  );
  expect([contents.map(([, content]) => content), members[2].error.code]).toEqual([
    [PAGE, PAGE, PAGE.slice(0, -6)],
    'damaged',
  ]);
  expect(codes).toContain('damaged-part');
});

test("an ARC's records are members", async () => {
  const version = '1 0 Crawler\nURL IP-address Archive-date Content-type Archive-length\n';
  const entry = (address, block) =>
    bytes(`${address} 192.0.2.1 20240301093000 text/html ${block.length}\n`, block, '\n');
  const { status, contents, text } = await converted(
    bytes(
      entry('filedesc://a.arc', version),
      entry(ADDRESS, http([], PAGE)),
      entry('http://example.com/a b', http([], 'x')),
    ),
  );
  expect([status, contents]).toEqual([
    'ok',
    [
      [ADDRESS, PAGE],
      ['http://example.com/a b', 'x'],
    ],
  ]);
  expect(text).toContain(`${ADDRESS}\t33\t2024-03-01T09:30:00Z`);
});
