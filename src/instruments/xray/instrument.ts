import { type XraySetup, xraySetupSchema } from '../../xray/setup';
import type { Instrument } from '../instrument';
import { arcFbp } from './arc-fbp';
import { fbp, gridrec } from './fbp';
import { iterativeMethods } from './iterative';
import { katsevich } from './katsevich';
import { metalMethods } from './metal';
import { oped } from './oped';
import { recommendXrayMethods } from './recommendation';
import { xraySimulator } from './simulator/simulator';

export const xray: Instrument<XraySetup> = {
  id: 'xray',
  title: 'X-ray CT',
  summary: 'Attenuation from parallel, fan or cone beam projections, with X-rays or neutrons.',
  setup: xraySetupSchema,
  simulator: xraySimulator,
  methods: [fbp, gridrec, katsevich, arcFbp, oped, ...iterativeMethods, ...metalMethods],
  recommend: recommendXrayMethods,
};
