// The thread that runs the packaged command line while the main thread is blocked: see `command-line.ts`.
import { writeSync } from 'node:fs';
import { Writable } from 'node:stream';
import { workerData } from 'node:worker_threads';

const status: Int32Array = workerData;

/** A thread's own streams go by way of the main thread, so these go straight to the file. */
function streamTo(descriptor: number): Writable {
  return new Writable({
    write(chunk: Buffer, _encoding, done) {
      for (let written = 0; written < chunk.length; ) {
        try {
          written += writeSync(descriptor, chunk, written);
        } catch (error) {
          if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return done(error as Error);
        }
      }
      done();
    },
  });
}

Object.defineProperties(process, { stdout: { value: streamTo(1) }, stderr: { value: streamTo(2) } });
process.on('exit', (code) => {
  Atomics.store(status, 0, code);
  Atomics.notify(status, 0);
});
void import('../src/cli/main');
