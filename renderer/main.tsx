import './shell/no-eval';
import './theme.css';
import './controls/controls.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { Tooltip } from 'radix-ui';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { queries } from './api/queries';
import { followWorkbench } from './api/workbench-events';
import { Shell } from './shell/shell';

void followWorkbench();

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <QueryClientProvider client={queries}>
      <Tooltip.Provider delayDuration={500}>
        <Shell />
      </Tooltip.Provider>
    </QueryClientProvider>
  </StrictMode>,
);
