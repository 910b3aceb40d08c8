// Preloaded into every thread of the real program. While the file that FAULT_FILE names exists, it acts out that file's fault.
const fs = require('node:fs');
const { isMainThread } = require('node:worker_threads');

const { readFileSync, existsSync } = fs;
const fault = () => (existsSync(process.env.FAULT_FILE) ? readFileSync(process.env.FAULT_FILE, 'utf8') : undefined);
const systemError = (code, path) => Object.assign(new Error(code), { code }, path && { path });

function before(owner, name, check) {
  const original = owner[name];
  const checked = (...args) => check(...args) ?? original(...args);
  owner[name] = owner === fs.promises ? async (...args) => checked(...args) : checked;
}

before(fs, 'writeSync', (descriptor) => {
  if (descriptor <= 2) return;
  if (fault() === 'full disk') throw systemError('ENOSPC');
  if (fault() === 'slow disk') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 25);
  if (fault() === 'crashed worker' && !isMainThread) process.exit(1);
});

// Permissions mean nothing to root, as whom a container runs the tests.
for (const name of ['mkdir', 'mkdtemp']) {
  before(fs.promises, name, (path) => {
    if (fault() === 'read-only folder') throw systemError('EROFS', path);
  });
}
