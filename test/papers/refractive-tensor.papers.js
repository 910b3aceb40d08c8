// Vierus, Schuster and Hahn (2026), section 4: the unit disc, 34 rings, and 106 transducers and directions.
import { percentError, reconstructScan, simulateScan, truthOf } from '../support/experiment.js';
import { printComparison } from '../support/papers.js';

const machine = { radius: 1, transducers: 106, directions: 106, plumes: [], attenuation: 0, noise: 0 };
const scanOf = (controls) => simulateScan('refractive-doppler', { ...machine, ...controls });
const error = async (scan, settings = {}, method = undefined) =>
  percentError(await reconstructScan(scan, settings, method), await truthOf(scan));

const rows = [];
for (const [attenuation, paper] of [
  [0, 2.33],
  [0.1, 11.9],
  [0.2, 44],
  [0.4, 111],
])
  rows.push([`Table 1: f1, α = ${attenuation}`, paper, await error(scanOf({ object: 'f1', attenuation }))]);
for (const [rings, count, paper] of [
  [20, 180, 5.79],
  [60, 60, 11.9],
]) {
  const scan = scanOf({ object: 'f1', transducers: count, directions: count });
  rows.push([`Table 1: f1, α = 0, ${rings} rings × ${count}`, paper, await error(scan, { rings })]);
}
for (const [noise, byRays, byTransport] of [
  [3, 1.3, 1.27],
  [10, 3.39, 3.34],
]) {
  const [scan, plain] = [scanOf({ object: 'f2', noise }), { nesterov: false }];
  rows.push([`Table 3: f2, ${noise} % noise, ray adjoint`, byRays, await error(scan, plain)]);
  rows.push(['the same, transport adjoint', byTransport, await error(scan, plain, 'transport-landweber')]);
}
for (const noise of [0, 10, 20])
  rows.push([`Fig. 4: f2, ${noise} % noise`, 'a picture', await error(scanOf({ object: 'f2', noise }))]);
for (const noise of [0, 3]) {
  const scan = scanOf({ object: 'f3', index: 4 / 3, indexRise: 0.002, noise });
  rows.push([`Fig. 7: f3, n = 4/3 + 0.002 r², ${noise} % noise`, 'a picture', await error(scan)]);
}
for (const [noise, bent, straight] of [
  [0, 1.32, 5.55],
  [1, 1.44, 5.59],
]) {
  const scan = scanOf({ object: 'f3', indexRise: 0.002, attenuation: 0.01, noise });
  rows.push([`Table 4: n = 1 + 0.002 r², ${noise} % noise`, bent, await error(scan)]);
  rows.push(['the same, straight rays', straight, await error(scan, {}, 'straight-landweber')]);
}
const plume = simulateScan('refractive-doppler', {});
rows.push(['our default plume, n up to 1.2', undefined, await error(plume)]);
rows.push(['the same, straight rays', undefined, await error(plume, {}, 'straight-landweber')]);
printComparison('Relative L2 error in %', rows);
