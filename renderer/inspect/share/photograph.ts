const background = '#0a0b0d';
const pixelsPerPoint = 2;
const longestWaitMs = 20_000;

/** The pictures in a part of the window as they are shown, with their overlays, captions and scale bars. */
export async function photograph(area: Element): Promise<HTMLCanvasElement> {
  const started = performance.now();
  while (shownIn(area, '[aria-busy=true]').length > 0 && performance.now() - started < longestWaitMs) {
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  const frame = area.getBoundingClientRect();
  const photo = Object.assign(document.createElement('canvas'), {
    width: frame.width * pixelsPerPoint,
    height: frame.height * pixelsPerPoint,
  });
  const context = photo.getContext('2d') as CanvasRenderingContext2D;
  const { fontFamily } = getComputedStyle(area);
  Object.assign(context, {
    fillStyle: background,
    font: `11px ${fontFamily}`,
    textBaseline: 'middle',
    lineJoin: 'round',
    lineWidth: 3,
  });
  context.fillRect(0, 0, photo.width, photo.height);
  context.setTransform(pixelsPerPoint, 0, 0, pixelsPerPoint, -frame.left * pixelsPerPoint, -frame.top * pixelsPerPoint);

  for (const layer of shownIn(area, '.view-body :is(canvas, svg:not(.lucide))')) {
    const { x, y, width, height } = layer.getBoundingClientRect();
    // Slices are copied pixel for pixel, so that voxels keep their edges.
    context.imageSmoothingEnabled = !layer.closest('.image-viewer') || layer instanceof SVGElement;
    context.drawImage(
      layer instanceof HTMLCanvasElement ? layer : await imageOf(layer, fontFamily),
      x,
      y,
      width,
      height,
    );
  }
  for (const label of shownIn(area, '.pane-bar h2, .image-caption, .scale-bar')) drawLabel(context, label);
  return photo;
}

const shownIn = (area: Element, selector: string): Element[] =>
  [...area.querySelectorAll(selector)].filter((element) => element.getBoundingClientRect().width > 0);

async function imageOf(svg: Element, fontFamily: string): Promise<HTMLImageElement> {
  const copy = svg.cloneNode(true) as SVGSVGElement;
  const { width, height } = svg.getBoundingClientRect();
  const viewBox = svg.getAttribute('viewBox') ?? `0 0 ${width} ${height}`;
  const attributes = {
    viewBox,
    width: width * pixelsPerPoint,
    height: height * pixelsPerPoint,
    'font-family': fontFamily,
  };
  for (const [name, value] of Object.entries(attributes)) copy.setAttribute(name, String(value));
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`;
  await image.decode();
  return image;
}

function drawLabel(context: CanvasRenderingContext2D, label: Element): void {
  const { x, y, width, height, bottom } = label.getBoundingClientRect();
  const isBar = label.matches('.scale-bar');
  Object.assign(context, { fillStyle: '#fff', strokeStyle: '#000', textAlign: isBar ? 'center' : 'left' });
  const place = [isBar ? x + width / 2 : x + 4, y + height / 2 - (isBar ? 2 : 0)] as const;
  context.strokeText(label.textContent ?? '', ...place);
  context.fillText(label.textContent ?? '', ...place);
  if (!isBar) return;
  context.fillStyle = '#000';
  context.fillRect(x - 1, bottom - 4, width + 2, 5);
  context.fillStyle = '#fff';
  context.fillRect(x, bottom - 3, width, 3);
}

export const pngOf = (canvas: HTMLCanvasElement): Promise<Blob> =>
  new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error('The picture is too large to save.')))),
  );
