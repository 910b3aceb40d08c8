import { type ComponentType, lazy } from 'react';

/**
 * Like `lazy`, but the module loads once the window is idle, and a loaded one renders without suspending.
 * React holds back whatever has suspended for 300 ms, which the operator would wait before the first picture.
 */
export function preloaded(load: () => Promise<{ default: ComponentType }>): ComponentType {
  let View: ComponentType = lazy(load);
  let isShown = false;
  // A failure is left to the lazy component, which meets it again and shows it.
  requestIdleCallback(() => {
    load().then(
      (module) => {
        if (!isShown) View = module.default;
      },
      () => {},
    );
  });
  return function Preloaded() {
    isShown = true;
    return <View />;
  };
}
