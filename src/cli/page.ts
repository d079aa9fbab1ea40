// The page: served on loopback, or written out around a finished run.

import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import type { RiskReport } from '../report/book.js';
import { withReport } from '../report/embedded.js';
import type { Report } from '../report/index.js';
import type { OwnForecastsReport } from '../report/own-forecasts.js';
import { integer } from '../schema.js';
import { writeAtomically } from './files.js';
import type { Flags } from './model-flags.js';
import { print } from './output.js';
import { parseValue } from './values.js';

const PAGE = new URL('./quantail.html', import.meta.url);
const USUAL_PORT = 8642;

export function addReportFlag(command: Command): Command {
  return command.option('--report <file>', 'also write a self-contained HTML report');
}

export function writeReport(flags: Flags, build: () => Report | RiskReport | OwnForecastsReport): void {
  if (typeof flags.report !== 'string') return;
  writeAtomically(flags.report, withReport(readFileSync(PAGE, 'utf8'), build()));
}

async function serve({ port }: Flags): Promise<void> {
  const page = readFileSync(PAGE);
  const { createServer } = await import('node:http');
  const server = createServer((request, response) => {
    if (request.url?.split('?')[0] !== '/') return void response.writeHead(404).end();
    response.writeHead(200, { 'Content-Type': 'text/html; charset=utf-8', 'Cache-Control': 'no-cache' }).end(page);
  });
  const listen = (at: number): Promise<unknown> => once(server.listen(at, '127.0.0.1'), 'listening');
  await (port === undefined
    ? listen(USUAL_PORT).catch(() => listen(0))
    : listen(integer(0, 65535).read(port, '--port')));
  print(`Open http://127.0.0.1:${(server.address() as AddressInfo).port}/ in a browser. Ctrl-C stops.`);
  print(`The page also works from disk: ${fileURLToPath(PAGE)}`);
}

export function addAppCommand(program: Command): void {
  program
    .command('app')
    .description('serve the browser page on this machine only')
    .option('--port <number>', `the port to serve on (default: ${USUAL_PORT}, or else any free one)`, parseValue)
    .action(serve);
}
