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

/** A server of the test's own. `restart` kills it, and starts another from its last SAVE, if any. */
export async function startRedis(flags = [], password?) {
  const port = await freePort();
  const args = ['--bind', '127.0.0.1', '--port', port, '--save', '', '--dir', scratchFolder(), ...flags];
  const start = () =>
    spawn('redis-server', [...args, ...(password ? ['--requirepass', password] : [])], { stdio: 'ignore' });
  let server = start();
  const url = `redis://127.0.0.1:${port}`;
  const options = { password, maxRetriesPerRequest: null, retryStrategy: () => 20 };
  const connection = new Redis(url, options).on('error', () => {});
  onTestFinished(() => {
    connection.disconnect();
    server.kill('SIGKILL');
  });
  await connection.ping();
  const stop = async () => {
    server.kill('SIGKILL');
    await once(server, 'exit');
  };
  const restart = async () => {
    await stop();
    server = start();
    await connection.ping();
  };
  return { url, connection, stop, restart, signal: (name) => server.kill(name) };
}
