import * as fs from 'node:fs';
import { expect, test } from 'vitest';
import { replaceFile, writeAtomically } from '../../src/cli/files.js';
import { expectRefusal, scratchFolder } from '../support/index.ts';

function oldFile() {
  const folder = scratchFolder();
  fs.writeFileSync(`${folder}/file`, 'the old content');
  return { folder, path: `${folder}/file` };
}

test.each([0o600, 0o666])('the mode %d is kept, whatever the umask, and so is the owner', (mode) => {
  const { path } = oldFile();
  fs.chmodSync(path, mode);
  if (process.getuid() === 0) fs.chownSync(path, 1234, 1234);
  const before = fs.statSync(path);
  writeAtomically(path, 'new');
  expect(fs.statSync(path)).toMatchObject({ mode: before.mode, uid: before.uid, gid: before.gid, size: 3 });
});

test.each(['symlinkSync', 'linkSync'])('a link by %s is kept, as the content shrinks and grows', (link) => {
  const { folder, path } = oldFile();
  fs[link](path, `${folder}/link`);
  for (const content of ['new', '0123456789'.repeat(250_000), '']) {
    writeAtomically(`${folder}/link`, content);
    expect(fs.readFileSync(path, 'utf8') === content).toBe(true);
  }
  expect(fs.readdirSync(folder).sort()).toEqual(['file', 'link']);
});

test('links to a file that is not there yet are kept', () => {
  const folder = scratchFolder();
  fs.symlinkSync('second', `${folder}/first`);
  fs.symlinkSync('file', `${folder}/second`);
  writeAtomically(`${folder}/first`, 'new');
  expect([fs.readlinkSync(`${folder}/first`), fs.readFileSync(`${folder}/file`, 'utf8')]).toEqual(['second', 'new']);
});

test('a write that fails leaves the old content and no draft, and names the file', () => {
  const { folder, path } = oldFile();
  const write = (descriptor) => {
    fs.writeFileSync(descriptor, 'half');
    fs.readFileSync(folder);
  };
  expectRefusal(() => replaceFile(path, write), 'INVALID_FILE', /^Cannot write to .*\/file: .*\(EISDIR\)\.$/);
  expect([fs.readdirSync(folder), fs.readFileSync(path, 'utf8')]).toEqual([['file'], 'the old content']);
});
