// The entry point of a drill's index.html.
import { render } from 'preact';
import type { DrillReport } from '../model/drill.js';
import { Drill } from './drill/drill.js';
import { embeddedData, root } from './embedded.js';
import './styles/index.css';
import './drill/drill.css';

render(<Drill report={embeddedData<DrillReport>()} />, root());
