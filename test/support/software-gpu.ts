import { connectDawn } from '../../src/compute/gpu/dawn-link';
import type { ConnectGpu } from '../../src/compute/gpu/protocol';

/** Debian's Chromium brings a Vulkan loader and SwiftShader, which Dawn takes for a GPU. */
export const softwareGpuEnvironment = {
  LD_LIBRARY_PATH: '/usr/lib/chromium',
  VK_ICD_FILENAMES: '/usr/lib/chromium/vk_swiftshader_icd.json',
};

/** The real link, with an adapter that claims other things, and with requests changed on their way. */
export function alteredGpu({ adapter = {}, onRequest = (request, _link) => request } = {}): ConnectGpu {
  return (listener) => {
    const link = connectDawn((reply) =>
      listener(reply.adapter ? { adapter: { ...reply.adapter, ...adapter } } : reply),
    );
    return { close: link.close, send: (request) => link.send(onRequest(request, link)) };
  };
}
