import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { readAngles } from '../../../src/formats/text/angle-file';
import { writeFiles } from '../../support/exports/containers';
import { openExport } from '../../support/exports/open';
import { bruker, nikon, rxSolutions, waygate } from '../../support/exports/vendors';
import { scratchFolder } from '../../support/work';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const savings = {
  'UTF-8 with a mark': (text) => `\uFEFF${text}`,
  'UTF-16': (text) => utf16(`\uFEFF${text}`),
  'UTF-16, big-endian': (text) => utf16(`\uFEFF${text}`).swap16(),
  'UTF-16 with no mark': utf16,
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  'decomposed accents': (text) => text.normalize('NFD'),
  LF: (text) => text.replace(/\r/g, ''),
  CR: (text) => text.replace(/\r?\n/g, '\r'),
  'CRLF, blank lines and trailing spaces': (text) => `\r\n${text.replace(/\r?\n/g, ' \r\n\r\n')}\r\n\x1a`,
  'decimal commas': (text) => text.replace(/(?<!version=['"]\d*)(?<=\d)\.(?=\d)/g, ','),
};

const scanFolder = {
  'scan.json': JSON.stringify(
    {
      format: 1,
      name: 'pièce',
      modality: 'xray',
      setup: { beam: 'fan', sourceToAxis: 40.5, pixel: [0.2, 0.2] },
      data: { projections: 'p.csv', angles: 'a.csv' },
    },
    null,
    2,
  ),
  'p.csv': '0.5;1.5\n2.5;3.5\n4.5;5.5',
  'a.csv': '0.0\n22.5\n45.0',
};
const exports = {
  Nikon: nikon({ angleFile: 'pièce 1.ang' }),
  Bruker: bruker({ drift: true }),
  Waygate: waygate({ stage: { rise: () => 0 } }),
  'RX Solutions': rxSolutions(),
  'a scan folder': scanFolder,
};
const geometryOf = ({ setup, defaults, angles, shifts, projections, warnings }) => ({
  setup,
  defaults,
  angles,
  shifts,
  warnings,
  views: projections.count,
});

describe.each(Object.entries(exports))('the text of %s', (_, files) => {
  test('gives the same geometry however it is saved', async () => {
    const expected = geometryOf(await openExport(files));
    for (const [way, save] of Object.entries(savings)) {
      const saved = Object.entries(files).map(([name, content]) => [
        name,
        typeof content === 'string' ? save(content) : content,
      ]);
      const opening = openExport(Object.fromEntries(saved));
      if (files === scanFolder && way === 'decimal commas') await expect(opening).rejects.toThrow(/decimal commas/);
      else expect(geometryOf(await opening), way).toEqual(expected);
    }
  });
});

test('a comma that may mark thousands is refused by name', async () => {
  await expect(openExport(nikon({ keys: { WhiteLevel: '60,000' } }))).rejects.toThrow(
    /WhiteLevel as "60,000".*decimals or thousands/,
  );
});

describe('an angle file', () => {
  const read = (text) => readAngles(path.join(writeFiles(scratchFolder(), { 'angles.txt': text }), 'angles.txt'));

  test.each([
    '0\n22.5\n45',
    '# exported today\nangle\n0.0\n2.25e1\n+45.0\n',
    '0,0\n22,5\n45,0',
    '0\n22,5\n45',
    '0, 22.5, 45',
    '[0.0, 22.5, 45.0]',
    '0 22,5 45',
    '1,0.0\n2,22.5\n3,45.0',
    '1;0\n2;22,5\n3;45',
    'view,angle,remarks\n1,0,\n2,22.5,beam lost\n3,45,checked',
    '"time","Angle (deg)"\n"7.5","0"\n"8.5","22.5"\n"9.5","45"',
    'Proj\tAngle(deg)\n1:\t000.000\n2:\t022.500\n3:\t045.000',
    'file,angle\nimg_0.tif,0\nimg_1.tif,22.5\nimg_2.tif,45',
  ])('%j holds 0°, 22.5° and 45°', async (text) => {
    expect(await read(text)).toEqual({ degrees: [0, 22.5, 45], warnings: [] });
  });

  test('with whole numbers beside a count has two columns', async () => {
    expect((await read('1,0\n2,45\n3,90')).degrees).toEqual([0, 45, 90]);
  });

  test('in radians is recognised, with a warning unless it says so', async () => {
    const radians = [0, 0.25, 0.5, 0.75].map((share) => share * Math.PI).join('\n');
    expect(await read(radians)).toEqual({ degrees: [0, 45, 90, 135], warnings: [expect.stringMatching(/radians/)] });
    expect(await read(`theta [rad]\n${radians}`)).toEqual({ degrees: [0, 45, 90, 135], warnings: [] });
    expect((await read('degrees\n0\n0.5\n1')).degrees).toEqual([0, 0.5, 1]);
  });

  test.each([
    ['0\n10\n2O\n30', /Line 3 of .*"2O"/],
    ['0\nskipped here\n20\n30', /Line 2/],
    ['0\n10\nNaN', /Line 3/],
    ['1,5\n2,3\n3,7', /decimals or part two columns/],
    ['1 0\n2\n3 20', /Line 2 .* 1 numbers/],
    ['view,angle\n1,\n2,\n3,', /only the column view/],
    ['angles', /holds no angles/],
  ])('%j is refused with its cause', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});
