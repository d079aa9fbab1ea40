// What each other thread of a command runs; see threads.ts.

import { loadCommands } from './load.js';

void loadCommands().serve();
