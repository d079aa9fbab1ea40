// Times as ISO text.

import { DAY } from '../../contract/period.js';

const MAX_CLOCKS = 100_000;

/** Writes a date with its time of day. Stamps share their days' and their times' strings. */
export function stampWriter(inUtc: boolean): (time: number) => string {
  const clocks = new Map<number, string>();
  let [latest, day] = [NaN, ''];
  return (time) => {
    const midnight = DAY * Math.floor(time / DAY);
    if (midnight !== latest) [latest, day] = [midnight, new Date(midnight).toISOString().split('T')[0]];
    let clock = clocks.get(time - midnight);
    if (clock === undefined) {
      const stamp = new Date(time - midnight).toISOString().slice(10);
      clock = inUtc ? stamp : stamp.replace(/(\.000)?Z$/, '');
      if (clocks.size < MAX_CLOCKS) clocks.set(time - midnight, clock);
    }
    return day + clock;
  };
}

export function datesOf(times: Float64Array, write: (time: number) => string): string[] {
  const dates: string[] = [];
  for (let i = 0; i < times.length; i++) dates.push(write(times[i]));
  return dates;
}
