import './styles.css';
import { createRoot } from 'react-dom/client';
import { connect } from './connection.ts';
import { App } from './shell/App.tsx';
import { mirrorMainProcess } from './state/mirror.ts';

await connect({ snapshot: () => Promise.reject(new Error('This build cannot draw.')) });
if (!new URLSearchParams(location.search).has('headless')) {
  await mirrorMainProcess();
  createRoot(document.getElementById('root') as HTMLElement).render(<App />);
}
