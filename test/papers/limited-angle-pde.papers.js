// Klibanov and Nguyen (2018), Tests 1 to 4 and Table 1, on 61 × 61 nodes. Lengths are in the paper's unit.
import { percentError, reconstructScan, simulateScan, truthOf } from '../support/experiment.js';
import { printComparison } from '../support/papers.js';

const side = 61;
const machine = { railLength: 7, width: 2, height: 2, sources: 101, topElements: side, sideElements: side };
const printed = { terms: 15, epsilon1: 0.1, epsilon2: 0.01, scheme: 'forward' };

async function experiment(controls) {
  const scan = simulateScan('line-source-xray', { ...machine, ...controls });
  const images = [await reconstructScan(scan, {}), await reconstructScan(scan, {}, 'zero-filled-fbp')];
  return { scan, images, truth: await truthOf(scan) };
}

/** The value furthest from 0 on the side of `height`, within 0.2 of a place that is given from the tunnel's middle. */
function peakOf(image, [x, y, height]) {
  const place = (index) => (2 * index) / (side - 1) - 1;
  const near = image.filter((_, node) => Math.hypot(place(node % side) - x, place(Math.floor(node / side)) - y) < 0.2);
  return (height > 0 ? Math.max(...near) : Math.min(...near)).toFixed(2);
}

const tests = [
  ['bump', 1],
  ['bumps', 3],
  ['open-ring', 3.5],
  ['signed-ring', 3.5],
].map(([object, distance]) => ({ object, distance }));
const [mild, rough] = [[], []];
for (const controls of tests) mild.push(await experiment(controls));
for (const controls of tests.slice(0, 2)) rough.push(await experiment({ ...controls, noiseLevel: 15 }));

const peaks = [
  [0, [0, 0, 1], '0.98, 0.94, 0.98'],
  [1, [-0.4, 0, -6], '−4.37, −4.38, −4.64'],
  [1, [-0.1, -0.43, 5], '4.62, 4.57, 3.83'],
  [1, [0.4, 0, 6], '5.26, 5.16, 4.62'],
];
printComparison('Peak at 5 %, at 15 %, and by FBP', [
  ...peaks.map(([test, peak, paper]) => [
    `test ${test + 1}, height ${peak[2]}`,
    paper,
    [mild[test].images[0], rough[test].images[0], mild[test].images[1]].map((image) => peakOf(image, peak)).join(', '),
  ]),
  ['test 1 with the printed settings', '0.98', peakOf(await reconstructScan(mild[0].scan, printed), [0, 0, 1])],
]);

const errorsOf = ({ images, truth }) => images.map((image) => `${percentError(image, truth).toFixed(0)} %`).join(', ');
printComparison('Error of the method, and of FBP', [
  ...mild.map((result, test) => [`test ${test + 1}`, 'better than FBP', errorsOf(result)]),
  ['two broad emitters', undefined, errorsOf(await experiment({ object: 'emitters', distance: 1 }))],
  [
    'the same in a drum of depth 2',
    'not tested',
    errorsOf(await experiment({ object: 'emitters', distance: 1, absorber: 2 })),
  ],
  ['test 1 under a rail of d = 14', 'fails', errorsOf(await experiment({ ...tests[0], railLength: 28 }))],
]);
