import type { RawData } from '../instrument';
import { angleOf, type RingSetup } from '../shared/flow-ring/ring';
import { readingsImage } from '../shared/flow-ring/views';
import { checkFrameIndex } from '../shared/frame-checks';
import { mappedMedium, readBentData } from './bent-data';
import { mediumImage, raysOverIndex } from './views';

export const refractiveRawData: RawData<RingSetup> = {
  async overview({ scan, setup }, work) {
    const data = await readBentData(scan, setup, work);
    const views = [readingsImage('Doppler sum', 'mm·m/s', data, data.doppler)];
    return { frames: data.transducers, frameTitle: 'Transducer', figures: [], views };
  },
  async frame({ scan, setup }, transducer, work) {
    const { radius } = setup;
    const { maps, transducers } = await readBentData(scan, setup, work);
    checkFrameIndex(transducer, transducers, 'transducer');
    const targets = Array.from({ length: transducers }, (_, frame) => {
      const angle = angleOf(frame, transducers);
      return { frame, shape: [[radius * Math.cos(angle), radius * Math.sin(angle)] as const] };
    });
    const index = Float32Array.from(maps.index);
    const attenuation = Float32Array.from(maps.attenuation, (perRadius) => perRadius / radius);
    return [
      { ...raysOverIndex(mappedMedium(maps), index, radius, angleOf(transducer, transducers)), targets },
      mediumImage('Attenuation', '1/mm', attenuation, radius),
    ];
  },
};
