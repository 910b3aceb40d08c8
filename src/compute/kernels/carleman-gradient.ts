// One time of the gradient of a weighted wave residual and its smoothness penalty, two doubles at a time. Addresses and
// steps are in bytes. Each row first writes what it gives to each of its neighbours, in a plane for that neighbour. The
// planes are then gathered, so that no two stores overlap.
import { multiplyAddDoubles } from './shared/doubles';

enum To {
  Own,
  Right,
  Left,
  Above,
  Below,
  AboveRight,
  Later,
  LaterRight,
  LaterAbove,
  Earlier,
}

let up: usize = 0;
let later: usize = 0;
let planes: usize = 0;
let planeStep: usize = 0;
let inTime: f64 = 0;
let inX: f64 = 0;
let inY: f64 = 0;

/** The ten planes hold zeros, and each has a row and two samples to spare at both ends. The last three are 1/step². */
export function prepare(columns: usize, rows: usize, scratch: usize, ofTime: f64, ofX: f64, ofY: f64): void {
  up = 8 * columns;
  later = up * rows;
  planes = scratch + up + 16;
  planeStep = later + 2 * (up + 16);
  inTime = ofTime;
  inX = ofX;
  inY = ofY;
}

function plus(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

function minus(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

function times(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

function planeOf(to: To): usize {
  return planes + <usize>to * planeStep;
}

/** The squares of u and of its differences up to second order, but for uₜₜ. A `pull` is a difference times its weight. */
function spreadPenalty(field: usize, weights: usize, kappa: f64): void {
  const perT = f64x2.splat(inTime);
  const perX = f64x2.splat(inX);
  const perY = f64x2.splat(inY);
  for (let node = up + 8; node < later - up - 8; node += 16) {
    const at = field + node;
    const weight = times(f64x2.splat(kappa), v128.load(weights + node));
    const weightX = times(weight, perX);
    const weightY = times(weight, perY);
    const own = v128.load(at);
    const x = minus(v128.load(at, 8), own);
    const y = minus(v128.load(at + up), own);
    const pullXX = times(times(weightX, perX), plus(x, minus(v128.load(at - 8), own)));
    const pullYY = times(times(weightY, perY), plus(y, minus(v128.load(at - up), own)));
    const pullXY = times(times(weightX, perY), minus(minus(v128.load(at + up, 8), v128.load(at + up)), x));
    const next = v128.load(at + later);
    const pullTX = times(times(weightX, perT), minus(minus(v128.load(at + later, 8), next), x));
    const pullTY = times(times(weightY, perT), minus(minus(v128.load(at + later + up), next), y));
    const toLater = minus(times(times(weight, perT), minus(next, own)), plus(pullTX, pullTY));
    const toRight = minus(multiplyAddDoubles(weightX, x, pullXX), plus(pullXY, pullTX));
    const toAbove = minus(multiplyAddDoubles(weightY, y, pullYY), plus(pullXY, pullTY));
    // The taps of a difference add up to 0, so the node itself gets minus what all the others get.
    const given = plus(
      plus(plus(toLater, toRight), plus(toAbove, pullXX)),
      plus(plus(pullYY, pullXY), plus(pullTX, pullTY)),
    );
    v128.store(planeOf(To.Own) + node, minus(times(weight, own), given));
    v128.store(planeOf(To.Right) + node, toRight);
    v128.store(planeOf(To.Left) + node, pullXX);
    v128.store(planeOf(To.Above) + node, toAbove);
    v128.store(planeOf(To.Below) + node, pullYY);
    v128.store(planeOf(To.AboveRight) + node, pullXY);
    v128.store(planeOf(To.Later) + node, toLater);
    v128.store(planeOf(To.LaterRight) + node, pullTX);
    v128.store(planeOf(To.LaterAbove) + node, pullTY);
  }
}

function addTo(address: usize, value: v128): void {
  v128.store(address, plus(v128.load(address), value));
}

/** The square of uₜₜ − Δu − shaking · u − force. */
function spreadResidual(field: usize, earlier: usize, shaking: usize, force: usize, weights: usize, scale: f64): void {
  const perT = f64x2.splat(inTime);
  const perX = f64x2.splat(-inX);
  const perY = f64x2.splat(-inY);
  const middle = f64x2.splat(2 * (inX + inY - inTime));
  for (let node = up + 8; node < later - up - 8; node += 16) {
    const at = field + node;
    const own = minus(middle, v128.load(shaking + node));
    let misfit = minus(times(own, v128.load(at)), v128.load(force + node));
    misfit = multiplyAddDoubles(perT, plus(v128.load(at + later), v128.load(at + earlier)), misfit);
    misfit = multiplyAddDoubles(perX, plus(v128.load(at, 8), v128.load(at - 8)), misfit);
    misfit = multiplyAddDoubles(perY, plus(v128.load(at + up), v128.load(at - up)), misfit);
    const pull = times(misfit, times(f64x2.splat(scale), v128.load(weights + node)));
    addTo(planeOf(To.Own) + node, times(own, pull));
    addTo(planeOf(To.Right) + node, times(perX, pull));
    addTo(planeOf(To.Left) + node, times(perX, pull));
    addTo(planeOf(To.Above) + node, times(perY, pull));
    addTo(planeOf(To.Below) + node, times(perY, pull));
    addTo(planeOf(To.Later) + node, times(perT, pull));
    v128.store(planeOf(To.Earlier) + node, times(perT, pull));
  }
}

function gather(gradient: usize, earlier: usize): void {
  for (let node: usize = 0; node < later; node += 16) {
    const sideways = plus(v128.load(planeOf(To.Right) + node - 8), v128.load(planeOf(To.Left) + node + 8));
    const upright = plus(v128.load(planeOf(To.Above) + node - up), v128.load(planeOf(To.Below) + node + up));
    const rest = plus(v128.load(planeOf(To.Own) + node), v128.load(planeOf(To.AboveRight) + node - up - 8));
    const onward = plus(v128.load(planeOf(To.LaterRight) + node - 8), v128.load(planeOf(To.LaterAbove) + node - up));
    addTo(gradient + node, plus(plus(sideways, upright), rest));
    addTo(gradient + node + later, plus(v128.load(planeOf(To.Later) + node), onward));
    addTo(gradient + node + earlier, v128.load(planeOf(To.Earlier) + node));
  }
}

/**
 * Adds half the gradient of the rows of one time. `weights` is one picture, with 0 on its rim; the residual takes it
 * times `scale`, and the penalty times `kappa`. At the time 0 the earlier picture is the later one.
 */
export function addRows(
  time: usize,
  field: usize,
  shaking: usize,
  force: usize,
  gradient: usize,
  weights: usize,
  scale: f64,
  kappa: f64,
): void {
  const start = time * later;
  const earlier = time === 0 ? later : 0 - later;
  spreadPenalty(field + start, weights, kappa);
  spreadResidual(field + start, earlier, shaking + start, force + start, weights, scale);
  gather(gradient + start, earlier);
}
