import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { BrowserRouter } from 'react-router';
import { queryClient } from './api/queries.js';
import { takeTokenFromAddress } from './api/session.js';
import { App } from './shell/app.js';
import { applySavedTheme } from './shell/theme-switch.js';
import './styles/base.css';
import './styles/shell.css';
import './styles/controls.css';
import './styles/content.css';
import './styles/tables.css';
import './styles/figures.css';

applySavedTheme();
takeTokenFromAddress();
addEventListener('hashchange', takeTokenFromAddress);

createRoot(document.getElementById('console')!).render(
  <QueryClientProvider client={queryClient}>
    <BrowserRouter basename="/console">
      <App />
    </BrowserRouter>
  </QueryClientProvider>,
);
