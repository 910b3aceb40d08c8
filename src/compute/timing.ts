/** The seconds that something takes: the shorter of two runs, as the first also compiles the code. */
export async function secondsOf(run: () => unknown): Promise<number> {
  const once = async () => {
    const started = performance.now();
    await run();
    return (performance.now() - started) / 1000;
  };
  return Math.min(await once(), await once());
}
