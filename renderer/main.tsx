import './styles.css';
import { createRoot } from 'react-dom/client';
import { offerPlugins } from '../shared/definitions/registry.ts';
import { connect } from './connection.ts';
import { scriptPageHandlers } from './scripting/page-handlers.ts';
import { followSettings } from './settings/state.ts';
import { App } from './shell/App.tsx';
import { followMainProcessRequests } from './shell/follow-requests.ts';
import { mirrorMainProcess } from './state/mirror.ts';
import { selectFirstPlot } from './state/selection.ts';
import { stayOnNewestSteps } from './time/following.ts';
import { snapshot } from './view/save/snapshot.ts';

const { closed } = await connect({ snapshot, 'plugins.offer': offerPlugins, ...scriptPageHandlers });
if (!new URLSearchParams(location.search).has('headless')) {
  await followSettings();
  await mirrorMainProcess();
  selectFirstPlot();
  followMainProcessRequests();
  stayOnNewestSteps();
  const root = createRoot(document.getElementById('root') as HTMLElement);
  root.render(<App ended={false} />);
  void closed.then(() => root.render(<App ended />));
}
