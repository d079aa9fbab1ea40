// --events: a file of scheduled events, or their dates.

import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { Command } from 'commander';
import { datePartsOf } from '../io/cells/dates.js';
import { type EventList, readEvents } from '../io/events.js';
import { assetNameOf } from '../io/prices/gather.js';
import { readBytes } from './bytes.js';
import type { Flags } from './model-flags.js';
import { note } from './output.js';
import { pick } from './values.js';

export const addEventFlags = (command: Command): Command =>
  command
    .option(
      '--events <file>',
      'the dates of scheduled events, such as earnings reports; give a file of dates, a file of tickers and dates, or dates separated by commas',
    )
    .option('--events-column <name>', 'the column to read, if the file of events has several columns of dates');

export async function loadEvents({ events, eventsColumn, dateOrder }: Flags): Promise<EventList | undefined> {
  if (typeof events !== 'string') return undefined;
  const isTyped = !existsSync(events) && events.split(',').every((part) => datePartsOf(part.trim()));
  const options = pick({ dateColumn: eventsColumn, dateOrder }, ['dateColumn', 'dateOrder']);
  const list = readEvents(isTyped ? events : await readBytes(events), options);
  list.notes.forEach(note);
  return list;
}

/** What a file's one series may be called in a list of events. */
export function namesOf(file: string, { where = [] }: Flags): string[] {
  const chosen = (where as string[]).map((condition) => condition.slice(condition.indexOf('=') + 1));
  return [...chosen, assetNameOf(basename(file))];
}
