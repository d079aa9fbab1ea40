// The script-tag build: the main entry and quantail/io, as the global `quantail`.

export * from './index.js';
export * from './io/index.js';
