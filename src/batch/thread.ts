// What each thread of the pool runs.

export { runTask as default } from './job.js';
