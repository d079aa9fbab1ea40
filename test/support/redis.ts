import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { Redis } from 'ioredis';
import { onTestFinished } from 'vitest';
import { scratchFolder, testIf } from './index.ts';

export const redisTest = testIf(spawnSync('redis-server', ['--version']).status === 0, 'redis-server');

export async function silentServer() {
  const server = createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { port: server.address().port, close: () => new Promise((resolve) => server.close(resolve)) };
}

export async function freePort() {
  const { port, close } = await silentServer();
  await close();
  return port;
}

export async function startRedis() {
  const port = await freePort();
  const server = spawn(
    'redis-server',
    ['--bind', '127.0.0.1', '--port', port, '--save', '', '--dir', scratchFolder()],
    { stdio: 'ignore' },
  );
  const url = `redis://127.0.0.1:${port}`;
  const connection = new Redis(url, { maxRetriesPerRequest: null }).on('error', () => {});
  onTestFinished(() => {
    connection.disconnect();
    server.kill();
  });
  await connection.ping();
  return { url, connection };
}
