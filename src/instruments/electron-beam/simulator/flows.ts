// What the bore holds at each moment, in millimetres. It is full of liquid, and a later patch displaces the earlier ones.
import { type Random, seededRandom } from '../../../math/random';
import type { PlanePoint } from '../../../model/drawing';
import { times } from '../../xray/simulator/objects/piece';
import type { BeamControls } from './controls';

/** An upright ellipse. What is neither metal nor gas is liquid, so a share of gas stands for a cloud of fine bubbles. */
export interface Patch {
  readonly centre: PlanePoint;
  readonly radii: PlanePoint;
  readonly metal: number;
  readonly gas: number;
}

const bubble = (x: number, y: number, radius: number, gas = 1): Patch => ({
  centre: [x, y],
  radii: [radius, radius],
  metal: 0,
  gas,
});

/** All patterns are drawn for the paper's bore, and scaled to the pipe. */
const bore = 41.4;

const rods = [bubble(-22, -5, 7.5), bubble(19, -9, 3.75), bubble(30, 0, 3)].map((rod) => ({
  ...rod,
  metal: 1,
  gas: 0,
}));

/** The bubbles of Table S1 in Yoon et al. (2018). */
function phantom(): Patch[] {
  const pitch = 2.25;
  const cross = (x: number, y: number) => [
    [x, y],
    [x - 1, y],
    [x + 1, y],
    [x, y - 1],
    [x, y + 1],
  ];
  const cluster = (x: number, y: number) =>
    [...cross(0, 0), ...cross(2, -2), ...cross(-2, -2), [1, -1], [-1, -1]].map(([i, j]) =>
      bubble(x + i * pitch, y + j * pitch, 0.75),
    );
  const array = (x: number, y: number, side: number, step: number) =>
    times(side * side, (index) => bubble(x + (index % side) * step, y + Math.floor(index / side) * step, 0.5));
  return [
    ...[bubble(3.75, 3.75, 11.25), bubble(-22.5, 15, 2.25), bubble(0, 37.5, 2.03)],
    ...[-1, 1].map((side) => bubble(32.48 * side, -18.75, 2.03)),
    ...[...cluster(0, 30), ...cluster(20.25, 23.25)],
    ...[...array(-16.75, -28.75, 4, 2.5), ...array(-5.165, -29.165, 6, 1.67), ...array(6.625, -29.375, 8, 1.25)],
  ];
}

const [smallest, largest] = [3, 10];

/** The section through balls that lie at random along the pipe, so densely that they fill `share` of it. */
function bubbly(share: number, travel: number, randomFor: (stretch: number) => Random): Patch[] {
  const meanVolume = (Math.PI / 3) * ((largest ** 4 - smallest ** 4) / (largest - smallest));
  const [side, length] = [2 * (bore + largest), 2 * largest];
  const perStretch = Math.round((-Math.log(1 - share) * side * side * length) / meanVolume);
  return times(3, (near) => {
    const stretch = Math.floor(travel / length) + near;
    const random = randomFor(stretch);
    return times(perStretch, () => {
      const [x, y, along, size] = [random.uniform(), random.uniform(), random.uniform(), random.uniform()];
      const square = (smallest + size * (largest - smallest)) ** 2 - ((stretch - 1 + along) * length - travel) ** 2;
      return square > 0 ? [bubble((x - 0.5) * side, (y - 0.5) * side, Math.sqrt(square))] : [];
    });
  });
}

const slugPeriod = 120;

/** Long bubbles that take half of the time, with a cloud of fine ones between them. */
function slug(share: number, travel: number): Patch[] {
  const area = Math.min(0.85, 2.4 * share);
  const profile = Math.max(0, Math.sin(2 * Math.PI * (travel / slugPeriod + 0.1)));
  const meanArea = area / Math.PI;
  const cloud = bubble(0, 0, bore, (share - meanArea) / (1 - meanArea));
  return profile > 0 ? [cloud, bubble(1, 2, bore * Math.sqrt(area * profile))] : [cloud];
}

/** Gas above a surface that heaves and tilts. The surface is the rim of a very large bubble. */
function stratified(share: number, travel: number): Patch[] {
  let angle = Math.PI;
  // The angle of the circle's segment that has this share of its area, by Newton's method.
  for (let step = 0; step < 20; step++)
    angle -= (angle - Math.sin(angle) - 2 * Math.PI * share) / (1 - Math.cos(angle));
  const radius = 100 * bore;
  const distance = radius + bore * Math.cos(angle / 2) + 3 * Math.sin(travel / 9);
  const tilt = 0.15 * Math.cos(travel / 13);
  return [bubble(distance * Math.sin(tilt), distance * Math.cos(tilt), radius)];
}

/** A core of gas that wobbles within a film on the wall. */
function annular(share: number, travel: number): Patch[] {
  const radius = bore * Math.sqrt(share);
  const room = 0.3 * (bore - radius);
  const stretch = 1 + Math.min(0.2, room / radius) * Math.sin(travel / 7);
  const centre = [room * Math.cos(travel / 11), room * Math.sin(travel / 11)] as const;
  return [{ centre, radii: [radius * stretch, radius / stretch], metal: 0, gas: 1 }];
}

/** The random streams from here on belong to the bubbles, and those below to each sweep's noise. */
const firstBubbleStream = 2 ** 20;

export function contentsOf(controls: BeamControls, frame: number, seed: number): Patch[] {
  const scale = controls.innerRadius / bore;
  // A metre a second is a millimetre a sweep.
  const travel = (controls.speed * frame) / scale;
  const randomFor = (stretch: number) => seededRandom(seed, firstBubbleStream + stretch);
  const gas = { phantom, bubbly, slug, stratified, annular }[controls.flow](controls.gasShare / 100, travel, randomFor);
  const enlarged = ([x, y]: PlanePoint): PlanePoint => [x * scale, y * scale];
  return [...gas, ...rods.slice(0, controls.rods)].map((patch) => ({
    ...patch,
    centre: enlarged(patch.centre),
    radii: enlarged(patch.radii),
  }));
}
