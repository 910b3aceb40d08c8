import './shell/no-eval';
import '@fontsource-variable/inter/wght.css';
import './theme.css';
import './controls/controls.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { Tooltip } from 'radix-ui';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { queries } from './api/queries';
import { followWorkbench } from './api/workbench-events';
import { listenForCommands } from './shell/commands';
import { Shell } from './shell/shell';

void followWorkbench();
listenForCommands();
if (import.meta.env.MODE === 'development') void import('./shell/reload-on-build');

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <QueryClientProvider client={queries}>
      <Tooltip.Provider delayDuration={500}>
        <Shell />
      </Tooltip.Provider>
    </QueryClientProvider>
  </StrictMode>,
);
