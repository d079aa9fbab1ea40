// What is loaded into the page, besides the values of its fields.

import type { Edits } from './work.js';

export interface State {
  /** Of prices or returns. */
  files: File[];
  /** What a dropped folder held besides tables. */
  passedOver: string[];
  bookFile?: File;
  eventsFile?: File;
  rates: File[];
  edits: Edits;
}

export const state: State = { files: [], passedOver: [], rates: [], edits: [] };
