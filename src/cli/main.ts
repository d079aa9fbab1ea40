#!/usr/bin/env node

import { loadCommands } from './load.js';

void loadCommands().main(process.argv.slice(2));
