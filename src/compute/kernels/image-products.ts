// Products with images of doubles. Each image needs a row and two pixels of zeros before and after it.
import { multiplyAddDoubles } from './shared/doubles';

/** target += left · right, pixel by pixel. */
export function addProducts(target: usize, left: usize, right: usize, pixels: usize): void {
  for (let at: usize = 0; at < pixels * 8; at += 16)
    v128.store(target + at, multiplyAddDoubles(v128.load(left + at), v128.load(right + at), v128.load(target + at)));
}

/** target += Dᵀ diag(weights) D · image. `across` and `down` weigh each pixel's edges to the next column and row. */
export function addLaplacian(
  target: usize,
  image: usize,
  across: usize,
  down: usize,
  columns: usize,
  pixels: usize,
): void {
  const row = columns * 8;
  for (let at: usize = 0; at < pixels * 8; at += 16) {
    const here = image + at;
    const own = v128.load(here);
    let sum = multiplyAddDoubles(v128.load(across + at), f64x2.sub(own, v128.load(here, 8)), v128.load(target + at));
    sum = multiplyAddDoubles(v128.load(across + at - 8), f64x2.sub(own, v128.load(here - 8)), sum);
    sum = multiplyAddDoubles(v128.load(down + at), f64x2.sub(own, v128.load(here + row)), sum);
    v128.store(target + at, multiplyAddDoubles(v128.load(down + at - row), f64x2.sub(own, v128.load(here - row)), sum));
  }
}
