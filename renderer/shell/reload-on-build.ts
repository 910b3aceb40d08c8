// Only in `npm run dev`. The page names its scripts by their hashes, so it changes with every build.
const readPage = () =>
  fetch('/').then(
    (response) => (response.ok ? response.text() : undefined),
    () => undefined,
  );

const loaded = readPage();

setInterval(async () => {
  const current = await readPage();
  if (current !== undefined && current !== (await loaded)) location.reload();
}, 500);

export {};
